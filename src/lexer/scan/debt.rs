//! Makes the limit `backtracking` end a text at the same token, however that text is scanned.
//!
//! What a scan spends depends on what it remembers, and a scan that is resumed, or cut into chunks, remembers less. So an
//! ordinary token is scanned with no memo, and has to pay by its own length for what is read in vain. The first one that does
//! not is scanned again, and starts a *debt*: a new memo and a new budget, which last until the text has paid for all steps.
//!
//! ```text
//! text     x = 1; ((((( … )))))  y = 2;
//! steps    ······ ▇▇▆▅▄   ▁····  ······
//!                 ^ start      ^ settled, or overworked if the reserve runs out before
//! ```
//!
//! Invariant: a debt follows from the text and the place at which it starts, and from nothing else. So a debt is never
//! taken up halfway by counting. On a text that is not complete it is scanned whole or not at all, and a scan that is
//! resumed inside it is told its [`Settlement`].

use std::sync::OnceLock;

use super::budget::Budget;
use super::exact::Exact;
use super::job::{Found, Job, Stall};
use super::place::Place;
use super::step;
use super::terminator::Search;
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
    /// The same for a text in which the offset `from` has become `to`.
    pub fn shifted(self, from: usize, to: usize) -> Settlement {
        Settlement { end: self.end.saturating_sub(from).saturating_add(to), ..self }
    }

    /// On the same text this is more than the rest of the debt can take. It still bounds the work on any other.
    fn budget(&self, start: usize) -> Budget {
        Budget::of_debt(start, self.steps.saturating_mul(2))
    }

    /// Whether it decides anything about the tokens from `at` on.
    pub(super) fn is_pending(&self, at: usize) -> bool {
        at < self.end || self.is_overworked
    }
}

#[derive(Clone)]
pub(super) struct Debt {
    exact: Exact,
    /// The first offset at which a scan cannot tell by itself that it is in this debt.
    pub since: usize,
    /// How far the first token has read in vain. The memo is kept at least that long.
    horizon: Option<usize>,
    /// It is worked out ahead of the scan only if somebody saves a state or steers.
    settlement: OnceLock<Settlement>,
}

impl Debt {
    /// The debt that the token at `start` begins.
    pub fn new(start: usize) -> Debt {
        let exact = Exact::new(Budget::of_debt(start, 0));
        Debt { exact, since: start + 1, horizon: None, settlement: OnceLock::new() }
    }

    /// The rest of a debt from `at` on.
    pub fn resumed(at: usize, settlement: Settlement) -> Debt {
        let exact = Exact::new(settlement.budget(at));
        Debt { exact, since: at, horizon: None, settlement: OnceLock::from(settlement) }
    }

    /// Makes the debt end as it would from `place`, whatever is scanned from now on. The memo stays.
    pub fn fix(&mut self, job: &Job, place: &Place) {
        let settlement = self.foresee(job, place);
        let budget = &mut self.exact.walker.budget;
        *budget = settlement.budget(budget.debt_start().unwrap_or(self.since));
    }

    pub fn steps(&self) -> u64 {
        self.exact.walker.budget.spent()
    }

    /// Moves `place` past the next token.
    pub fn step(&mut self, job: &Job, place: &mut Place, search: &mut Search) -> Result<Option<Raw>, Stall> {
        let at = place.at;
        let has_run_out = self.settlement.get().is_some_and(|known| known.is_overworked && at >= known.end);
        if !has_run_out {
            match step::step(job, place, &mut self.exact, search) {
                Err(Stall::Overworked) => {}
                outcome => {
                    self.horizon.get_or_insert_with(|| self.exact.horizon());
                    return outcome;
                }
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
        let is_past_horizon = self.horizon.is_some_and(|horizon| at >= horizon);
        if is_at_end || (is_past_horizon && self.exact.walker.budget.is_paid(job, at)) {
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
            let mut search = Search::default();
            loop {
                if let Some(settlement) = debt.settled(job, place.at) {
                    return settlement;
                }
                let outcome = debt.step(job, &mut place, &mut search);
                debug_assert!(outcome.is_ok(), "a complete text cannot stall");
            }
        })
    }
}
