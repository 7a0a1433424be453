//! The automaton of all rules, as a scan sees it.

use crate::ids::{Root, RuleId, StateId, Tag};

/// A DFA over the text at hand. It may have all its states, or build them as they are needed.
pub trait Automaton {
    /// The state in which `root` starts at the offset `at`.
    fn start(&mut self, root: Root, at: usize) -> StateId;

    /// What `state` does on the character at `at`, or at the end of the text.
    fn transition(&mut self, state: StateId, at: usize) -> Result<Transition<'_>, Stall>;

    /// Passes over characters from `at` on which `state` leads to itself with no match, and returns the offset after them.
    ///
    /// It only saves time, and may stop early.
    #[inline(always)]
    fn skip_loop(&mut self, _state: StateId, at: usize) -> usize {
        at
    }

    /// The steps that building states has taken so far.
    #[inline(always)]
    fn work(&self) -> usize {
        0
    }

    /// Gives it a chance to drop states, apart from those `in_use`.
    #[inline(always)]
    fn make_room(&mut self, _in_use: impl Iterator<Item = StateId>) {}
}

pub struct Transition<'a> {
    pub next: StateId,
    /// The bytes of the character.
    pub length: usize,
    /// The rules that match up to the character. They belong to the transition, as `\b` and `$` depend on that character.
    pub accepting: Option<Accepting<'a>>,
}

/// The rules that match up to one place.
#[derive(Clone, Copy)]
pub struct Accepting<'a> {
    /// The earliest of the rules that need no further check.
    pub plain: Option<Hit>,
    /// The hand-overs, and the rules with conditions.
    pub special: &'a [Hit],
}

/// One rule that matches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Hit {
    pub rule: RuleId,
    pub verdict: Verdict,
}

/// What to make of a rule's match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Verdict {
    Tag(Tag),
    /// The tag depends on the token's text or its value.
    #[default]
    Classify,
    /// Only a prefix has matched, and the rule's block decides.
    Handover,
}

/// Why the next token cannot be had from the text at hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stall {
    /// The token depends on text that has not arrived. This may say what the scan is waiting in.
    Waiting(Option<Suspended>),
    /// The rules have used up their steps. For an ordinary token that starts a debt, and in a debt it ends the text.
    Overworked,
}

/// Where a scan was when the text at hand ended in a token that could go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Suspended {
    State(StateId),
    /// A row of the runner's own table, with this index.
    Row(usize),
}
