//! The loops that pass over the bytes on which a state stays.
//!
//! The tests on eight bytes set the high bit of each byte for which they hold. After the first such byte they may be wrong.

const ONES: u64 = u64::from_le_bytes([1; 8]);
const HIGH_BITS: u64 = 0x80 * ONES;

/// A set of bytes. Eight sets share a table, in which each has one bit.
#[derive(Clone, Copy)]
pub struct Bytes {
    pub table: &'static [u8; 256],
    pub bit: u8,
}

impl Bytes {
    #[inline(always)]
    pub fn contains(self, byte: u8) -> bool {
        self.table[usize::from(byte)] & self.bit != 0
    }

    /// The end of its members from `at` on.
    #[inline(always)]
    pub fn skip(self, bytes: &[u8], mut at: usize) -> usize {
        while bytes.get(at).is_some_and(|&byte| self.contains(byte)) {
            at += 1;
        }
        at
    }

    /// The same eight bytes at a time. `is_no_member` is a test on eight bytes.
    #[inline(always)]
    pub fn skip_far(self, bytes: &[u8], mut at: usize, is_no_member: impl Fn(u64) -> u64) -> usize {
        while let Some(&eight) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
            let ends = is_no_member(u64::from_le_bytes(eight)) & HIGH_BITS;
            if ends != 0 {
                return at + ends.trailing_zeros() as usize / 8;
            }
            at += 8;
        }
        self.skip(bytes, at)
    }

    /// The same for a set that has the space, and little else.
    #[inline(always)]
    pub fn skip_blanks(self, bytes: &[u8], mut at: usize) -> usize {
        while bytes.get(at).is_some_and(|&byte| self.contains(byte)) {
            at = self.skip_far(bytes, at + 1, |eight| outside(eight, b' ', b' '));
        }
        at
    }
}

#[inline(always)]
pub fn below(eight: u64, limit: u8) -> u64 {
    eight.wrapping_sub(u64::from(limit) * ONES) & !eight
}

#[inline(always)]
pub fn equal(eight: u64, byte: u8) -> u64 {
    below(eight ^ (u64::from(byte) * ONES), 1)
}

/// The range is in ASCII.
#[inline(always)]
pub fn outside(eight: u64, low: u8, high: u8) -> u64 {
    eight | eight.wrapping_sub(u64::from(low) * ONES) | eight.wrapping_add(u64::from(0x7f - high) * ONES)
}

/// The range is in ASCII. This test is right for every byte, so that several can be joined and negated.
#[inline(always)]
pub fn within(eight: u64, low: u8, high: u8) -> u64 {
    let seven = eight & !HIGH_BITS;
    (seven + u64::from(0x80 - low) * ONES) & !(seven + u64::from(0x7f - high) * ONES) & !eight
}

/// Holds for the ASCII letters, and is right for every byte.
#[inline(always)]
pub fn letters(eight: u64) -> u64 {
    within(eight | (0x20 * ONES), b'a', b'z')
}
