//! The scanner for long tokens: one chain of table look-ups, which skips through loops.

use super::kernel::Kernel;
use crate::lexer::automaton::Table;
use crate::token::{Raw, Tag};

/// Why a run ended before its goal.
pub(super) enum Stop {
    /// This special code stands at this offset.
    Special(u8, usize),
    /// The text ended after this entry.
    End(u32),
}

/// Pushes tokens from `start` on, where the table is at `entry`, until one ends at `until` or later.
#[inline(always)]
pub(super) fn run(
    kernel: impl Kernel,
    table: &Table,
    bytes: &[u8],
    start: usize,
    mut entry: u32,
    until: usize,
    out: &mut Vec<Raw>,
) -> Option<Stop> {
    let mut at = start;
    while let Some(&byte) = bytes.get(at) {
        entry = kernel.next(table, entry, byte);
        let code = entry as u8;
        if code != 0 {
            if code >= table.special {
                return Some(Stop::Special(code, at));
            }
            out.push(Raw::new(at, code.into()));
            if at >= until {
                return None;
            }
        }
        at += 1;
        if let Some(set) = table.loop_of(entry) {
            at = kernel.skip(set, bytes, at);
        }
    }
    Some(Stop::End(entry))
}

/// The end and the tag of the token at `start` of a complete text, if the table can tell. It may switch `mode`.
/// This is for texts too short to pay for vectors and batches.
#[inline(always)]
pub(crate) fn one_token(table: &Table, bytes: &[u8], start: usize, mode: &mut u16) -> Option<(usize, Tag)> {
    let entries = table.entries();
    // Within a token no entry has a code, so each is just the offset of its row.
    let mut row = *entries.get((usize::from(*mode) << 8) + usize::from(*bytes.get(start)?))?;
    let mut at = start + 1;
    let code = loop {
        let Some(&byte) = bytes.get(at) else { break Some(table.code_at_end(row)).filter(|&code| code != 0)? };
        row = *entries.get(row as usize + usize::from(byte))?;
        if row as u8 != 0 {
            break row as u8;
        }
        at += 1;
    };
    // Each token then starts from a branch, so the processor need not wait for the one before it.
    if code >= table.plain {
        *mode = table.resumes(code).filter(|_| code < table.special)?;
    }
    Some((at, code.into()))
}
