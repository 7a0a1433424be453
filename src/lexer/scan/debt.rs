//! Makes the limit `backtracking` end a text at the same token, however that text is scanned.
//!
//! The runtime says what a [`Debt`] is. What a scan spends depends on what it remembers, and a scan that is resumed, or cut into
//! chunks, remembers less. But a debt follows from the text and the place at which it starts, and from nothing else.
//!
//! Invariant: a debt is never taken up halfway by counting. On a text that is not complete it is scanned whole or not at all, and a
//! scan that is resumed inside it is told its [`Settlement`].

use std::sync::OnceLock;

use nomlex_runtime::scan::automaton::Stall;
use nomlex_runtime::scan::debt::{Budget, Debt};
use nomlex_runtime::scan::job::Found;

use super::job::Job;
use super::memo::Memo;
use super::place::Place;
use super::rules::Rules;
use super::step::{self, Caches};
use crate::token::Raw;

/// How a debt ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Settlement {
    end: usize,
    /// The reserve has run out, so the text from `end` on is one token with an error.
    is_overworked: bool,
    /// The steps that it took to get to `end`.
    steps: u64,
}

impl Settlement {
    /// This settlement for a text in which the offset `from` has become `to`.
    pub fn shifted(self, from: usize, to: usize) -> Settlement {
        Settlement { end: self.end.saturating_sub(from).saturating_add(to), ..self }
    }

    /// On the same text this is more than the rest of the debt can take. It still bounds the work on any other.
    fn budget(&self, start: usize) -> Budget {
        Budget { start, granted: self.steps.saturating_mul(2), spent: 0 }
    }

    /// Whether it decides anything about the tokens from `at` on.
    pub(super) fn is_pending(&self, at: usize) -> bool {
        at < self.end || self.is_overworked
    }
}

/// A debt that a scan is in.
#[derive(Clone)]
pub(super) struct OpenDebt {
    debt: Debt<Memo>,
    /// It has its own, as the states that a lazy DFA builds count as steps.
    caches: Caches,
    /// The first offset at which a scan cannot tell by itself that it is in this debt.
    pub since: usize,
    /// How the debt ends. That is worked out ahead of the scan only if the caller saves a state or steers.
    settlement: OnceLock<Settlement>,
}

impl OpenDebt {
    /// The debt that the token at `start` begins.
    pub fn new(start: usize) -> OpenDebt {
        OpenDebt { debt: Debt::new(start), caches: Caches::default(), since: start + 1, settlement: OnceLock::new() }
    }

    /// The rest of a debt from `at` on.
    pub fn resumed(at: usize, settlement: Settlement) -> OpenDebt {
        let mut debt = Debt::new(at);
        debt.budget = settlement.budget(at);
        OpenDebt { debt, caches: Caches::default(), since: at, settlement: OnceLock::from(settlement) }
    }

    /// Makes the debt end as it would from `place`, whatever is scanned from now on. The memory stays.
    pub fn fix(&mut self, job: &Job, place: &Place) {
        self.debt.budget = self.foresee(job, place).budget(self.debt.budget.start);
    }

    pub fn steps(&self) -> u64 {
        self.debt.budget.spent
    }

    /// Moves `place` past the next token.
    pub fn step(&mut self, job: &Job, place: &mut Place) -> Result<Option<Raw>, Stall> {
        let at = place.at;
        let has_run_out = self.settlement.get().is_some_and(|known| known.is_overworked && at >= known.end);
        if !has_run_out {
            let outcome = step::step(job, place, Some(&mut self.debt), &mut self.caches);
            if !matches!(outcome, Err(Stall::Overworked)) {
                self.debt.end_token();
                return outcome;
            }
            self.settlement = OnceLock::from(Settlement { end: at, is_overworked: true, steps: self.steps() });
        }
        if !job.is_complete {
            return Err(Stall::Overworked);
        }
        Ok(Some(place.take(job, Found { end: job.text.len(), tag: job.program.overworked })))
    }

    /// How the debt has ended, if it has by `at`.
    pub fn settled(&self, job: &Job, at: usize) -> Option<Settlement> {
        let is_at_end = job.is_complete && at == job.text.len();
        if let Some(&known) = self.settlement.get() {
            return if is_at_end || !known.is_pending(at) { Some(known) } else { None };
        }
        if is_at_end || self.debt.is_settled(&Rules { job, word: None }, at) {
            return Some(Settlement { end: at, is_overworked: false, steps: self.steps() });
        }
        None
    }

    /// How the debt will end, for a scan that is at `place` of a complete text.
    pub fn foresee(&self, job: &Job, place: &Place) -> Settlement {
        debug_assert!(job.is_complete);
        *self.settlement.get_or_init(|| {
            let mut debt = self.clone();
            let mut place = place.clone();
            loop {
                if let Some(settlement) = debt.settled(job, place.at) {
                    return settlement;
                }
                let outcome = debt.step(job, &mut place);
                debug_assert!(outcome.is_ok(), "a complete text cannot stall");
            }
        })
    }
}
