//! The scanner for long tokens: one chain of table look-ups, which skips through loops.

use super::kernel::{Kernel, Portable};
use crate::lexer::automaton::Table;
use crate::token::Raw;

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

/// The token at `start` of a complete text, if the table can tell. It may switch `mode`.
/// This is for texts too short to pay for vectors and batches.
#[inline(always)]
pub(crate) fn one_token(table: &Table, bytes: &[u8], start: usize, mode: &mut u16) -> Option<Raw> {
    let mut entry = Portable.next(table, u32::from(*mode) << 8, *bytes.get(start)?);
    let mut at = start + 1;
    let code = loop {
        let Some(&byte) = bytes.get(at) else { break Some(table.code_at_end(entry)).filter(|&code| code != 0)? };
        let next = Portable.next(table, entry, byte);
        if next as u8 != 0 {
            break next as u8;
        }
        (entry, at) = (next, at + 1);
    };
    if code >= table.special {
        return None;
    }
    // As a branch, this lets the processor start on the next token without waiting for the look-up.
    if table.switches {
        *mode = table.resumes(code).unwrap_or(*mode);
    }
    Some(Raw::new(at, code.into()))
}
