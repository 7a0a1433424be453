//! The kernel for any processor. Its loops have shapes that the compiler turns into whatever vectors there are.

use super::interface::{Kernel, SLACK};
use crate::lexer::table::Code;
use crate::lexer::table::{ByteSet, Cell};

#[derive(Clone, Copy)]
pub(in crate::lexer::scan) struct Portable;

impl Kernel for Portable {
    /// The look-ups do not wait for each other, as each is in the same row.
    #[inline(always)]
    fn skip(self, cell: Cell, _: &ByteSet, bytes: &[u8], mut at: usize) -> usize {
        while let Some(group) = bytes[at..].first_chunk::<8>() {
            if let Some(index) = group.iter().position(|&byte| !cell.stays_on(byte)) {
                return at + index;
            }
            at += group.len();
        }
        at + bytes[at..].iter().take_while(|&&byte| cell.stays_on(byte)).count()
    }

    #[inline(always)]
    fn marks(self, codes: &[u8; SLACK], least: Code) -> (u64, u64) {
        let has_any = codes.iter().fold(0, |most, &code| most.max(code)) >= least.byte();
        (bits_from(codes, 1), if has_any { bits_from(codes, least.byte()) } else { 0 })
    }
}

/// A bit for each of `codes` that is `least` or more.
#[inline(always)]
fn bits_from(codes: &[u8; SLACK], least: u8) -> u64 {
    let flags: [u8; SLACK] = std::array::from_fn(|index| u8::from(codes[index] >= least));
    // The product has the flag of each byte in its top byte.
    let gather = |flags: &[u8; 8]| u64::from_le_bytes(*flags).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().rev().fold(0, |bits, flags| bits << 8 | gather(flags))
}
