//! What a debt remembers, so that longest match stays linear.
//!
//! With the rules `(ab)+c` and `[ab]`, each token of `ababab…` would look to the end of the text.
//! A walk that went far beyond its match therefore leaves its states at checkpoints, and a later
//! walk that reaches a checkpoint in the same state takes the rest of its matches from there:
//!
//! | Walk from | At offset 192          | Then                                     |
//! |-----------|------------------------|------------------------------------------|
//! | 0         | "after `ab`", is new   | reads to the end, and finds nothing more |
//! | 2         | "after `ab`", is known | stops: there is nothing more to find     |
//!
//! Invariant: from one place in one state, every walk finds the same. So any checkpoint may be forgotten, at the cost of time alone.

use crate::ids::{Root, RuleId, StateId};
use crate::scan::matches::{Candidate, Matches};
use crate::stack::Stack;

/// The fewest bytes between two checkpoints.
pub const SPACING: usize = 64;

/// The first character at or after a multiple of the spacing, and a walk's state there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Checkpoint {
    /// It counts from the start of the debt, as all offsets in a [`Memory`] do.
    pub offset: usize,
    pub state: StateId,
}

/// The last match of a rule that a look-ahead has turned down, in offsets of the text.
#[derive(Clone, Copy, Default)]
pub struct Rejection {
    pub rule: RuleId,
    pub start: usize,
    pub end: usize,
}

/// All that depends on whether a scan has a heap. With one it can keep every checkpoint, and without one it keeps some.
pub trait Memory: Clone + Default {
    type Candidates: Stack<Candidate> + Clone;
    type Rejections: Stack<Rejection> + Clone;

    /// The bytes between checkpoints: [`SPACING`] times a power of two.
    fn spacing(&self) -> usize {
        SPACING
    }

    /// Says that no walk will start before `offset` any more.
    fn begin_token(&mut self, offset: usize);

    /// Starts a new trail: the checkpoints of one walk, which is for the rules or for a `look_ahead`.
    fn begin_trail(&mut self, offset: usize, look_ahead: Option<Root>);

    /// What an earlier walk through `checkpoint` has found. If none is known, the checkpoint is added to the trail.
    fn visit(&mut self, checkpoint: Checkpoint) -> Option<&Matches<Self::Candidates>>;

    /// Keeps the trail with the `matches` of its walk. No walk will need its checkpoints up to `useless`.
    fn keep_trail(&mut self, useless: usize, matches: &Matches<Self::Candidates>);

    /// The states of all its checkpoints, for an automaton that drops states.
    fn states(&self) -> impl Iterator<Item = StateId> {
        core::iter::empty()
    }
}
