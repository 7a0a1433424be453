//! A debt's memory on the heap, which keeps every checkpoint. When there are too many, it drops every other one.

use std::sync::Arc;

use nomlex_runtime::ids::{Root, StateId};
use nomlex_runtime::scan::matches::{Candidate, Matches};
use nomlex_runtime::scan::memory::{Checkpoint, Memory, Rejection, SPACING};
use rustc_hash::{FxHashMap, FxHashSet};

use super::stack::SmallStack;

/// The checkpoints, and the candidates in their matches, beyond which the spacing doubles.
const MOST_KEPT: usize = if cfg!(test) { 256 } else { 1 << 20 };

type Candidates = SmallStack<Candidate, 4>;

#[derive(Clone)]
pub(super) struct Memo {
    checkpoints: FxHashMap<Checkpoint, Arc<Matches<Candidates>>>,
    /// The checkpoints of the walk that is under way.
    trail: Vec<Checkpoint>,
    /// What has been recorded since the last thinning, and what was left by that.
    weight: usize,
    kept: usize,
    spacing: usize,
    /// The offset of the furthest checkpoint.
    horizon: usize,
}

impl Default for Memo {
    fn default() -> Memo {
        Memo { checkpoints: FxHashMap::default(), trail: Vec::new(), weight: 0, kept: 0, spacing: SPACING, horizon: 0 }
    }
}

impl Memory for Memo {
    type Candidates = Candidates;
    type Rejections = Vec<Rejection>;

    fn spacing(&self) -> usize {
        self.spacing
    }

    fn begin_token(&mut self, offset: usize) {
        if self.horizon > offset {
            self.thin_out(offset);
        } else if self.horizon > 0 {
            *self = Memo::default();
        }
    }

    fn begin_trail(&mut self, _offset: usize, _look_ahead: Option<Root>) {
        self.trail.clear();
    }

    fn visit(&mut self, checkpoint: Checkpoint) -> Option<&Matches<Candidates>> {
        let known = self.checkpoints.get(&checkpoint);
        if known.is_none() {
            self.trail.push(checkpoint);
        }
        known.map(|matches| &**matches)
    }

    fn keep_trail(&mut self, useless: usize, matches: &Matches<Candidates>) {
        let useful = &self.trail[self.trail.partition_point(|checkpoint| checkpoint.offset <= useless)..];
        self.weight += useful.len() + matches.special.len();
        let matches = Arc::new(matches.clone());
        for &checkpoint in useful {
            self.checkpoints.insert(checkpoint, matches.clone());
            self.horizon = self.horizon.max(checkpoint.offset);
        }
    }

    fn states(&self) -> impl Iterator<Item = StateId> {
        self.checkpoints.keys().chain(&self.trail).map(|checkpoint| checkpoint.state)
    }
}

impl Memo {
    /// Drops the checkpoints before `offset`, and more if there are too many, each time that their number has doubled.
    fn thin_out(&mut self, offset: usize) {
        if self.weight <= 2 * self.kept + MOST_KEPT.min(1024) {
            return;
        }
        self.checkpoints.retain(|checkpoint, _| checkpoint.offset >= offset);
        while self.weigh() > MOST_KEPT {
            self.spacing *= 2;
            self.checkpoints.retain(|checkpoint, _| checkpoint.offset % self.spacing < SPACING);
        }
        self.kept = self.weigh();
        self.weight = self.kept;
    }

    fn weigh(&self) -> usize {
        let mut seen: FxHashSet<*const Matches<Candidates>> = FxHashSet::default();
        let mut weight = self.checkpoints.len();
        for matches in self.checkpoints.values() {
            if !matches.special.is_empty() && seen.insert(Arc::as_ptr(matches)) {
                weight += matches.special.len();
            }
        }
        weight
    }
}
