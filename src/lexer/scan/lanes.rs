//! The scanner for short tokens, where mispredicted branches are the cost.
//!
//! A lane copies a stretch of the text and replaces each byte by the table's code for it, without
//! a branch. One lane would wait on its own loads, so several run interleaved, all but the first from
//! a guess. With `|` where a lane saw a token end:
//!
//! ```text
//! text     let name = "a b"; next
//! lane 0   let|·|name|·|=|·|"a b"|;|·
//! lane 1                      ·|b|"; next      began inside the string, so it is of no use
//! lane 2                         |;|·|next     shares the boundary before `;`, and counts from there
//! ```
//!
//! Invariant: a lane's codes count only from a boundary at which the exact scan is too, at the same entry.
//! From there the table has no choice, so a wrong guess costs time and nothing else.

use std::cell::Cell;

use super::kernel::{Kernel, LANES, STRETCHES, STRIDE, Stretches};
use crate::lexer::table::Code;
use crate::lexer::table::{Entry, Packed, Table};
use crate::source::floor_boundary;
use crate::token::{Raw, Tag};

/// Bytes that a lane runs into the next at most, so that the two share a boundary.
const OVERLAP: usize = 48;

/// How far back from its place a guess looks for the start of a line.
const REACH: usize = 192;

/// Less text than this does not pay for the overlaps.
pub(super) const SHORTEST_BLOCK: usize = 96;

/// Less than this is better off with half the lanes.
const SHORT_BLOCK: usize = 1024;

pub(super) const LONGEST_BLOCK: usize = LANES * STRIDE;

thread_local! {
    /// Clearing the lanes' memory would take longer than a short text does.
    static SPARE: Cell<Option<Box<Lanes>>> = const { Cell::new(None) };
}

pub(super) struct Lanes {
    codes: Stretches,
    /// The cell of each byte, if the table takes some tags from its rows.
    cells: Option<Box<[Packed; STRETCHES]>>,
    starts: [usize; LANES],
    /// Where each lane began.
    entries: [Entry; LANES],
    count: usize,
    length: usize,
}

/// One lane that has run.
pub(super) struct Lane<'l> {
    codes: &'l [u8],
    cells: &'l [Packed],
    entry: Entry,
    pub start: usize,
    pub end: usize,
    /// Where the next lane starts.
    pub next: Option<usize>,
}

impl Lanes {
    #[inline]
    pub fn borrow() -> Box<Lanes> {
        SPARE.try_with(Cell::take).ok().flatten().unwrap_or_else(Lanes::new)
    }

    #[inline]
    pub fn give_back(self: Box<Lanes>) {
        _ = SPARE.try_with(|spare| spare.set(Some(self)));
    }

    #[cold]
    fn new() -> Box<Lanes> {
        let starts = [0; LANES];
        let entries = [Entry::default(); LANES];
        Box::new(Lanes { codes: [0; STRETCHES], cells: None, starts, entries, count: 0, length: 0 })
    }

    /// Covers about `wanted` bytes from `start`, where a token begins at `entry`. The other lanes begin at `guess`.
    #[inline(always)]
    pub fn run(
        &mut self,
        kernel: impl Kernel,
        table: &Table,
        text: &str,
        start: usize,
        wanted: usize,
        [entry, guess]: [Entry; 2],
    ) {
        self.count = if wanted < SHORT_BLOCK && !table.has_tags_by_row() { LANES / 2 } else { LANES };
        let overlap = (wanted / 64).clamp(OVERLAP / 4, OVERLAP);
        self.length = (wanted / self.count + 2 * overlap).min(STRIDE);
        self.entries = std::array::from_fn(|lane| if lane == 0 { entry } else { guess });
        let mut next = start;
        for (lane_start, codes) in self.starts.iter_mut().zip(self.codes.chunks_exact_mut(STRIDE)).take(self.count) {
            *lane_start = next;
            let stretch = &text.as_bytes()[next..text.len().min(next + self.length)];
            codes[..stretch.len()].copy_from_slice(stretch);
            next = line_start_before(text, next + self.length - overlap, REACH.min(self.length / 4)).max(next);
        }
        if table.has_tags_by_row() {
            let cells = self.cells.get_or_insert_with(|| Box::new([Packed::default(); STRETCHES]));
            kernel.encode_with_cells(table, self.entries, &mut self.codes, cells, self.length);
        } else if self.count == LANES {
            kernel.encode::<LANES>(table, self.entries, &mut self.codes, self.length);
        } else {
            kernel.encode::<{ LANES / 2 }>(table, self.entries, &mut self.codes, self.length);
        }
    }

