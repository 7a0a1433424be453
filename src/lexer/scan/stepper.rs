//! Makes the tokens that the table cannot decide, and starts and ends each [debt](super::debt).

use nomlex_runtime::scan::automaton::Stall;

use super::debt::{OpenDebt, Settlement};
use super::job::Job;
use super::place::Place;
use super::step::{self, Caches};
use crate::token::Raw;

#[derive(Default)]
pub(super) struct Stepper {
    /// These are for ordinary tokens.
    pub caches: Caches,
    debt: Option<Box<OpenDebt>>,
    /// The debts that have ended, in order, each with its `since`. They are kept only for a scan that can be saved.
    settled: Option<Vec<(usize, Settlement)>>,
    /// The steps of the last debt that was given up for want of text, until somebody takes them.
    pub steps_given_up: u64,
    #[cfg(test)]
    pub steps_of_debts: u64,
}

/// The states that ordinary tokens have built only save time, so a clone starts without them.
impl Clone for Stepper {
    fn clone(&self) -> Stepper {
        Stepper { debt: self.debt.clone(), settled: self.settled.clone(), ..Stepper::default() }
    }
}

impl Stepper {
    /// A stepper that can tell the [`settlement`](Self::settlement) at the tokens behind it. `pending` is the settlement at `at`.
    #[inline]
    pub fn savable(at: usize, pending: Option<Settlement>) -> Stepper {
        let debt = pending.map(|settlement| Box::new(OpenDebt::resumed(at, settlement)));
        Stepper { debt, settled: Some(Vec::new()), ..Stepper::default() }
    }

    #[inline(always)]
    pub fn is_in_debt(&self) -> bool {
        self.debt.is_some()
    }

    /// Moves `place` past the next token of a complete text. After the text come its markers, and then `None`.
    pub fn step(&mut self, job: &Job, place: &mut Place) -> Result<Option<Raw>, Stall> {
        debug_assert!(job.is_complete);
        match self.step_ordinary(job, place) {
            Err(Stall::Overworked) => self.step_in_debt(job, place),
            outcome => outcome,
        }
    }

    /// Pushes the next token. If that starts a debt and the text is not complete, it pushes all tokens of the debt or none.
    pub fn push_next(&mut self, job: &Job, place: &mut Place, out: &mut Vec<Raw>) -> Result<(), Stall> {
        if job.is_complete {
            out.extend(self.step(job, place)?);
            return Ok(());
        }
        match self.step_ordinary(job, place) {
            Err(Stall::Overworked) => self.push_debt(job, place, out),
            outcome => outcome.map(|token| out.extend(token)),
        }
    }

    /// What a scan that is resumed at `at` has to be told. This scan has been there, and is now at `place`.
    pub fn settlement(&self, job: &Job, place: &Place, at: usize) -> Option<Settlement> {
        if at >= job.text.len() {
            return None;
        }
        let settlement = match &self.debt {
            Some(debt) if debt.since <= at => debt.foresee(job, place),
            _ => {
                let settled = self.settled.as_deref()?;
                let begun = settled.partition_point(|&(since, _)| since <= at);
                settled[..begun].last()?.1
            }
        };
        if settlement.is_pending(at) { Some(settlement) } else { None }
    }

    /// Forgets the debts that have ended before `at`.
    #[inline]
    pub fn forget_before(&mut self, at: usize) {
        if let Some(settled) = &mut self.settled {
            let over = settled.partition_point(|(_, settlement)| !settlement.is_pending(at));
            settled.drain(..over);
        }
    }

    /// Gets ready to go on in another mode from `at`, which is at or before `place`. A debt there ends as it would have.
    pub fn go_back(&mut self, job: &Job, place: &Place, at: usize) {
        match &mut self.debt {
            Some(debt) if debt.since <= at => debt.fix(job, place),
            _ => {
                let pending = self.settlement(job, place, at);
                self.debt = pending.map(|settlement| Box::new(OpenDebt::resumed(at, settlement)));
            }
        }
        if let Some(settled) = &mut self.settled {
            settled.clear();
        }
    }

    /// The next token, or `Overworked` if that token starts a debt or is inside one.
    #[inline(always)]
    fn step_ordinary(&mut self, job: &Job, place: &mut Place) -> Result<Option<Raw>, Stall> {
        if self.is_in_debt() {
            return Err(Stall::Overworked);
        }
        step::step(job, place, None, &mut self.caches)
    }

    #[cold]
    fn push_debt(&mut self, job: &Job, place: &mut Place, out: &mut Vec<Raw>) -> Result<(), Stall> {
        let start = place.clone();
        let count = out.len();
        loop {
            match self.step_in_debt(job, place) {
                Ok(token) => out.extend(token),
                // A thread's part has a smaller reserve, so it is not for that part to say where the text ends.
                Err(Stall::Overworked) if job.outer.is_none() => return Err(Stall::Overworked),
                Err(_) => break,
            }
            if self.debt.is_none() {
                return Ok(());
            }
        }
        self.steps_given_up = self.debt.take().map_or(0, |debt| debt.steps());
        *place = start;
        out.truncate(count);
        Err(Stall::Waiting(None))
    }

    #[inline(never)]
    fn step_in_debt(&mut self, job: &Job, place: &mut Place) -> Result<Option<Raw>, Stall> {
        let debt = self.debt.get_or_insert_with(|| Box::new(OpenDebt::new(place.at)));
        let token = debt.step(job, place)?;
        if let Some(settlement) = debt.settled(job, place.at) {
            if let Some(settled) = &mut self.settled {
                settled.push((debt.since, settlement));
            }
            #[cfg(test)]
            {
                self.steps_of_debts += debt.steps();
            }
            self.debt = None;
        }
        Ok(token)
    }
}
