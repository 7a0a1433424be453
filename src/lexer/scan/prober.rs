//! Tries the rules at any place of a text, without moving there.

use nomlex_runtime::ids::{ModeId, Previous};
use nomlex_runtime::scan::debt::Debt;
use nomlex_runtime::scan::exact::Exact;
use nomlex_runtime::scan::job::Start;

use super::automata::{LazyDfa, StateCache, WholeDfa};
use super::job::Job;
use super::memo::Memo;
use super::rules::Rules;
use super::step::state_cache;
use crate::token::Raw;

/// All its tries share one memory and one budget, as the tokens of a debt do.
pub(crate) struct Prober {
    debt: Debt<Memo>,
    states: Option<Box<StateCache>>,
}

impl Prober {
    pub fn new() -> Prober {
        Prober { debt: Debt::new(0), states: None }
    }

    /// The token that a rule of `mode` makes at `at`.
    pub fn probe(&mut self, job: &Job, mode: ModeId, at: usize) -> Option<Raw> {
        let rules = Rules { job, word: None };
        let start = Start { at, mode, previous: Previous::default(), takes_match: false };
        let found = match &job.program.dfa {
            Some(dfa) => Exact::new(&rules, WholeDfa { job, dfa }, Some(&mut self.debt)).best_match(start),
            None => {
                let cache = state_cache(&rules, at, Some(&mut self.debt), &mut self.states).ok()?;
                Exact::new(&rules, LazyDfa { job, cache, is_ordinary: false }, Some(&mut self.debt)).best_match(start)
            }
        };
        found.ok()?.map(|found| Raw::new(found.end, found.tag))
    }
}