    /// The lanes of the last run, over a text of `text_length`.
    #[inline(always)]
    pub fn iter(&self, text_length: usize) -> impl Iterator<Item = Lane<'_>> {
        (0..self.count).map(move |lane| Lane {
            codes: &self.codes[lane * STRIDE..],
            cells: self.cells.as_ref().map_or(&[], |cells| &cells[lane * STRIDE..]),
            entry: self.entries[lane],
            start: self.starts[lane],
            end: text_length.min(self.starts[lane] + self.length),
            next: self.starts[..self.count].get(lane + 1).copied(),
        })
    }
}

impl Lane<'_> {
    #[inline(always)]
    pub fn covers(&self, at: usize) -> bool {
        (self.start..self.end).contains(&at)
    }

    /// Whether the lane too began a token at `at` and at `entry`.
    #[inline(always)]
    pub fn agrees(&self, table: &Table, at: usize, entry: Entry) -> bool {
        let begun = || if at == self.start { Some(self.entry) } else { table.next_entry(self.code_at(at)) };
        self.covers(at) && begun() == Some(entry)
    }

    /// Pushes the tokens after `at`, where the lane agrees, up to the first that ends at `until` or later.
    ///
    /// `on_stop` gives the tag of the token at a stop if it can. If not, this ends before that token, and returns its code and its end.
    #[inline(always)]
    pub fn take(
        &self,
        kernel: impl Kernel,
        table: &Table,
        (at, until): (usize, usize),
        out: &mut Vec<Raw>,
        mut on_stop: impl FnMut(Code) -> Option<Tag>,
    ) -> Option<(Code, usize)> {
        let first = at + 1;
        let count = out.len();
        let codes = &self.codes[first - self.start..];
        let length = self.end - first;
        let stop = kernel.extract(
            codes,
            length,
            first,
            table.first_stop(),
            out,
            #[inline(always)]
            |code, end| if end < until { on_stop(code) } else { None },
        );
        let is_past = out[count..].last().is_some_and(|last| last.end() >= until);
        if is_past {
            out.truncate(count + out[count..].partition_point(|raw| raw.end() < until) + 1);
        }
        if table.has_tags_by_row() {
            self.tag_by_rows(kernel, table, first, &mut out[count..]);
        }
        if is_past { None } else { stop }
    }

    /// Gives their tags to those of `tokens` whose codes are by row. The tokens are all that end from `first` on.
    #[inline(always)]
    fn tag_by_rows(&self, kernel: impl Kernel, table: &Table, first: usize, tokens: &mut [Raw]) {
        let mut passed = 0;
        for group in self.codes[first - self.start..].as_chunks().0 {
            let (ends, beyond_tags) = kernel.marks(group, table.first_by_row());
            let mut by_row = beyond_tags & !kernel.marks(group, table.first_stop()).1;
            while by_row != 0 {
                let ends_before = ends & (by_row - 1) & !by_row;
                let Some(raw) = tokens.get_mut(passed + ends_before.count_ones() as usize) else { return };
                *raw = Raw::new(raw.end(), table.tag_of_row(self.cells[raw.end() - 1 - self.start].row()));
                by_row &= by_row - 1;
            }
            passed += ends.count_ones() as usize;
            if passed >= tokens.len() {
                return;
            }
        }
    }

    #[inline(always)]
    pub fn code_at(&self, at: usize) -> Code {
        Code::of_byte(self.codes[at - self.start])
    }
}

/// The start of a line at most `reach` bytes before `at`, or else the character at `at`.
#[inline]
fn line_start_before(text: &str, at: usize, reach: usize) -> usize {
    let at = floor_boundary(text, at);
    let from = at.saturating_sub(reach);
    memchr::memrchr(b'\n', &text.as_bytes()[from..at]).map_or(at, |newline| from + newline + 1)
}

/// A place soon after `near` at which a token is likely to start, and its likely entry.
///
/// The table runs for a while first, as a wrong start tends to right itself.
pub(crate) fn guess_boundary(table: Option<&Table>, text: &str, near: usize) -> (usize, Entry) {
    const WARM_UP: usize = 1024;
    let start = line_start_before(text, near, 16 * WARM_UP);
    let Some(table) = table else { return (start, Entry::default()) };
    let mut cell = table.start(Entry::default());
    let mut guess = (start, Entry::default());
    for (at, &byte) in (start..near + WARM_UP).zip(&text.as_bytes()[start..]) {
        cell = cell.next(byte);
        if cell.code() < table.first_stop()
            && let Some(entry) = table.next_entry(cell.code())
        {
            guess = (at, entry);
        }
    }
    guess
}
