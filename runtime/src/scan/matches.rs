//! What one walk of the automaton has found.

use crate::scan::automaton::{Hit, Verdict};
use crate::stack::Stack;

/// A match that may yet win.
#[derive(Clone, Copy, Default)]
pub struct Candidate {
    pub hit: Hit,
    pub end: usize,
}

impl Candidate {
    #[inline(always)]
    pub fn is_handed_over(&self) -> bool {
        self.hit.verdict == Verdict::Handover
    }
}

#[derive(Clone, Default)]
pub struct Matches<S> {
    /// The last match that needs no further check.
    pub plain: Option<Candidate>,
    /// The last match of each rule with conditions, and each hand-over.
    pub special: S,
}

impl<S: Stack<Candidate>> Matches<S> {
    /// Adds `new` in place of an earlier match of its sort, and returns the steps that this took.
    #[inline]
    pub fn add_special(&mut self, new: Candidate) -> usize {
        let is_earlier =
            |known: &Candidate| known.hit.rule == new.hit.rule && known.is_handed_over() == new.is_handed_over();
        match self.special.iter().position(is_earlier) {
            Some(index) => self.special[index] = new,
            None => self.push(new),
        }
        self.special.len()
    }

    /// Adds a candidate to the special ones.
    #[inline]
    pub fn push(&mut self, candidate: Candidate) {
        let has_room = self.special.try_push(candidate);
        debug_assert!(has_room, "there is room for all that one walk can meet, and for its plain match");
    }

    /// Takes over what an earlier walk found from `at` on, and returns the steps that this took.
    pub fn join(&mut self, earlier: &Self, at: usize) -> usize {
        if earlier.plain.is_some_and(|plain| plain.end >= at) {
            self.plain = earlier.plain;
        }
        let mut steps = 0;
        for &candidate in earlier.special.iter() {
            if candidate.end >= at {
                steps += self.add_special(candidate);
            }
        }
        steps
    }

    /// Where the next token starts at the earliest, if this one starts at `start`.
    pub fn earliest_end(&self, start: usize) -> usize {
        let mut earliest = self.plain.map_or(start, |plain| plain.end);
        for candidate in self.special.iter() {
            let end = if candidate.is_handed_over() { start } else { candidate.end };
            earliest = earliest.min(end);
        }
        earliest
    }
}
