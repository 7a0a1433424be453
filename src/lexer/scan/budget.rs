//! Counts the steps of a scan against the limit `backtracking`.
//!
//! With `(?:a{1000})+b` beside `a`, a thousand walks over a text of `a` are all in different states, so the memo saves
//! none of them. That is linear, but a thousand times too slow. So steps are counted, and each byte passed pays for so many.

use super::job::{Job, Stall};
use crate::grammar::Limits;

/// The steps that may be taken before any byte has paid for them, as a number of bytes.
const RESERVE: u64 = 1 << 19;

/// The same for a thread's part, which starts from a guess and is one of many.
const RESERVE_OF_GUESS: u64 = RESERVE / 32;

/// How many times the limit an ordinary scan may take, so that only a huge automaton comes near it.
const ORDINARY_MARGIN: u64 = 4;

/// The bytes that may be read in vain in one go for an ordinary token. Beyond this, a memo is worth keeping.
const LONGEST_IN_VAIN: usize = 128;

/// What it costs that a block or a built-in parser reads a byte that is no part of the token.
pub(super) const STEPS_PER_BYTE: usize = 8;

/// The default is the budget of an ordinary scan, which is not in [debt](super::debt).
#[derive(Clone, Copy, Default)]
pub(super) struct Budget {
    /// For a scan in debt, the offset from which the bytes pay.
    debt_start: Option<usize>,
    /// Steps that may be taken on top of the reserve.
    granted: u64,
    spent: u64,
}

impl Budget {
    pub fn of_debt(start: usize, granted: u64) -> Budget {
        Budget { debt_start: Some(start), granted, spent: 0 }
    }

    pub fn debt_start(&self) -> Option<usize> {
        self.debt_start
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Whether the bytes from the start of the debt up to `at` have paid for all steps.
    pub fn is_paid(&self, job: &Job, at: usize) -> bool {
        let bytes = at.saturating_sub(self.debt_start.unwrap_or(0));
        self.spent <= steps_for(job, bytes as u64)
    }

    /// The most steps that any token from `at` could still take, however long it is.
    pub fn most_left(&self, job: &Job, at: usize) -> usize {
        let left = match self.debt_start {
            Some(_) => self.limit(job, job.text.len()).saturating_sub(self.spent),
            None => steps_for(job, (job.text.len() - at) as u64 + 1),
        };
        usize::try_from(left).unwrap_or(usize::MAX)
    }

    /// Counts `steps` that were taken on the way to `at`.
    #[inline]
    pub fn spend(&mut self, job: &Job, at: usize, steps: usize) -> Result<(), Stall> {
        self.spent = self.spent.saturating_add(steps as u64);
        if self.spent <= self.limit(job, at) { Ok(()) } else { Err(Stall::Overworked) }
    }

    /// Fails if this is an ordinary scan, and a token of `length` bytes does not pay for its `waste`.
    #[inline]
    pub fn admit(&self, job: &Job, waste: Waste, length: usize) -> Result<(), Stall> {
        let is_paid = waste.longest <= LONGEST_IN_VAIN && waste.steps as u64 <= steps_for(job, length as u64);
        if is_paid || self.debt_start.is_some() { Ok(()) } else { Err(Stall::Overworked) }
    }

    #[inline]
    fn limit(&self, job: &Job, at: usize) -> u64 {
        let reserve = if job.outer.is_some() { RESERVE_OF_GUESS } else { RESERVE };
        match self.debt_start {
            Some(start) => steps_for(job, at.saturating_sub(start) as u64 + reserve).saturating_add(self.granted),
            None => {
                let rate = job.program.limits.backtracking.max(Limits::default().backtracking) as u64;
                ((job.base + at) as u64 + reserve).saturating_mul(rate).saturating_mul(ORDINARY_MARGIN)
            }
        }
    }
}

#[inline]
fn steps_for(job: &Job, bytes: u64) -> u64 {
    bytes.saturating_mul(job.program.limits.backtracking as u64)
}

/// What has been read for a token, and is no part of it.
#[derive(Clone, Copy, Default)]
pub(super) struct Waste {
    /// The most bytes that the automaton or a match has gone in one go.
    longest: usize,
    steps: usize,
}

impl Waste {
    /// Text that the automaton has walked over, or that a rule has matched and given back.
    #[inline]
    pub fn of_walk(bytes: usize) -> Waste {
        Waste { longest: bytes, steps: bytes }
    }

    /// Text that blocks and built-in parsers have read.
    #[inline]
    pub fn of_blocks(bytes: usize) -> Waste {
        Waste { longest: 0, steps: bytes.saturating_mul(STEPS_PER_BYTE) }
    }

    #[inline]
    pub fn and(self, other: Waste) -> Waste {
        Waste { longest: self.longest.max(other.longest), steps: self.steps.saturating_add(other.steps) }
    }
}
