//! The inner loops that a processor can do better, and their safe, portable twins.

use crate::lexer::automaton::{ByteSet, ROW, Table};
use crate::token::Raw;

/// Codes that may be read, though not used, after those of a lane.
pub(super) const SLACK: usize = 32;

pub(super) const LANES: usize = 8;

/// Bytes that a lane covers at most. Not a power of two, so that the lanes use different cache sets.
pub(super) const STRIDE: usize = 2048 + 64;

/// The bytes of each lane, and later their codes.
pub(super) type Stretches = [u8; LANES * STRIDE + SLACK];

pub(super) trait Kernel: Copy {
    /// The entry that follows `entry`, which is a start or an entry of `table`, on `byte`.
    fn next(self, table: &Table, entry: u32, byte: u8) -> u32;

    /// Replaces the first `length` bytes of each lane, which starts in its mode, by their codes.
    fn encode(self, table: &Table, modes: [u16; LANES], stretches: &mut Stretches, length: usize);

    /// The offset from `at` on of the first byte that is not in `set`, or of the end. It may stop sooner.
    fn skip(self, set: &ByteSet, bytes: &[u8], at: usize) -> usize;

    /// Pushes a token for each code but 0 among the first `length` of `codes`, up to the first that
    /// is `special` or more, and returns the index at which it stopped. The first code is for the
    /// offset `base`. [`SLACK`] more codes must follow the `length`.
    fn extract(self, codes: &[u8], length: usize, base: usize, special: u8, out: &mut Vec<Raw>) -> usize;
}

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Kernel for Portable {
    #[inline(always)]
    fn next(self, table: &Table, entry: u32, byte: u8) -> u32 {
        table.entries()[(entry & ROW | u32::from(byte)) as usize]
    }

    #[inline(always)]
    fn encode(self, table: &Table, modes: [u16; LANES], stretches: &mut Stretches, length: usize) {
        let mut entries = modes.map(|mode| table.start(mode));
        for at in 0..length.min(STRIDE) {
            for (lane, entry) in entries.iter_mut().enumerate() {
                let byte = &mut stretches[lane * STRIDE + at];
                *entry = self.next(table, *entry, *byte);
                *byte = *entry as u8;
            }
        }
    }

    #[inline(always)]
    fn skip(self, set: &ByteSet, bytes: &[u8], at: usize) -> usize {
        at + bytes[at..].iter().take_while(|&&byte| set.contains(byte)).count()
    }

    #[inline(always)]
    fn extract(self, codes: &[u8], length: usize, base: usize, special: u8, out: &mut Vec<Raw>) -> usize {
        let length = codes[..length].iter().position(|&code| code >= special).unwrap_or(length);
        let mut next = out.len();
        out.resize(next + length, Raw::new(0, 0));
        // Every code is written, and only a token moves the place on, so there is no branch to mispredict.
        for (end, &code) in (base..).zip(&codes[..length]) {
            out[next] = Raw::new(end, code.into());
            next += usize::from(code != 0);
        }
        out.truncate(next);
        length
    }
}
