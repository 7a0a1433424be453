//! The lazy iterator.

use super::Lexer;
use super::automaton::Table;
use super::run::{BATCH, Run};
use super::scan::{Job, one_token};
use crate::source::{Diagnostic, Position};
use crate::token::{Entry, Excerpt, Raw, Token, TokenKind};

/// Texts up to this length are scanned a token at a time, which allocates nothing.
const SHORT_TEXT: usize = 256;

/// The lazy iterator of [`Lexer::tokens`], which a parser can also steer.
///
/// On a long text it scans some kilobytes ahead. The first call that looks at or changes the
/// lexer's state goes back over the text so far, once, and from then on it scans one token at a time.
pub struct Tokens<'a, K = &'static str> {
    pub(super) lexer: &'a Lexer<K>,
    entries: &'a [Entry<K>],
    pub(super) text: &'a str,
    pub(super) base: usize,
    /// Where the next token starts.
    pub(super) start: usize,
    /// Tokens that are ready, from `index` on.
    pub(super) batch: Vec<Raw>,
    pub(super) index: usize,
    /// The table, as long as it is run directly; then `start` and `mode` are ahead of the run's own.
    pub(super) direct: Option<&'a Table>,
    pub(super) mode: u16,
    hides_trivia: bool,
    pub(super) pace: Pace,
    /// Made when it is first needed.
    pub(super) run: Option<Run>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pace {
    /// In batches, of which this many tokens have been dropped.
    Batched {
        dropped: usize,
    },
    Stepped,
}

impl<'a, K: TokenKind> Tokens<'a, K> {
    #[inline]
    pub(super) fn new(lexer: &'a Lexer<K>, text: &'a str) -> Self {
        let is_short = text.len() <= SHORT_TEXT;
        let may_have_mark = text.as_bytes().first() == Some(&0xef);
        Tokens {
            lexer,
            entries: &lexer.compiled.entries,
            text,
            base: 0,
            start: 0,
            batch: Vec::new(),
            index: 0,
            direct: lexer.program().table.as_ref().filter(|_| is_short && lexer.table_suffices && !may_have_mark),
            mode: 0,
            hides_trivia: false,
            pace: if is_short { Pace::Stepped } else { Pace::Batched { dropped: 0 } },
            run: None,
        }
    }

    /// Drops trivia. Trivia with an error, such as an unclosed comment, stays.
    #[inline]
    pub fn without_trivia(mut self) -> Self {
        self.hides_trivia = true;
        self
    }

    /// Adds `base` to every range, for text that was cut out of a larger file.
    pub fn base_offset(mut self, base: usize) -> Self {
        self.base = base.min(usize::MAX - self.text.len());
        self
    }

    /// The next token, without taking it.
    pub fn peek(&mut self) -> Option<Token<'a, K>> {
        if self.pace == Pace::Stepped {
            let (start, state) = (self.start, self.save());
            let token = self.next();
            self.restore(start, &state);
            return token;
        }
        let (mut ahead, mut start) = (0, self.start);
        loop {
            while self.index + ahead == self.batch.len() {
                self.scan_more().then_some(())?;
            }
            let raw = self.batch[self.index + ahead];
            let token = Token::unpack(self.entries, self.text, self.base, start, raw);
            if !self.hides(&token) {
                return Some(token);
            }
            (ahead, start) = (ahead + 1, raw.end());
        }
    }

