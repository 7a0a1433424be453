//! The scanner for short tokens, where mispredicted branches are the cost.
//!
//! A lane copies a stretch of the text and replaces each byte by the table's code for it, without
//! a branch. One lane would wait on its own loads, so eight run interleaved, all but the first from
//! a guess. A lane may begin inside a string, so its tokens count only from a boundary that it
//! shares with the exact scan.

use super::kernel::{Kernel, LANES, Portable, SLACK, STRIDE, Stretches};
use crate::lexer::automaton::Table;
use crate::source::floor_boundary;

/// Bytes that a lane runs into the next at least, so that the two share a boundary.
const OVERLAP: usize = 48;

/// How far back from its place a guess looks for the start of a line.
const REACH: usize = 192;

/// Less text than this does not pay for the overlaps.
pub(super) const SHORTEST_BLOCK: usize = 2048;

pub(super) const LONGEST_BLOCK: usize = LANES * STRIDE;

pub(super) struct Lanes {
    codes: Stretches,
    pub starts: [usize; LANES],
    /// The mode in which each lane began.
    modes: [u16; LANES],
    length: usize,
}

impl Lanes {
    pub fn new() -> Box<Lanes> {
        Box::new(Lanes { codes: [0; LANES * STRIDE + SLACK], starts: [0; LANES], modes: [0; LANES], length: 0 })
    }

    /// Covers about `wanted` bytes from `start`, where a token of `mode` begins. The other lanes begin in `guess`.
    #[inline(always)]
    pub fn run(
        &mut self,
        kernel: impl Kernel,
        table: &Table,
        text: &str,
        start: usize,
        wanted: usize,
        [mode, guess]: [u16; 2],
    ) {
        self.length = (wanted / LANES + 2 * OVERLAP).min(STRIDE);
        self.modes = std::array::from_fn(|lane| if lane == 0 { mode } else { guess });
        let mut next = start;
        for (lane_start, codes) in self.starts.iter_mut().zip(self.codes.chunks_exact_mut(STRIDE)) {
            *lane_start = next;
            let stretch = &text.as_bytes()[next..text.len().min(next + self.length)];
            codes[..stretch.len()].copy_from_slice(stretch);
            next = line_start_before(text, next + self.length - OVERLAP, REACH.min(self.length / 4)).max(next);
        }
        kernel.encode(table, self.modes, &mut self.codes, self.length);
    }

    /// The offset in a text of `text_length` at which a lane's codes end.
    pub fn end(&self, lane: usize, text_length: usize) -> usize {
        text_length.min(self.starts[lane] + self.length)
    }

    /// The codes after `at`, which the lane covers, if the lane too began a token of `mode` there.
    #[inline(always)]
    pub fn codes_after(&self, table: &Table, lane: usize, at: usize, mode: u16) -> Option<&[u8]> {
        let index = lane * STRIDE + at - self.starts[lane];
        let begun = if at == self.starts[lane] { Some(self.modes[lane]) } else { table.resumes(self.codes[index]) };
        (begun == Some(mode)).then(|| &self.codes[index + 1..])
    }
}

/// The start of a line at most `reach` bytes before `at`, or else the character at `at`.
#[inline]
fn line_start_before(text: &str, at: usize, reach: usize) -> usize {
    let at = floor_boundary(text, at);
    let from = at.saturating_sub(reach);
    memchr::memrchr(b'\n', &text.as_bytes()[from..at]).map_or(at, |newline| from + newline + 1)
}

/// A place soon after `near` at which a token is likely to start, and its likely mode.
///
/// The table runs for a while first, as a wrong start tends to right itself.
pub(crate) fn guess_boundary(table: Option<&Table>, text: &str, near: usize) -> (usize, u16) {
    const WARM_UP: usize = 1024;
    let start = line_start_before(text, near, 16 * WARM_UP);
    let Some(table) = table else { return (start, 0) };
    let (mut entry, mut guess) = (table.start(0), (start, 0));
    for (at, &byte) in (start..near + WARM_UP).zip(&text.as_bytes()[start..]) {
        entry = Portable.next(table, entry, byte);
        if let Some(mode) = table.resumes(entry as u8).filter(|_| (entry as u8) < table.special) {
            guess = (at, mode);
        }
    }
    guess
}
