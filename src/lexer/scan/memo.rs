//! Keeps longest match linear.
//!
//! With the rules `(ab)+c` and `[ab]`, each token of `ababab…` would look to the end of the text.
//! A walk that went far beyond its match therefore leaves its states at checkpoints, and a later
//! walk that reaches a checkpoint in the same state takes the rest of its outcome from there.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::walk::Outcome;
use crate::lexer::automaton::StateId;

/// Bytes between checkpoints. A checkpoint is the first character at or after a multiple of this.
pub(super) const SPACING: usize = 64;

#[derive(Default)]
pub(super) struct Memo {
    checkpoints: FxHashMap<(usize, StateId), Arc<Outcome>>,
    /// How many there were after old ones were last dropped.
    kept: usize,
    /// The furthest checkpoint.
    pub horizon: usize,
}

impl Memo {
    pub fn recall(&self, at: usize, state: StateId) -> Option<&Outcome> {
        self.checkpoints.get(&(at, state)).map(|outcome| &**outcome)
    }

    pub fn record(&mut self, trail: &[(usize, StateId)], outcome: &Outcome) {
        let outcome = Arc::new(outcome.clone());
        self.checkpoints.extend(trail.iter().map(|&checkpoint| (checkpoint, outcome.clone())));
        self.horizon = trail.last().map_or(0, |last| last.0).max(self.horizon);
    }

    /// Drops the checkpoints before `at`, each time that their number has doubled.
    pub fn forget_before(&mut self, at: usize) {
        if self.checkpoints.len() > 2 * self.kept + 1024 {
            self.checkpoints.retain(|&(place, _), _| place >= at);
            self.kept = self.checkpoints.len();
        }
    }

    pub fn states(&self) -> impl Iterator<Item = StateId> {
        self.checkpoints.keys().map(|&(_, state)| state)
    }
}
