//! What one walk of the automaton has found.

use smallvec::SmallVec;

use crate::lexer::automaton::{Hit, Verdict};

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub hit: Hit,
    pub end: usize,
}

#[derive(Clone, Default)]
pub(super) struct Outcome {
    /// The last match that needs no further check.
    pub plain: Option<Candidate>,
    /// The last match of each rule with conditions, and each hand-over.
    pub special: SmallVec<[Candidate; 4]>,
}

impl Outcome {
    /// Returns the steps that it took.
    #[inline]
    pub fn add_special(&mut self, candidate: Candidate) -> usize {
        let key = |candidate: &Candidate| (candidate.hit.rule, candidate.hit.verdict == Verdict::Handover);
        match self.special.iter_mut().find(|known| key(known) == key(&candidate)) {
            Some(known) => *known = candidate,
            None => self.special.push(candidate),
        }
        self.special.len()
    }

    /// Takes over what an earlier walk found from `at` on, and returns the steps that it took.
    pub fn join(&mut self, earlier: &Outcome, at: usize) -> usize {
        self.plain = earlier.plain.filter(|plain| plain.end >= at).or(self.plain);
        earlier.special.iter().filter(|special| special.end >= at).map(|&special| self.add_special(special)).sum()
    }

    /// Where the next token starts at the earliest, if this one starts at `start`.
    pub fn earliest_end(&self, start: usize) -> usize {
        let end = |special: &Candidate| if special.hit.verdict == Verdict::Handover { start } else { special.end };
        self.special.iter().map(end).fold(self.plain.map_or(start, |plain| plain.end), usize::min)
    }
}