    /// The text that the tokens so far have not covered.
    pub fn remainder(&self) -> &'a str {
        &self.text[self.start..]
    }

    /// The offset at which [`remainder`](Self::remainder) starts.
    pub fn offset(&self) -> usize {
        self.base + self.start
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
            let Some(error) = token.error() else { return Ok((range.start, token, range.end)) };
            (at, position) = (range.start - base, position.advance(text, at, range.start - base));
            Err(Diagnostic::placed(error, text, at..range.end - base, base, position))
        })
    }

    #[inline(always)]
    fn hides(&self, token: &Token<'a, K>) -> bool {
        self.hides_trivia && token.is_trivia() && token.error().is_none()
    }

    #[inline(always)]
    pub(super) fn next_of_any_kind(&mut self) -> Option<Token<'a, K>> {
        let (end, tag) = if let Some(&raw) = self.batch.get(self.index) {
            self.index += 1;
            (raw.end(), raw.tag())
        } else if let Some(token) =
            self.direct.and_then(|table| one_token(table, self.text.as_bytes(), self.start, &mut self.mode))
        {
            token
        } else if self.direct.is_some() && self.start == self.text.len() && self.lexer.ends_plainly {
            return None;
        } else {
            self.next_through_copy().map(|raw| (raw.end(), raw.tag()))?
        };
        let start = std::mem::replace(&mut self.start, end);
        Some(Token::new(&self.entries[usize::from(tag)], self.text, self.base, start..end))
    }

    /// As no call is given the iterator's own address, the compiler can keep it in registers in the caller's loop.
    #[inline(always)]
    fn next_through_copy(&mut self) -> Option<Raw> {
        let mut copy = Tokens { batch: std::mem::take(&mut self.batch), run: self.run.take(), ..*self };
        let raw = copy.next_slowly();
        (self.index, self.mode, self.pace) = (copy.index, copy.mode, copy.pace);
        // What is replaced is empty, and dropping it would be a call with that address.
        std::mem::forget((std::mem::replace(&mut self.batch, copy.batch), std::mem::replace(&mut self.run, copy.run)));
        raw
    }

    #[inline(never)]
    fn next_slowly(&mut self) -> Option<Raw> {
        let job = self.job();
        if self.pace == Pace::Stepped && job.program.passes.is_empty() {
            let scanner = &mut self.run().scanner;
            let raw = scanner.step(job).ok().flatten();
            self.mode = scanner.state.mode;
            return raw;
        }
        while self.index == self.batch.len() {
            self.scan_more().then_some(())?;
        }
        self.index += 1;
        Some(self.batch[self.index - 1])
    }

    /// Drops the tokens that have been given and scans on, unless the run is done.
    fn scan_more(&mut self) -> bool {
        if let Pace::Batched { dropped } = &mut self.pace {
            *dropped += self.index;
        }
        self.batch.drain(..std::mem::take(&mut self.index));
        let job = self.job();
        let run = self.run.get_or_insert_with(|| Run::new(job.program));
        match self.pace {
            _ if run.is_done() => false,
            Pace::Stepped => run.step(job, &mut self.batch).is_ok(),
            // Batches grow, so that a caller who wants a few tokens pays for few.
            Pace::Batched { .. } => run
                .advance(job, run.scanner.at + (4 * run.scanner.at).clamp(SHORT_TEXT, BATCH), &mut self.batch)
                .is_ok(),
        }
    }

    pub(super) fn job(&self) -> Job<'a> {
        self.lexer.job(self.text)
    }

    /// The run, brought up to date if the table has been ahead of it.
    pub(super) fn run(&mut self) -> &mut Run {
        let run = self.run.get_or_insert_with(|| Run::new(self.lexer.program()));
        if self.direct.is_some() {
            (run.scanner.at, run.scanner.state.mode) = (self.start, self.mode);
        }
        run
    }
}

impl<'a, K: TokenKind> Iterator for Tokens<'a, K> {
    type Item = Token<'a, K>;

    #[inline(always)]
    fn next(&mut self) -> Option<Token<'a, K>> {
        loop {
            let token = self.next_of_any_kind()?;
            if !self.hides(&token) {
                return Some(token);
            }
        }
    }

    /// `for_each`, `count` and their kin go through a batch with their place in registers.
    #[inline]
    fn fold<B, F: FnMut(B, Token<'a, K>) -> B>(mut self, mut sum: B, mut add: F) -> B {
        while let Some(token) = self.next() {
            sum = add(sum, token);
            let (entries, text, base, mut start) = (self.entries, self.text, self.base, self.start);
            for &raw in &self.batch[self.index..] {
                let token = Token::unpack(entries, text, base, std::mem::replace(&mut start, raw.end()), raw);
                if !self.hides(&token) {
                    sum = add(sum, token);
                }
            }
            (self.start, self.index) = (start, self.batch.len());
        }
        sum
    }
}

impl<K: TokenKind> std::iter::FusedIterator for Tokens<'_, K> {}

impl<K> std::fmt::Debug for Tokens<'_, K> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Tokens").field("offset", &(self.base + self.start)).finish_non_exhaustive()
    }
}
