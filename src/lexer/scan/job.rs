//! A program at work on the text that is at hand.

use crate::grammar::Condition;
use crate::lexer::automaton::{ModeId, Previous, Row, StateId};
use crate::lexer::compiled::{CompiledRule, Program};
use crate::source::BYTE_ORDER_MARK;
use crate::token::{KindId, Tag};

#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub program: &'a Program,
    pub engine: Engine,
    pub text: &'a str,
    /// The bytes of the input before `text`.
    pub base: usize,
    /// The length of a byte-order mark at the start, which patterns do not see.
    pub floor: usize,
    /// Whether the input ends with `text`.
    pub is_complete: bool,
    /// For a thread's part, the job that it was cut from. Nobody knows how far a user's parser reads, so it gets that text.
    pub outer: Option<&'a Job<'a>>,
    /// While the text is not complete, the bytes that a parser without a `lookahead` waits for.
    pub patience: usize,
}

impl<'a> Job<'a> {
    #[inline]
    pub fn whole(program: &'a Program, engine: Engine, text: &'a str) -> Self {
        let floor = if text.starts_with(BYTE_ORDER_MARK) && !program.reads_mark { BYTE_ORDER_MARK.len() } else { 0 };
        Job { program, engine, text, base: 0, floor, is_complete: true, outer: None, patience: usize::MAX }
    }

    /// The same for a text that starts `base` bytes into the input.
    pub fn window(self, base: usize, is_complete: bool) -> Self {
        Job { base, is_complete, floor: if base == 0 { self.floor } else { 0 }, ..self }
    }

    pub fn char_before(&self, at: usize) -> Option<char> {
        self.text.get(self.floor..at)?.chars().next_back()
    }

    /// Whether the conditions of `rule` on what stands before `at` hold.
    #[inline]
    pub(super) fn may_start(&self, rule: &CompiledRule, previous: Previous, at: usize) -> bool {
        self.program.classes.allows(previous, &rule.questions)
            && rule.before.iter().all(|condition| self.holds_at(condition, at))
    }

    /// Whether a condition on the character before `at` holds.
    pub fn holds_at(&self, condition: &Condition<KindId>, at: usize) -> bool {
        match (condition, self.char_before(at)) {
            (Condition::StartsWhere(test), before) => {
                self.text[at..].chars().next().is_some_and(|first| test.0(first, before))
            }
            (_, Some('\r')) => !self.text[at..].starts_with('\n'),
            (_, before) => before.is_none_or(|c| c == '\n'),
        }
    }

    /// Fails unless the text at hand reaches `horizon`.
    #[inline]
    pub(super) fn needs(&self, horizon: usize) -> Result<(), Stall> {
        if self.is_complete || horizon <= self.text.len() { Ok(()) } else { Err(Stall::Waiting(None)) }
    }
}

/// One of the ways of scanning, which all give the same tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(test), allow(dead_code, reason = "only tests force a way of scanning"))]
pub(crate) enum Engine {
    Auto,
    Reference,
    Exact,
    Skip(KernelChoice),
    Lanes(KernelChoice),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(test), allow(dead_code, reason = "only tests force a kernel"))]
pub(crate) enum KernelChoice {
    Best,
    Portable,
    #[cfg(test)]
    Naive,
}

/// Why the next token cannot be had from the text at hand.
#[derive(Clone, Copy)]
pub(crate) enum Stall {
    /// It depends on text that has not arrived. This may say what the automaton is waiting in.
    Waiting(Option<Suspended>),
    /// The rules have used up their steps. For an ordinary token that starts a debt, and in a debt it ends the text.
    Overworked,
}

/// Where a scan was when the text at hand ended in a token that could go on.
#[derive(Clone, Copy)]
pub(crate) enum Suspended {
    State(StateId),
    /// A row that loops.
    Row(Row),
}

/// A token that a rule has won, from a known start.
#[derive(Clone, Copy)]
pub(super) struct Found {
    pub end: usize,
    pub tag: Tag,
}

/// Where to match.
#[derive(Clone, Copy)]
pub(super) struct Start<'w> {
    pub at: usize,
    pub mode: ModeId,
    pub previous: Previous,
    pub word: Option<&'w str>,
    /// The match will be the token, and is not to be turned down or cut.
    pub takes_match: bool,
}
