//! The twin that the other kernels are tested against.

use super::interface::{Kernel, SLACK};
use crate::lexer::table::Code;
use crate::lexer::table::{ByteSet, Cell};
use crate::token::Raw;

#[derive(Clone, Copy)]
pub(in crate::lexer::scan) struct Naive;

impl Kernel for Naive {
    fn next(self, cell: Cell<'_>, byte: u8) -> Cell<'_> {
        cell.next_checked(byte)
    }

    fn skip(self, _: Cell, set: &ByteSet, bytes: &[u8], at: usize) -> usize {
        at + bytes[at..].iter().take_while(|&&byte| set.contains(byte)).count()
    }

    fn marks(self, codes: &[u8; SLACK], least: Code) -> (u64, u64) {
        let from = |least: u8| codes.iter().rev().fold(0, |bits, &code| bits << 1 | u64::from(code >= least));
        (from(1), from(least.byte()))
    }

    fn push_marked(self, codes: &[u8; SLACK], ends: u64, base: usize, out: &mut Vec<Raw>) {
        out.extend(
            (0..SLACK).filter(|index| ends >> index & 1 == 1).map(|index| Raw::new(base + index, codes[index].into())),
        );
    }
}
