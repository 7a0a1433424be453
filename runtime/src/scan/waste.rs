//! What has been read for a token, and is no part of it.

use crate::scan::job::Job;

/// The bytes that may be read in vain in one go for an ordinary token. Beyond this, a memory is worth keeping.
const LONGEST_IN_VAIN: usize = 128;

/// The steps that it costs when a block reads one byte in vain.
pub const STEPS_PER_BLOCK_BYTE: usize = 8;

#[derive(Clone, Copy, Default)]
pub struct Waste {
    /// The most bytes that the automaton or a match has gone in one go.
    longest: usize,
    steps: usize,
}

impl Waste {
    /// The waste of `bytes` that the automaton has walked over, or that a rule has matched and given back.
    #[inline]
    pub fn of_walk(bytes: usize) -> Waste {
        Waste { longest: bytes, steps: bytes }
    }

    /// The waste of `bytes` that blocks have read.
    #[inline]
    pub fn of_blocks(bytes: usize) -> Waste {
        Waste { longest: 0, steps: bytes.saturating_mul(STEPS_PER_BLOCK_BYTE) }
    }

    #[inline]
    pub fn and(self, other: Waste) -> Waste {
        Waste { longest: self.longest.max(other.longest), steps: self.steps.saturating_add(other.steps) }
    }

    #[inline]
    pub fn steps(self) -> usize {
        self.steps
    }

    /// Whether a token of `length` bytes pays for this by itself.
    #[inline]
    pub fn is_paid_by(self, job: &impl Job, length: usize) -> bool {
        self.longest <= LONGEST_IN_VAIN && self.steps as u64 <= job.steps_for(length as u64)
    }
}
