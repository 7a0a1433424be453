//! The lazy iterator, and what it keeps of its place.
//!
//! A long text is fastest in batches, and a short one without anything to set up. So the iterator goes in one of three ways:
//!
//! | Way      | When                                           | A token is                     | The state is in |
//! |----------|------------------------------------------------|--------------------------------|-----------------|
//! | direct   | a short text with no passes                    | one run of the table, inlined  | the [`Cursor`]  |
//! | stepped  | the same, for a token that the table leaves    | one step of a fresh scanner    | the [`Cursor`]  |
//! | by a run | any other text, or a state that owns something | the next of a batch            | the run's mark  |
//!
//! Invariant: until there is a run, the cursor has the scanner's whole place. Once there is one, it stays, and the table is
//! no longer run directly.

use super::batch::Batch;
use super::read_ahead::ReadAhead;
use crate::lexer::drive::lexer::Lexer;
use crate::lexer::scan::{BriefState, Job, Place, ScanState, Settlement};
use crate::lexer::table::{Entry, Table};
use crate::token::{Meaning, Raw, TokenKind};

/// Texts up to this length are scanned a token at a time, with no batch to allocate.
const SHORT_TEXT: usize = 256;

/// The lazy iterator of [`Lexer::tokens`], which a parser can also steer.
///
/// On a long text it scans some kilobytes ahead. Looking at its state scans nothing again, and changing
/// its mode only what was scanned ahead.
pub struct Tokens<'a, K = &'static str> {
    pub(super) lexer: &'a Lexer<K>,
    pub(super) meanings: &'a [Meaning<K>],
    pub(super) text: &'a str,
    pub(super) base: usize,
    pub(super) hides_trivia: bool,
    /// It is to read no further than it must.
    is_stepwise: bool,
    /// The table, as long as it is run directly.
    pub(super) direct: Option<&'a Table>,
    pub(super) cursor: Cursor,
}

/// What changes as the iterator goes.
#[derive(Clone, Default)]
pub(super) struct Cursor {
    /// Where the next token starts.
    pub start: usize,
    /// Until there is a run, these two are the scanner's state there.
    pub entry: Entry,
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

    /// Adds `base` to every range, for text that was cut out of a larger file.
    #[inline]
    pub fn base_offset(mut self, base: usize) -> Self {
        self.base = base.min(usize::MAX - self.text.len());
        self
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

    /// A copy, as long as there is no run.
    #[inline(always)]
    pub(super) fn twin_without_run(&self) -> Self {
        let Cursor { start, entry, brief, .. } = self.cursor;
        Tokens { cursor: Cursor { start, entry, brief, ..Cursor::default() }, ..*self }
    }

    /// Goes on from `state`, with a run only if there has to be one.
    pub(super) fn adopt(&mut self, at: usize, state: ScanState) {
        self.cursor.start = at;
        match state.brief().filter(|_| self.needs_no_run()) {
            Some(brief) => (self.cursor.entry, self.cursor.brief) = (state.entry(), brief),
            None => self.start_run(state, None),
        }
    }

    /// The run, which is started if there is none, and the tokens that are shown of it.
    pub(super) fn run(&mut self) -> (&mut ReadAhead, &mut Vec<Raw>) {
        if let Some(state) = self.state_without_run() {
            self.start_run(state, None);
        }
        let batch = &mut self.cursor.batch;
        (batch.ahead.get_or_insert_default(), &mut batch.shown)
    }

    /// Starts a run from `state`, in the debt that ends as `pending` says.
    fn start_run(&mut self, state: ScanState, pending: Option<Settlement>) {
        let (job, place) = (self.job(), Place { at: self.cursor.start, state });
        self.cursor.batch.new_run().start(&job, place, pending, self.hides_trivia, self.is_stepwise);
        self.direct = None;
    }

    #[inline(always)]
    pub(super) fn needs_no_run(&self) -> bool {
        self.cursor.batch.ahead.is_none() && self.text.len() <= SHORT_TEXT && self.lexer.program().passes.is_empty()
    }
}

/// A clone is for looking ahead, so where it can, it copies none of the tokens that have been scanned ahead.
impl<K: TokenKind> Clone for Tokens<'_, K> {
    fn clone(&self) -> Self {
        let Cursor { start, ref batch, .. } = self.cursor;
        let Some((state, pending)) =
            batch.ahead.as_ref().and_then(|ahead| ahead.state_before(&self.job(), start, &batch.shown))
        else {
            return Tokens { cursor: self.cursor.clone(), ..*self };
        };
        let mut clone = Tokens { cursor: Cursor::default(), ..*self };
        if pending.is_some() {
            clone.cursor.start = start;
            clone.start_run(state, pending);
        } else {
            clone.adopt(start, state);
        }
        clone.succeed(self)
    }
}

impl<K> std::fmt::Debug for Tokens<'_, K> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Tokens").field("offset", &(self.base + self.cursor.start)).finish_non_exhaustive()
    }
}
