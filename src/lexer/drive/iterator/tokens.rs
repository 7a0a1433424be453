//! The lazy iterator.

use super::batch::Batch;
use super::read_ahead::ReadAhead;
use crate::lexer::drive::lexer::Lexer;
use crate::lexer::scan::{BriefState, Job, Place, ScanState, Scanner, one_token};
use crate::lexer::table::{Entry, Table};
use crate::source::{Diagnostic, Position};
use crate::token::{Excerpt, Meaning, Raw, Token, TokenKind};

/// Texts up to this length are scanned a token at a time, with no batch to allocate.
const SHORT_TEXT: usize = 256;

/// The lazy iterator of [`Lexer::tokens`], which a parser can also steer.
///
/// On a long text it scans some kilobytes ahead. Looking at its state scans nothing again, and changing
/// its mode only what was scanned ahead.
pub struct Tokens<'a, K = &'static str> {
    pub(super) lexer: &'a Lexer<K>,
    meanings: &'a [Meaning<K>],
    pub(super) text: &'a str,
    base: usize,
    pub(super) hides_trivia: bool,
    /// It is to read no further than it must.
    is_stepwise: bool,
    /// The table, as long as it is run directly.
    direct: Option<&'a Table>,
    pub(super) cursor: Cursor,
}

/// What changes as the iterator goes. Until there is a run, `start`, `entry` and `brief` are the scanner's place.
#[derive(Clone, Default)]
pub(super) struct Cursor {
    /// Where the next token starts.
    pub start: usize,
    entry: Entry,
    brief: BriefState,
    pub batch: Batch,
    /// The next of the batch's tokens.
    pub index: usize,
}

impl<K: TokenKind> Lexer<K> {
    /// The tokens of `text`, lazily.
    ///
    /// On a text of up to 256 bytes this allocates only for passes, for modes that nest more than 8 deep, for a word that
    /// is remembered, and for rules that [`lint`](crate::Grammar::lint) notes, that have refinements, or that read far in vain.
    #[inline]
    pub fn tokens<'a>(&'a self, text: &'a str) -> Tokens<'a, K> {
        Tokens::new(self, text, false)
    }

    /// An iterator that reads no further ahead than it must.
    pub(crate) fn stepped<'a>(&'a self, text: &'a str) -> Tokens<'a, K> {
        Tokens::new(self, text, true)
    }
}

impl<'a, K: TokenKind> Tokens<'a, K> {
    #[inline(always)]
    fn new(lexer: &'a Lexer<K>, text: &'a str, is_stepwise: bool) -> Self {
        let is_stepwise = is_stepwise || text.len() <= SHORT_TEXT;
        let may_have_mark = text.as_bytes().first() == Some(&0xef);
        let direct = lexer.program().table.as_ref().filter(|_| is_stepwise && lexer.table_suffices && !may_have_mark);
        Tokens {
            lexer,
            meanings: lexer.meanings(),
            text,
            base: 0,
            hides_trivia: false,
            is_stepwise,
            direct,
            cursor: Cursor::default(),
        }
    }

    /// Drops trivia. Trivia with an error, such as an unclosed comment, stays.
    #[inline(always)]
    pub fn without_trivia(mut self) -> Self {
        if !std::mem::replace(&mut self.hides_trivia, true) && self.cursor.batch.ahead.is_some() {
            self.aside(Tokens::look_further);
        }
        self
    }

    /// Adds `base` to every range, for text that was cut out of a larger file.
    #[inline]
    pub fn base_offset(mut self, base: usize) -> Self {
        self.base = base.min(usize::MAX - self.text.len());
        self
    }

