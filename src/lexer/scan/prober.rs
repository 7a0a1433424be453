//! Tries the rules at any place of a text, without moving there.

use super::budget::Budget;
use super::exact::Exact;
use super::job::{Job, Start};
use super::step;
use crate::lexer::automaton::{ModeId, Previous};
use crate::token::Raw;

/// All its tries share one memo and one budget, as the tokens of a debt do.
pub(crate) struct Prober {
    exact: Exact,
}

impl Prober {
    pub fn new() -> Prober {
        Prober { exact: Exact::new(Budget::of_debt(0, 0)) }
    }

    /// The token that a rule of `mode` makes at `at`.
    pub fn probe(&mut self, job: &Job, mode: ModeId, at: usize) -> Option<Raw> {
        let start = Start { at, mode, previous: Previous::default(), word: None, takes_match: false };
        let found = step::best_match(job, start, &mut self.exact).ok()??;
        Some(Raw::new(found.end, found.tag))
    }
}
