//! The memo keeps longest match linear.
//!
//! With the rules `(ab)+c` and `[ab]`, each token of `ababab…` would look to the end of the text.
//! A walk that went far beyond its match therefore leaves its states at checkpoints, and a later
//! walk that reaches a checkpoint in the same state takes the rest of its outcome from there:
//!
//! | Walk from | At offset 192         | Then                                    |
//! |-----------|-----------------------|-----------------------------------------|
//! | 0         | "after `ab`", is new  | reads to the end, and finds nothing more |
//! | 2         | "after `ab`", is known | stops: there is nothing more to find    |
//!
//! Invariant: from one place in one state, every walk finds the same. So any checkpoint may be dropped,
//! at the cost of time alone, and when there are too many, every other one is.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::outcome::Outcome;
use crate::lexer::automaton::StateId;

/// Bytes between checkpoints at first. A checkpoint is the first character at or after a multiple of the spacing,
/// counted from the start of the debt.
pub(super) const SPACING: usize = 64;

/// Checkpoints, and the candidates in their outcomes, beyond which the spacing doubles.
const MOST_KEPT: usize = if cfg!(test) { 256 } else { 1 << 20 };

#[derive(Clone)]
pub(super) struct Memo {
    origin: usize,
    checkpoints: FxHashMap<(usize, StateId), Arc<Outcome>>,
    /// What has been recorded since the last thinning, and what was left by that.
    weight: usize,
    kept: usize,
    pub spacing: usize,
    /// The furthest checkpoint.
    pub horizon: usize,
}

impl Memo {
    pub fn new(origin: usize) -> Memo {
        Memo { origin, checkpoints: FxHashMap::default(), weight: 0, kept: 0, spacing: SPACING, horizon: 0 }
    }

    pub fn recall(&self, at: usize, state: StateId) -> Option<&Outcome> {
        self.checkpoints.get(&(at, state)).map(|outcome| &**outcome)
    }

    pub fn record(&mut self, trail: &[(usize, StateId)], outcome: &Outcome) {
        self.weight += trail.len() + outcome.special.len();
        let outcome = Arc::new(outcome.clone());
        self.checkpoints.extend(trail.iter().map(|&checkpoint| (checkpoint, outcome.clone())));
        self.horizon = trail.last().map_or(0, |last| last.0).max(self.horizon);
    }

    /// Drops the checkpoints before `at`, and more if there are too many, each time that their number has doubled.
    pub fn thin_out(&mut self, at: usize) {
        if self.weight <= 2 * self.kept + MOST_KEPT.min(1024) {
            return;
        }
        self.checkpoints.retain(|&(place, _), _| place >= at);
        while self.weigh() > MOST_KEPT {
            self.spacing *= 2;
            self.checkpoints.retain(|&(place, _), _| (place - self.origin) % self.spacing < SPACING);
        }
        self.kept = self.weigh();
        self.weight = self.kept;
    }

    pub fn states(&self) -> impl Iterator<Item = StateId> {
        self.checkpoints.keys().map(|&(_, state)| state)
    }

    fn weigh(&self) -> usize {
        let mut seen: FxHashSet<*const Outcome> = FxHashSet::default();
        let mut weight = self.checkpoints.len();
        for outcome in self.checkpoints.values() {
            if !outcome.special.is_empty() && seen.insert(Arc::as_ptr(outcome)) {
                weight += outcome.special.len();
            }
        }
        weight
    }
}