    /// The next token, without taking it.
    #[inline(always)]
    pub fn peek(&mut self) -> Option<Token<'a, K>> {
        if self.cursor.index == self.cursor.batch.shown.len() {
            if self.needs_no_run() {
                let Cursor { start, entry, brief, .. } = self.cursor;
                return Tokens { cursor: Cursor { start, entry, brief, ..Cursor::default() }, ..*self }.next();
            }
            self.aside(Tokens::look_further);
        }
        self.shown().map(|(start, raw)| Token::unpack(self.meanings, self.text, self.base, start, raw))
    }

    /// The text that the tokens so far have not covered.
    #[inline]
    pub fn remainder(&self) -> &'a str {
        &self.text[self.cursor.start..]
    }

    #[inline]
    pub(crate) fn source(&self) -> &'a str {
        self.text
    }

    /// The tokens that `lexer` finds in the same text from `offset` on, in its first mode.
    pub(crate) fn hand_over(&self, lexer: &'a Lexer<K>, offset: usize) -> Self {
        let mut next = Tokens::new(lexer, self.text, false);
        next.adopt(offset, ScanState::default());
        next.succeed(self)
    }

    /// Makes this go token by token through what `earlier` has scanned.
    pub(super) fn succeed(mut self, earlier: &Self) -> Self {
        if let Some((own, earlier)) = self.cursor.batch.ahead.as_mut().zip(earlier.cursor.batch.ahead.as_ref()) {
            own.go_stepwise_until(earlier.reach());
        }
        self
    }

    /// The offset at which [`remainder`](Self::remainder) starts.
    #[inline]
    pub fn offset(&self) -> usize {
        self.base + self.cursor.start
    }

    /// Pairs each token with its line and column, at linear total cost.
    pub fn located(self) -> impl Iterator<Item = (Token<'a, K>, Position)> {
        Excerpt { base: self.base, ..Excerpt::whole(self.text) }.locate(self)
    }

    /// The tokens as LALRPOP wants them: `(start, token, end)` without trivia, and an error for each token that has one.
    pub fn spanned(self) -> impl Iterator<Item = Result<(usize, Token<'a, K>, usize), Diagnostic>> {
        let (text, base) = (self.text, self.base);
        let (mut at, mut position) = (0, Position::START);
        self.without_trivia().map(move |token| {
            let range = token.range();
            if token.error().is_none() {
                return Ok((range.start, token, range.end));
            }
            (at, position) = (range.start - base, position.advance(text, at, range.start - base));
            Err(token.report(|message, place| {
                let place = place.start - base..place.end - base;
                Diagnostic::placed(message, text, place.clone(), base, position.advance(text, at, place.start))
            }))
        })
    }

    /// Does `work` on a copy. As no call is then given the iterator's own address, the compiler can keep it
    /// in registers in the caller's loop.
    #[inline(always)]
    pub(super) fn aside<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let mut copy = Tokens { cursor: std::mem::take(&mut self.cursor), ..*self };
        let result = work(&mut copy);
        self.direct = copy.direct;
        // What is replaced is empty, and dropping it would be a call with that address.
        std::mem::forget(std::mem::replace(&mut self.cursor, copy.cursor));
        result
    }

    pub(super) fn job(&self) -> Job<'a> {
        self.lexer.job(self.text)
    }

    /// The scanner's state, as long as there is no run.
    pub(super) fn state_without_run(&self) -> Option<ScanState> {
        self.cursor.batch.ahead.is_none().then(|| ScanState::of_brief(self.cursor.entry, self.cursor.brief))
    }

    /// Goes on from `state`, with a run only if there has to be one.
    pub(super) fn adopt(&mut self, at: usize, state: ScanState) {
        self.cursor.start = at;
        match state.brief().filter(|_| self.needs_no_run()) {
            Some(brief) => (self.cursor.entry, self.cursor.brief) = (state.entry(), brief),
            None => self.start_run(state),
        }
    }

    /// The run, which is started if there is none, and the tokens that are shown of it.
    pub(super) fn run(&mut self) -> (&mut ReadAhead, &mut Vec<Raw>) {
        if let Some(state) = self.state_without_run() {
            self.start_run(state);
        }
        let batch = &mut self.cursor.batch;
        (batch.ahead.get_or_insert_default(), &mut batch.shown)
    }

    fn start_run(&mut self, state: ScanState) {
        let (job, place) = (self.job(), Place { at: self.cursor.start, state });
        self.cursor.batch.start(&job, place, self.hides_trivia, self.is_stepwise);
        self.direct = None;
    }

    #[inline(always)]
    fn needs_no_run(&self) -> bool {
        self.cursor.batch.ahead.is_none() && self.text.len() <= SHORT_TEXT && self.lexer.program().passes.is_empty()
    }

    /// The next token of the batch, and its start.
    #[inline(always)]
    fn shown(&self) -> Option<(usize, Raw)> {
        let Cursor { start, index, ref batch, .. } = self.cursor;
        let last = index + usize::from(self.hides_trivia);
        if last >= batch.shown.len() {
            seldom();
            return None;
        }
        Some((if self.hides_trivia { batch.shown[index].end() } else { start }, batch.shown[last]))
    }

    #[inline(never)]
    fn look_further(&mut self) {
        let (job, index, hides_trivia) = (self.job(), std::mem::take(&mut self.cursor.index), self.hides_trivia);
        let (ahead, shown) = self.run();
        ahead.look_further(&job, index, hides_trivia, shown);
    }

    /// The next token, of any kind, if there is no run, and else `None` with the batch filled again.
    #[inline(never)]
    fn go_on(&mut self) -> Option<Raw> {
        let job = self.job();
        if let Some(state) = self.state_without_run().filter(|_| self.needs_no_run()) {
            let mut scanner = Scanner::new(Place { at: self.cursor.start, state });
            let raw = scanner.step(&job).ok().flatten();
            self.adopt(scanner.place.at, scanner.place.state);
            return raw;
        }
        self.cursor.index = 0;
        let (ahead, shown) = self.run();
        ahead.refill(&job, shown);
        if shown.is_empty() {
            self.cursor.start = self.text.len();
        }
        None
    }
}

