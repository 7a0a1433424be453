//! Keeps longest match linear.
//!
//! With the rules `(ab)+c` and `[ab]`, each token of `ababab…` would look to the end of the text.
//! A walk that went far beyond its match therefore leaves its states at checkpoints, and a later
//! walk that reaches a checkpoint in the same state takes the rest of its outcome from there.

use rustc_hash::FxHashMap;

use super::walk::Outcome;
use crate::lexer::automaton::StateId;

/// Bytes between checkpoints. A checkpoint is the first character at or after a multiple of this.
pub(super) const SPACING: usize = 64;

#[derive(Default)]
pub(super) struct Memo {
    checkpoints: FxHashMap<(usize, StateId), usize>,
    outcomes: Vec<Outcome>,
    /// The furthest checkpoint.
    pub horizon: usize,
}

impl Memo {
    pub fn recall(&self, at: usize, state: StateId) -> Option<&Outcome> {
        self.checkpoints.get(&(at, state)).map(|&outcome| &self.outcomes[outcome])
    }

    pub fn record(&mut self, trail: &[(usize, StateId)], outcome: &Outcome) {
        self.checkpoints.extend(trail.iter().map(|&checkpoint| (checkpoint, self.outcomes.len())));
        self.outcomes.push(outcome.clone());
        self.horizon = trail.last().map_or(0, |last| last.0).max(self.horizon);
    }
}
