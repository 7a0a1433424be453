//! A debt's memory with no heap: a few trails, each with checkpoints that lie ever further apart.
//!
//! Checkpoints are numbered from the start of the debt. Of those whose numbers end in so many zero bits, a trail keeps only the
//! first. So a walk that starts before the checkpoint 5 keeps:
//!
//! | Zero bits  | 0 | 1 | 2  | 3 | 4  | 5  |
//! |------------|---|---|----|---|----|----|
//! | Checkpoint | 5 | 6 | 12 | 8 | 16 | 32 |
//!
//! Once the scan has passed 8, the next walk has to go on to 12 before it joins the trail. On its way it finds 9 and 10, and
//! takes the trail's place. So each byte is read again at most once for each level.
//!
//! Walks that never meet, as with `(aaa)+b`, need a trail each. If there are too few, they read further, and the debt counts that.

use crate::ids::{Root, StateId};
use crate::scan::matches::{Candidate, Matches};
use crate::scan::memory::{Checkpoint, Memory, Rejection, SPACING};
use crate::stack::FixedStack;

/// The last level has checkpoints that are half a gigabyte apart, and all that would be further.
pub const LEVELS: usize = 24;

/// `TRAILS` is at least 1. `CANDIDATES` is one more than a walk can meet, and `REJECTIONS` the rules that can be turned down.
#[derive(Clone)]
pub struct Trails<const TRAILS: usize, const CANDIDATES: usize, const REJECTIONS: usize> {
    kept: [(Trail, Matches<FixedStack<Candidate, CANDIDATES>>); TRAILS],
    /// The offset at which the token at hand starts.
    token_start: usize,
    /// The trail of the walk that is under way.
    new: Trail,
    /// The trail that this walk has joined, and the checkpoint at which it has.
    joined: Option<(usize, usize)>,
}

#[derive(Clone, Copy, Default)]
struct Trail {
    look_ahead: Option<Root>,
    /// Its walk started far from the token, so it has no checkpoints for walks that start near.
    is_far: bool,
    /// The first checkpoint after the start of its walk, and the last that the walk has got to.
    first: usize,
    last: usize,
    /// The state at the checkpoint of each level, or 0 where that is not known.
    states: [u16; LEVELS],
}

impl Trail {
    /// The first checkpoint of the trail whose number ends in `level` zero bits.
    fn checkpoint_of(&self, level: usize) -> usize {
        let unit = 1 << level;
        let multiple = self.first.next_multiple_of(unit);
        if multiple & unit == 0 && level + 1 < LEVELS { multiple + unit } else { multiple }
    }

    /// The level at which the trail keeps the checkpoint with this `number`, if it does.
    fn level_of(&self, number: usize) -> Option<usize> {
        let level = (number.trailing_zeros() as usize).min(LEVELS - 1);
        if self.checkpoint_of(level) == number { Some(level) } else { None }
    }

    fn passes(&self, number: usize, state: StateId) -> bool {
        self.level_of(number).is_some_and(|level| u32::from(self.states[level]) == state.0)
    }

    /// Whether both are in one state at some checkpoint, and so are the same from there on.
    fn meets(&self, other: &Trail) -> bool {
        let is_shared = |level: usize| self.states[level] != 0 && self.states[level] == other.states[level];
        (0..LEVELS).any(|level| is_shared(level) && self.checkpoint_of(level) == other.checkpoint_of(level))
    }

    /// Whether this trail serves all later walks that `older` would.
    fn can_replace(&self, older: &Trail) -> bool {
        self.look_ahead == older.look_ahead && self.is_far == older.is_far && self.meets(older)
    }

    /// Goes on as `other` does from the checkpoint `from`.
    fn continue_with(&mut self, other: &Trail, from: usize) {
        for level in 0..LEVELS {
            let number = self.checkpoint_of(level);
            if number >= from && number == other.checkpoint_of(level) {
                self.states[level] = other.states[level];
            }
        }
        self.last = other.last;
    }
}

impl<const TRAILS: usize, const CANDIDATES: usize, const REJECTIONS: usize> Default
    for Trails<TRAILS, CANDIDATES, REJECTIONS>
{
    fn default() -> Self {
        Trails {
            kept: core::array::from_fn(|_| Default::default()),
            token_start: 0,
            new: Trail::default(),
            joined: None,
        }
    }
}

impl<const TRAILS: usize, const CANDIDATES: usize, const REJECTIONS: usize> Memory
    for Trails<TRAILS, CANDIDATES, REJECTIONS>
{
    type Candidates = FixedStack<Candidate, CANDIDATES>;
    type Rejections = FixedStack<Rejection, REJECTIONS>;

    /// A trail that ends behind the scan is the first to be replaced anyway.
    fn begin_token(&mut self, offset: usize) {
        self.token_start = offset;
    }

    fn begin_trail(&mut self, offset: usize, look_ahead: Option<Root>) {
        let is_far = offset > self.token_start + SPACING;
        self.new = Trail { look_ahead, is_far, first: offset / SPACING + 1, ..Trail::default() };
        self.joined = None;
    }

    fn visit(&mut self, checkpoint: Checkpoint) -> Option<&Matches<Self::Candidates>> {
        let number = checkpoint.offset / SPACING;
        if let Some(index) = self.kept.iter().position(|(trail, _)| trail.passes(number, checkpoint.state)) {
            self.joined = Some((index, number));
            return Some(&self.kept[index].1);
        }
        if let Some(level) = self.new.level_of(number) {
            self.new.states[level] = checkpoint.state.0 as u16;
        }
        self.new.last = number;
        None
    }

    fn keep_trail(&mut self, _useless: usize, matches: &Matches<Self::Candidates>) {
        if let Some((index, number)) = self.joined {
            self.new.continue_with(&self.kept[index].0, number);
        }
        let new = self.new;
        if let Some(older) = self.kept.iter_mut().find(|(trail, _)| new.can_replace(trail)) {
            *older = (new, matches.clone());
            return;
        }
        let Some(shortest) = self.kept.iter_mut().min_by_key(|(trail, _)| (trail.last, trail.first)) else { return };
        if shortest.0.last <= new.last {
            *shortest = (new, matches.clone());
        }
    }
}
