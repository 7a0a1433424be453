//! A place in a text, with what the scanners have learnt on the way there.

use super::budget::Budget;
use super::exact::Exact;
use super::fast::{Fast, Tuning};
use super::job::{Engine, Found, Job, KernelChoice, Stall, Start, Suspended};
use super::kernel::{self, Portable};
use super::place::Place;
use super::skip::{self, Halt};

use super::step;
use crate::lexer::automaton::{ModeId, Previous};
use crate::lexer::compiled::Program;
use crate::token::Raw;

#[derive(Default)]
pub(crate) struct Scanner {
    pub place: Place,
    exact: Exact,
    tuning: Tuning,
}

/// All but the place only saves time, so a clone starts without it.
impl Clone for Scanner {
    fn clone(&self) -> Scanner {
        Scanner::new(self.place.clone())
    }
}

impl Scanner {
    #[inline]
    pub fn new(place: Place) -> Scanner {
        Scanner { place, exact: Exact::default(), tuning: Tuning::default() }
    }

    /// The same at a place that is only a guess.
    pub fn guessing(job: &Job, place: Place) -> Scanner {
        let mut scanner = Scanner::new(place);
        scanner.exact.walker.budget = Budget::of_guess(job, scanner.place.at);
        scanner
    }

    /// Forgets what it has learnt about a text that is about to change.
    pub fn forget_text(&mut self) {
        self.exact.forget_text();
    }

    /// The steps that have been counted against the limit `backtracking`.
    #[cfg(test)]
    pub fn steps(&self) -> u64 {
        self.exact.walker.budget.spent()
    }

    /// Frees all that it has learnt.
    pub fn release(&mut self) {
        self.exact = Exact::default();
    }

    /// Pushes the tokens of the text up to the first that ends at `until` or later.
    pub fn scan(&mut self, job: &Job, until: usize, out: &mut Vec<Raw>) -> Result<(), Stall> {
        let until = until.min(job.text.len());
        let (table, choice) = match (&job.program.table, job.engine) {
            (Some(table), Engine::Auto) => (table, KernelChoice::Best),
            (Some(table), Engine::Skip(choice) | Engine::Lanes(choice)) => (table, choice),
            _ => {
                while self.place.at < until {
                    out.extend(step::step(job, &mut self.place, &mut self.exact)?);
                }
                return Ok(());
            }
        };
        let fast = Fast { job, table, place: &mut self.place, exact: &mut self.exact, until, out };
        match (choice, kernel::native()) {
            (KernelChoice::Best, Some(native)) => fast.run(native, &mut self.tuning),
            #[cfg(test)]
            (KernelChoice::Naive, _) => fast.run(kernel::Naive, &mut self.tuning),
            _ => fast.run(Portable, &mut self.tuning),
        }
    }

    /// The next token. After the text come its markers, and then `None`.
    pub fn step(&mut self, job: &Job) -> Result<Option<Raw>, Stall> {
        let Place { at, ref state } = self.place;
        let applies = job.engine == Engine::Auto && job.is_complete && at >= job.floor && state.is_ordinary();
        let table = job.program.table.as_ref().filter(|_| applies && !self.exact.walker.has_been_beyond(at));
        match table.and_then(|table| skip::one_token(table, job.text.as_bytes(), at, &mut state.entry())) {
            Some((end, tag)) => Ok(Some(self.place.take(job, Found { end, tag }))),
            None => step::step(job, &mut self.place, &mut self.exact),
        }
    }

    /// The token that a rule of `mode` makes at `at`, without moving there.
    pub fn probe(&mut self, job: &Job, mode: ModeId, at: usize) -> Option<Raw> {
        let start = Start { at, mode, previous: Previous::default(), word: None, takes_match: false };
        step::best_match(job, start, &mut self.exact).ok()?.map(|found| Raw::new(found.end, found.tag))
    }

    /// The scan that last stalled, after `more` text, if it could surely still go on.
    ///
    /// This lets a stream follow an unfinished token through new chunks, without reading its start again.
    pub fn follow(&mut self, program: &Program, suspended: Suspended, more: &str) -> Option<Suspended> {
        match suspended {
            Suspended::State(state) => self.exact.walker.follow(program, state, more).map(Suspended::State),
            Suspended::Row(row) => {
                let table = program.table.as_ref()?;
                match skip::run(Portable, table, more.as_bytes(), (0, table.at(row)), 0, &mut Vec::new()).0 {
                    Halt::End(cell) => table.loop_of(cell).map(|_| Suspended::Row(cell.row())),
                    Halt::Goal | Halt::Stop(..) => None,
                }
            }
        }
    }
}
