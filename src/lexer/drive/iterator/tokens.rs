//! The lazy iterator, and what it keeps of its place.
//!
//! A long text is fastest in batches, and a short one without anything to set up. So the iterator goes in one of three ways:
//!
//! | Way      | When                                           | A token is                     | The state is in |
//! |----------|------------------------------------------------|--------------------------------|-----------------|
//! | direct   | a short text with no passes                    | one run of the table, inlined  | the [`Front`]   |
//! | stepped  | the same, for a token that the table leaves    | one step of a fresh scanner    | the [`Front`]   |
//! | by a run | any other text, or a state that owns something | the next of a batch            | the replay      |
//!
//! Invariant: until there is a run, the front holds the scanner's whole state. Once a run is started it stays, and the table
//! is no longer run directly.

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
    /// The iterator reads no further ahead than it must.
    is_stepwise: bool,
    /// The table, as long as it is run directly.
    pub(super) direct_table: Option<&'a Table>,
    pub(super) front: Front,
}

/// The part of the iterator that changes with each token.
#[derive(Clone, Default)]
pub(super) struct Front {
    /// Where the next token starts.
    pub start: usize,
    /// Until there is a run, `entry` and `brief` are the scanner's state at `start`.
    pub entry: Entry,
    brief: BriefState,
    pub batch: Batch,
    /// The index of the next token in the batch.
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
        let may_have_byte_order_mark = text.as_bytes().first() == Some(&0xef);
        let is_direct = is_stepwise && lexer.table_suffices && !may_have_byte_order_mark;
        let direct_table = if is_direct { lexer.program().table.as_ref() } else { None };
        Tokens {
            lexer,
            meanings: lexer.meanings(),
            text,
            base: 0,
            hides_trivia: false,
            is_stepwise,
            direct_table,
            front: Front::default(),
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
        &self.text[self.front.start..]
    }

    #[inline]
    pub(crate) fn source(&self) -> &'a str {
        self.text
    }

    /// The tokens that `lexer` finds in the same text from `offset` on, in its first mode.
    pub(crate) fn hand_over(&self, lexer: &'a Lexer<K>, offset: usize) -> Self {
        let mut next = Tokens::new(lexer, self.text, false);
        next.go_on_from(offset, ScanState::default());
        next.take_over_from(self)
    }

    /// Goes token by token through the text that `earlier` has scanned, so that no text is scanned in vain twice.
    pub(super) fn take_over_from(mut self, earlier: &Self) -> Self {
        if let Some(own) = self.front.batch.ahead.as_mut()
            && let Some(earlier) = earlier.front.batch.ahead.as_ref()
        {
            own.go_stepwise_until(earlier.scanned_until());
        }
        self
    }

    /// The offset at which [`remainder`](Self::remainder) starts.
    #[inline]
    pub fn offset(&self) -> usize {
        self.base + self.front.start
    }

    /// Does `work`, which is not inlined, on a copy of the iterator. No call is then given the iterator's own address,
    /// so the compiler can keep the iterator in registers in the caller's loop.
    #[inline(always)]
    pub(super) fn out_of_line<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let mut copy = Tokens { front: std::mem::take(&mut self.front), ..*self };
        let result = work(&mut copy);
        self.direct_table = copy.direct_table;
        // The old front owns nothing, and dropping it would be a call with the iterator's address.
        std::mem::forget(std::mem::replace(&mut self.front, copy.front));
        result
    }

    pub(super) fn job(&self) -> Job<'a> {
        self.lexer.job(self.text)
    }

    /// The scanner's state, as long as there is no run.
    pub(super) fn state_without_run(&self) -> Option<ScanState> {
        if self.front.batch.ahead.is_some() {
            return None;
        }
        Some(ScanState::of_brief(self.front.entry, self.front.brief))
    }

    /// A clone that is quick enough to inline, for an iterator that has no run.
    #[inline(always)]
    pub(super) fn clone_without_run(&self) -> Self {
        debug_assert!(self.front.batch.ahead.is_none());
        let Front { start, entry, brief, .. } = self.front;
        Tokens { front: Front { start, entry, brief, ..Front::default() }, ..*self }
    }

    /// Goes on from `state`, with a run only if there has to be one.
    pub(super) fn go_on_from(&mut self, at: usize, state: ScanState) {
        self.front.start = at;
        if self.needs_no_run()
            && let Some(brief) = state.brief()
        {
            self.front.entry = state.entry();
            self.front.brief = brief;
        } else {
            self.start_run(state, None);
        }
    }

    /// The run, which is started if there is none, and the batch's tokens.
    pub(super) fn run(&mut self) -> (&mut ReadAhead, &mut Vec<Raw>) {
        if let Some(state) = self.state_without_run() {
            self.start_run(state, None);
        }
        debug_assert!(self.direct_table.is_none());
        let batch = &mut self.front.batch;
        (batch.ahead.get_or_insert_default(), &mut batch.tokens)
    }

    /// Starts a run from `state`. There is a `settlement` if it starts inside a debt.
    fn start_run(&mut self, state: ScanState, settlement: Option<Settlement>) {
        let job = self.job();
        let place = Place { at: self.front.start, state };
        let ahead = self.front.batch.new_run();
        ahead.start(&job, place, settlement, self.hides_trivia);
        if self.is_stepwise {
            ahead.go_stepwise_until(usize::MAX);
        }
        self.direct_table = None;
    }

    #[inline(always)]
    pub(super) fn needs_no_run(&self) -> bool {
        self.front.batch.ahead.is_none() && self.text.len() <= SHORT_TEXT && self.lexer.program().passes.is_empty()
    }
}

/// A clone is for looking ahead, so where it can, it copies none of the tokens that have been scanned ahead.
impl<K: TokenKind> Clone for Tokens<'_, K> {
    fn clone(&self) -> Self {
        let Front { start, ref batch, .. } = self.front;
        let copied = batch.ahead.as_ref().and_then(|ahead| ahead.copy_state(&self.job(), start, &batch.tokens));
        let Some((state, settlement)) = copied else {
            return Tokens { front: self.front.clone(), ..*self };
        };
        let mut clone = Tokens { front: Front::default(), ..*self };
        if settlement.is_some() {
            clone.front.start = start;
            clone.start_run(state, settlement);
        } else {
            clone.go_on_from(start, state);
        }
        clone.take_over_from(self)
    }
}

impl<K> std::fmt::Debug for Tokens<'_, K> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Tokens").field("offset", &(self.base + self.front.start)).finish_non_exhaustive()
    }
}