impl<'a, K: TokenKind> Iterator for Tokens<'a, K> {
    type Item = Token<'a, K>;

    #[inline(always)]
    fn next(&mut self) -> Option<Token<'a, K>> {
        let (start, raw) = loop {
            if let Some(shown) = self.shown() {
                self.cursor.index += if self.hides_trivia { 2 } else { 1 };
                break shown;
            }
            let (start, bytes) = (self.cursor.start, self.text.as_bytes());
            let raw = match self.direct.map(|table| one_token(table, bytes, start, &mut self.cursor.entry)) {
                Some(Some((end, tag))) => Raw::new(end, tag),
                Some(None) if start == bytes.len() && self.lexer.ends_plainly => return None,
                _ => match self.aside(Tokens::go_on) {
                    Some(raw) => raw,
                    None if self.cursor.batch.shown.is_empty() => return None,
                    None => continue,
                },
            };
            if !self.hides_trivia || self.lexer.program().is_shown[raw.tag() as usize] {
                break (start, raw);
            }
            self.cursor.start = raw.end();
        };
        self.cursor.start = raw.end();
        Some(Token::unpack(self.meanings, self.text, self.base, start, raw))
    }

    /// `for_each`, `count` and their kin go through a batch with their place in registers.
    #[inline]
    fn fold<B, F: FnMut(B, Token<'a, K>) -> B>(mut self, mut sum: B, mut add: F) -> B {
        while let Some(token) = self.next() {
            sum = add(sum, token);
            let (meanings, text, base, mut start) = (self.meanings, self.text, self.base, self.cursor.start);
            let rest = &self.cursor.batch.shown[self.cursor.index..];
            if self.hides_trivia {
                for [before, raw] in rest.as_chunks().0 {
                    sum = add(sum, Token::unpack(meanings, text, base, before.end(), *raw));
                }
            } else {
                for &raw in rest {
                    sum = add(sum, Token::unpack(meanings, text, base, std::mem::replace(&mut start, raw.end()), raw));
                }
            }
            self.cursor.start = rest.last().map_or(start, |last| last.end());
            self.cursor.index = self.cursor.batch.shown.len();
        }
        sum
    }
}

/// Tells the compiler that a path is rare, so that the other one gets the registers.
#[cold]
#[inline]
fn seldom() {}

/// A clone is for looking ahead, so where it can, it copies none of the tokens that have been scanned ahead.
impl<K: TokenKind> Clone for Tokens<'_, K> {
    fn clone(&self) -> Self {
        let Cursor { start, ref batch, .. } = self.cursor;
        let Some(state) = batch.ahead.as_ref().and_then(|ahead| ahead.state_before(&self.job(), start, &batch.shown))
        else {
            return Tokens { cursor: self.cursor.clone(), ..*self };
        };
        let mut clone = Tokens { cursor: Cursor::default(), ..*self };
        clone.adopt(start, state);
        clone.succeed(self)
    }
}

impl<K: TokenKind> std::iter::FusedIterator for Tokens<'_, K> {}

impl<K> std::fmt::Debug for Tokens<'_, K> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Tokens").field("offset", &(self.base + self.cursor.start)).finish_non_exhaustive()
    }
}
