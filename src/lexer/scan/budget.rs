//! Bounds the work that the memo cannot save.
//!
//! With `(?:a{1000})+b` beside `a`, a thousand walks over a text of `a` are all in different states. That is
//! linear, but a thousand times too slow. So steps are counted, and each byte passed pays for so many.

use super::job::{Job, Stall};

/// The steps that may be taken before any byte has paid for them, as a number of bytes.
const RESERVE: u64 = 1 << 19;

/// The share of the reserve that a guess gets, as there are many of those.
const GUESSES_PER_RESERVE: u64 = 32;

#[derive(Clone, Copy, Default)]
pub(super) struct Budget {
    spent: u64,
}

impl Budget {
    /// For a scan that starts from a guess at `at`, and so has not earned what came before.
    pub fn of_guess(job: &Job, at: usize) -> Budget {
        Budget { spent: steps_for(job, (job.base + at) as u64 + RESERVE - RESERVE / GUESSES_PER_RESERVE) }
    }

    /// The steps that may still be taken at `at`.
    pub fn left(&self, job: &Job, at: usize) -> usize {
        let left = steps_for(job, (job.base + at) as u64 + RESERVE).saturating_sub(self.spent);
        usize::try_from(left).unwrap_or(usize::MAX)
    }

    #[cfg(test)]
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Counts `steps` that were taken on the way to `at`.
    #[inline]
    pub fn spend(&mut self, job: &Job, at: usize, steps: usize) -> Result<(), Stall> {
        self.spent = self.spent.saturating_add(steps as u64);
        if self.spent <= steps_for(job, (job.base + at) as u64 + RESERVE) { Ok(()) } else { Err(Stall::Overworked) }
    }
}

#[inline]
fn steps_for(job: &Job, bytes: u64) -> u64 {
    bytes.saturating_mul(job.program.limits.backtracking as u64)
}
