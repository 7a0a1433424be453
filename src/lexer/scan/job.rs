//! A program at work on the text that is at hand.

use nomlex_runtime::ids::{Previous, RuleId};
use nomlex_runtime::scan::automaton::Stall;
use nomlex_runtime::scan::job::RESERVE;
use nomlex_runtime::text::is_line_start;

use crate::grammar::Condition;
use crate::lexer::compiled::Program;
use crate::source::BYTE_ORDER_MARK;
use crate::token::KindId;

/// The reserve of a debt in a thread's part, which starts from a guess and is one of many.
const RESERVE_OF_GUESS: u64 = RESERVE / 32;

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
        let floor =
            if text.starts_with(BYTE_ORDER_MARK) && !program.spec.reads_mark { BYTE_ORDER_MARK.len() } else { 0 };
        Job { program, engine, text, base: 0, floor, is_complete: true, outer: None, patience: usize::MAX }
    }

    /// This job for a text that starts `base` bytes into the input.
    pub fn window(self, base: usize, is_complete: bool) -> Self {
        Job { base, is_complete, floor: if base == 0 { self.floor } else { 0 }, ..self }
    }

    pub fn char_before(&self, at: usize) -> Option<char> {
        self.text.get(self.floor..at)?.chars().next_back()
    }

    /// Whether the conditions of `rule` on what stands before `at` hold.
    #[inline]
    pub(super) fn may_start(&self, rule: RuleId, previous: Previous, at: usize) -> bool {
        let compiled = &self.program.rules[rule as usize];
        if !self.program.classes.allows(previous, &compiled.questions) {
            return false;
        }
        !compiled.looks_back
            || self.program.functions[rule as usize].before.iter().all(|condition| self.holds_at(condition, at))
    }

    /// Whether a condition on the character before `at` holds.
    pub fn holds_at(&self, condition: &Condition<KindId>, at: usize) -> bool {
        match condition {
            Condition::StartsWhere(test) => {
                self.text[at..].chars().next().is_some_and(|first| test.0(first, self.char_before(at)))
            }
            _ => is_line_start(&self.text.as_bytes()[self.floor..], at - self.floor),
        }
    }

    /// The bytes that a debt is taken to have passed when it starts.
    #[inline]
    pub(super) fn reserve(&self) -> u64 {
        if self.outer.is_some() { RESERVE_OF_GUESS } else { RESERVE }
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
