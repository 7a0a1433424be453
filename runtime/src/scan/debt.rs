//! Counts the steps of a scan against the limit `backtracking`.
//!
//! With `(?:a{1000})+b` beside `a`, a thousand walks over a text of `a` are all in different states, so no memory saves
//! any of them. That is linear, but a thousand times too slow. So steps are counted, and each byte passed pays for so many.
//!
//! An ordinary token is scanned with no memory and no counting, and has to pay by its own length for what is read in vain. The
//! first one that does not is scanned again, and starts a *debt*, which lasts until the text has paid for all steps.
//!
//! ```text
//! text     x = 1; ((((( … )))))  y = 2;
//! steps    ······ ▇▇▆▅▄   ▁····  ······
//!                 ^ start      ^ settled, or overworked if the reserve runs out before
//! ```
//!
//! Invariant: a debt follows from the text and the place at which it starts, and from nothing else.

use crate::ids::RuleId;
use crate::scan::automaton::Stall;
use crate::scan::job::Job;
use crate::scan::memory::{Memory, Rejection};
use crate::stack::Stack;

#[derive(Clone)]
pub struct Debt<M: Memory> {
    pub budget: Budget,
    pub memory: M,
    rejections: M::Rejections,
    /// How far the first token has read in vain. The memory is kept at least that long.
    horizon: usize,
    is_first_token: bool,
}

#[derive(Clone, Copy)]
pub struct Budget {
    /// The offset from which the bytes pay.
    pub start: usize,
    /// The steps that may be taken on top of the reserve.
    pub granted: u64,
    pub spent: u64,
}

impl Budget {
    /// Counts `steps` that were taken on the way to `at`.
    #[inline]
    pub fn spend(&mut self, job: &impl Job, at: usize, steps: usize) -> Result<(), Stall> {
        self.spent = self.spent.saturating_add(steps as u64);
        if self.spent <= self.limit(job, at) { Ok(()) } else { Err(Stall::Overworked) }
    }

    /// The steps that may still be taken on the way to `at`.
    #[inline]
    pub fn left(&self, job: &impl Job, at: usize) -> u64 {
        self.limit(job, at).saturating_sub(self.spent)
    }

    #[inline]
    fn limit(&self, job: &impl Job, at: usize) -> u64 {
        let bytes = at.saturating_sub(self.start) as u64;
        job.steps_for(bytes + job.reserve()).saturating_add(self.granted)
    }
}

impl<M: Memory> Debt<M> {
    /// The debt that the token at `start` begins.
    pub fn new(start: usize) -> Self {
        Debt {
            budget: Budget { start, granted: 0, spent: 0 },
            memory: M::default(),
            rejections: M::Rejections::default(),
            horizon: 0,
            is_first_token: true,
        }
    }

    /// Says that a token of the debt has been scanned.
    pub fn end_token(&mut self) {
        self.is_first_token = false;
    }

    /// Whether the debt is over at `at`, where a token ends.
    pub fn is_settled(&self, job: &impl Job, at: usize) -> bool {
        let bytes = at.saturating_sub(self.budget.start) as u64;
        !self.is_first_token && at >= self.horizon && self.budget.spent <= job.steps_for(bytes)
    }

    /// Says that the text up to `end` has been read in vain, and is remembered.
    pub fn remember_until(&mut self, end: usize) {
        if self.is_first_token {
            self.horizon = self.horizon.max(end);
        }
    }

    /// Remembers a match that a look-ahead has turned down, in place of the last one of its rule.
    pub fn reject(&mut self, rejection: Rejection) {
        self.remember_until(rejection.end);
        match self.rejections.iter().position(|known| known.rule == rejection.rule) {
            Some(index) => self.rejections[index] = rejection,
            None => {
                let has_room = self.rejections.try_push(rejection);
                debug_assert!(has_room, "there is room for each rule that can be turned down");
            }
        }
    }

    /// Whether `at` is inside a match of `rule` that has been turned down.
    pub fn has_rejected(&self, rule: RuleId, at: usize) -> bool {
        self.rejections.iter().any(|known| known.rule == rule && (known.start..known.end).contains(&at))
    }
}
