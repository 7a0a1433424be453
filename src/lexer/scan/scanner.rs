//! A place in a text, with what the scanners have learnt on the way there.

use nomlex_runtime::scan::automaton::{Stall, Suspended};
use nomlex_runtime::scan::job::Found;

use super::automata;
use super::debt::Settlement;
use super::fast::{Fast, Tuning};
use super::job::{Engine, Job, KernelChoice};
use super::kernel::{self, Portable};
use super::place::Place;
use super::skip::{self, Halt};
use super::stepper::Stepper;
use crate::lexer::compiled::Program;
use crate::lexer::table::Row;
use crate::token::Raw;

#[derive(Clone, Default)]
pub(crate) struct Scanner {
    pub place: Place,
    stepper: Stepper,
    tuning: Tuning,
}

impl Scanner {
    /// One at a `place` that is inside no debt.
    #[inline]
    pub fn new(place: Place) -> Scanner {
        Scanner { place, stepper: Stepper::default(), tuning: Tuning::default() }
    }

    /// A scanner that can tell its [`settlement`](Self::settlement) at the tokens behind it. `pending` is the settlement at `place`.
    #[inline]
    pub fn savable(place: Place, pending: Option<Settlement>) -> Scanner {
        Scanner { stepper: Stepper::savable(place.at, pending), place, tuning: Tuning::default() }
    }

    /// Whether the place alone would not give another scanner the same tokens.
    #[inline]
    pub fn is_in_debt(&self) -> bool {
        self.stepper.is_in_debt()
    }

    /// What a scanner that starts at `at` has to be told, where one of this scanner's tokens ends.
    pub fn settlement(&self, job: &Job, at: usize) -> Option<Settlement> {
        self.stepper.settlement(job, &self.place, at)
    }

    /// Says that no settlement before `at` will be asked for.
    #[inline]
    pub fn forget_before(&mut self, at: usize) {
        self.stepper.forget_before(at);
    }

    /// Goes to a `place` at which it has been, in order to be steered there. Returns whether it has been further.
    pub fn go_back(&mut self, job: &Job, place: &Place) -> bool {
        self.stepper.go_back(job, &self.place, place.at);
        if self.place == *place {
            return false;
        }
        self.place.clone_from(place);
        true
    }

    /// The steps that the last scan took in a debt that it had to give up. The next scan will take them again.
    pub fn take_steps_given_up(&mut self) -> u64 {
        std::mem::take(&mut self.stepper.steps_given_up)
    }

    /// The steps that have been counted in debts. Ordinary tokens pay for theirs.
    #[cfg(test)]
    pub fn steps(&self) -> u64 {
        self.stepper.steps_of_debts
    }

    /// Frees all that it has learnt.
    pub fn release(&mut self) {
        self.stepper = Stepper::default();
    }

    /// Pushes the tokens of the text up to the first that ends at `until` or later.
    ///
    /// If the text is not complete, it goes on to the end of a debt.
    pub fn scan(&mut self, job: &Job, until: usize, out: &mut Vec<Raw>) -> Result<(), Stall> {
        let until = until.min(job.text.len());
        let (table, choice) = match (&job.program.table, job.engine) {
            (Some(table), Engine::Auto) => (table, KernelChoice::Best),
            (Some(table), Engine::Skip(choice) | Engine::Lanes(choice)) => (table, choice),
            _ => {
                while self.place.at < until {
                    self.stepper.push_next(job, &mut self.place, out)?;
                }
                return Ok(());
            }
        };
        let fast = Fast { job, table, place: &mut self.place, stepper: &mut self.stepper, until, out };
        match (choice, kernel::native()) {
            (KernelChoice::Best, Some(native)) => fast.run(native, &mut self.tuning),
            #[cfg(test)]
            (KernelChoice::Naive, _) => fast.run(kernel::Naive, &mut self.tuning),
            _ => fast.run(Portable, &mut self.tuning),
        }
    }

    /// The next token of a complete text. After the text come its markers, and then `None`.
    pub fn step(&mut self, job: &Job) -> Result<Option<Raw>, Stall> {
        let Place { at, ref state } = self.place;
        let table_applies = job.engine == Engine::Auto && at >= job.floor && state.is_ordinary() && !self.is_in_debt();
        if table_applies
            && let Some(table) = &job.program.table
            && let Some((end, tag)) = skip::one_token(table, job.text.as_bytes(), at, &mut state.entry())
        {
            return Ok(Some(self.place.take(job, Found { end, tag })));
        }
        self.stepper.step(job, &mut self.place)
    }

    /// The scan that last stalled, after `more` text, if it could surely still go on.
    ///
    /// This lets a stream follow an unfinished token through new chunks, without reading its start again.
    pub fn follow(&mut self, program: &Program, suspended: Suspended, more: &str) -> Option<Suspended> {
        match suspended {
            Suspended::State(state) => {
                let state = match &program.dfa {
                    Some(dfa) => automata::follow(&program.nfa, dfa, state, more),
                    None => self.stepper.caches.states.as_mut()?.follow(&program.nfa, state, more),
                };
                state.map(Suspended::State)
            }
            Suspended::Row(row) => {
                let table = program.table.as_ref()?;
                match skip::to_code(Portable, table, more.as_bytes(), 0, table.at(Row::new(row))) {
                    (Halt::End(cell), _) if table.loop_of(cell).is_some() => Some(Suspended::Row(cell.row().index())),
                    _ => None,
                }
            }
        }
    }
}
