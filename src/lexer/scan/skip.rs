//! The scanner for long tokens: one chain of table look-ups, which skips through loops.
//!
//! In the row "inside a string", every byte but `"` and `\` leads back to that row. So on `"a long text"`,
//! the scanner looks up `"`, lets the kernel find the first byte that is not in the row's set, 32 at a
//! time, and goes on with a look-up of that one.
//!
//! Invariant: a byte that is skipped would have left the row as it is, with no code.

use super::kernel::Kernel;
use crate::lexer::table::{Cell, Code, Entry, Row, Table};
use crate::token::{Raw, Tag};

/// Why a run ended.
pub(super) enum Halt<'t> {
    Goal,
    /// This stop stands at this offset.
    Stop(Code, usize),
    /// The text ended after this cell.
    End(Cell<'t>),
}

/// Pushes tokens from `at` on, where the table is at `cell`, until one ends at `until` or later. It also returns the last one's code.
#[inline(always)]
pub(super) fn run<'t>(
    kernel: impl Kernel,
    table: &'t Table,
    bytes: &[u8],
    (mut at, mut cell): (usize, Cell<'t>),
    until: usize,
    out: &mut Vec<Raw>,
) -> (Halt<'t>, Code) {
    let mut last = Code::NONE;
    while let Some(&byte) = bytes.get(at) {
        let row = cell.row();
        cell = kernel.next(cell, byte);
        if cell.code() != Code::NONE {
            if cell.code() >= table.first_stop() {
                return (Halt::Stop(cell.code(), at), last);
            }
            last = cell.code();
            out.push(Raw::new(at, table.tag(last, row)));
            if at >= until {
                return (Halt::Goal, last);
            }
        }
        at += 1;
        if let Some(set) = table.loop_of(cell) {
            at = kernel.skip(cell, set, bytes, at);
        }
    }
    (Halt::End(cell), last)
}

/// Runs from `cell` at `at` to the first code of any sort, which it returns as a stop, with the row before it.
#[inline(always)]
pub(super) fn to_code<'t>(
    kernel: impl Kernel,
    table: &'t Table,
    bytes: &[u8],
    mut at: usize,
    mut cell: Cell<'t>,
) -> (Halt<'t>, Row) {
    while let Some(&byte) = bytes.get(at) {
        let row = cell.row();
        cell = kernel.next(cell, byte);
        if cell.code() != Code::NONE {
            return (Halt::Stop(cell.code(), at), row);
        }
        at += 1;
        if let Some(set) = table.loop_of(cell) {
            at = kernel.skip(cell, set, bytes, at);
        }
    }
    (Halt::End(cell), cell.row())
}

/// The end and the tag of the token at `start` of a complete text, if the table can tell. It moves `entry` on.
/// This is for texts too short to pay for vectors and batches.
#[inline(always)]
pub(crate) fn one_token(table: &Table, bytes: &[u8], start: usize, entry: &mut Entry) -> Option<(usize, Tag)> {
    let mut cell = table.start(*entry).next(*bytes.get(start)?);
    let mut at = start + 1;
    let code = loop {
        let Some(&byte) = bytes.get(at) else { break table.code_at_end(cell.row())? };
        let next = cell.next(byte);
        if next.code() != Code::NONE {
            break next.code();
        }
        cell = next;
        at += 1;
    };
    if table.is_plain(code) {
        return Some((at, code.byte().into()));
    }
    if code >= table.first_stop() {
        return None;
    }
    table.follow(code, entry);
    Some((at, table.tag(code, cell.row())))
}
