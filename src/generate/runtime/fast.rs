//! The loops of the scan that never goes back, and its way through the table for all that has no code of its own.

use super::shapes::{ENDED, Found, UNKNOWN};
use super::tables::{CELLS, ENDINGS, LOW_CLASSES, SETS, WIDTH};
use super::text::class_at;

const ONES: u64 = u64::from_le_bytes([1; 8]);
const HIGH_BITS: u64 = 0x80 * ONES;

#[inline(always)]
pub fn cell(state: u16, class: usize) -> u16 {
    CELLS.get(usize::from(state) * WIDTH + class).copied().unwrap_or(UNKNOWN)
}

/// The token with this index among the endings.
#[inline(always)]
pub fn ended(index: usize, end: usize) -> Option<Found> {
    let &(tag, spelling, sort) = ENDINGS.get(index)?;
    Some(Found { end, tag, spelling: spelling.into(), sort })
}

/// The rest of the token, which is in `state` at `at`.
#[inline(always)]
pub fn by_table(bytes: &[u8], at: usize, state: u16) -> Option<Found> {
    let (end, last) = follow(bytes, at, state);
    ended(usize::from(last - ENDED), end)
}

#[inline(never)]
fn follow(bytes: &[u8], mut at: usize, mut state: u16) -> (usize, u16) {
    loop {
        let (class, length) = class_at(bytes, at);
        let next = cell(state, class);
        if next >= ENDED {
            return (at, next);
        }
        (at, state) = (at + length, next);
    }
}

/// The same for a name that may be a keyword, of which each byte in `set` is part. So the loop need not wait for the table.
#[inline(always)]
pub fn by_word(bytes: &[u8], mut at: usize, mut state: u16, set: usize) -> Option<Found> {
    while let Some(&byte) = bytes.get(at).filter(|&&byte| is_in(set, byte)) {
        (at, state) = (at + 1, cell(state, LOW_CLASSES[usize::from(byte)].into()));
    }
    after_word(bytes, at, state)
}

/// The state that each keyword leads to, by a perfect hash of its bytes.
pub struct Words {
    /// The bits that make no difference.
    pub fold: u128,
    pub factor: u64,
    /// The state of any other word.
    pub name: u16,
    pub slots: &'static [u16],
    pub entries: &'static [(u128, u16)],
}

impl Words {
    /// For the keyword that is the first `length` of `bytes`.
    #[inline(always)]
    fn state_of(&self, bytes: [u8; 16], length: usize) -> Option<u16> {
        let key = (u128::from_le_bytes(bytes) | self.fold) & MASKS[length.min(16)];
        let hash = (key as u64).wrapping_add(((key >> 64) as u64).rotate_left(29)).wrapping_mul(self.factor);
        let slot = self.slots.get((hash >> (64 - self.slots.len().trailing_zeros())) as usize);
        let &(known, state) = slot.and_then(|&slot| self.entries.get(usize::from(slot))).unwrap_or(&(0, 0));
        (known == key).then_some(state)
    }
}

static MASKS: [u128; 17] = {
    let (mut masks, mut length) = ([u128::MAX; 17], 0);
    while length < 16 {
        masks[length] = (1 << (8 * length)) - 1;
        length += 1;
    }
    masks
};

/// As [`by_word`], for the word from `start` to `end`, whose first byte leads to `first`.
#[inline(always)]
pub fn by_hash(
    bytes: &[u8],
    (start, end): (usize, usize),
    first: impl Fn() -> u16,
    set: usize,
    words: &Words,
) -> Option<Found> {
    let Some(&sixteen) = bytes.get(start..).and_then(<[u8]>::first_chunk) else {
        return by_word(bytes, start + 1, first(), set);
    };
    match words.state_of(sixteen, end - start) {
        Some(state) => after_word(bytes, end, state),
        None => after_word(bytes, end, words.name),
    }
}

#[inline(always)]
fn after_word(bytes: &[u8], at: usize, state: u16) -> Option<Found> {
    match cell(state, class_at(bytes, at).0) {
        last @ ENDED.. => ended(usize::from(last - ENDED), at),
        _ => by_table(bytes, at, state),
    }
}

#[inline(always)]
fn is_in(set: usize, byte: u8) -> bool {
    SETS[set / 8][usize::from(byte)] & (1 << (set % 8)) != 0
}

/// The end of the bytes in `set` from `at` on.
#[inline(always)]
pub fn skip(bytes: &[u8], mut at: usize, set: usize) -> usize {
    while bytes.get(at).is_some_and(|&byte| is_in(set, byte)) {
        at += 1;
    }
    at
}

/// The same eight bytes at a time. The first high bit that `ends` sets is that of the first byte that is not in the set.
#[inline(always)]
pub fn skip_far(bytes: &[u8], mut at: usize, set: usize, ends: impl Fn(u64) -> u64) -> usize {
    while let Some(&eight) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        match ends(u64::from_le_bytes(eight)) & HIGH_BITS {
            0 => at += 8,
            bits => return at + bits.trailing_zeros() as usize / 8,
        }
    }
    skip(bytes, at, set)
}

/// The same for a set that is mostly spaces.
#[inline(always)]
pub fn skip_blanks(bytes: &[u8], mut at: usize, set: usize) -> usize {
    while bytes.get(at).is_some_and(|&byte| is_in(set, byte)) {
        at = skip_far(bytes, at + 1, set, |eight| outside(eight, b' ', b' '));
    }
    at
}

#[inline(always)]
pub fn below(eight: u64, limit: u8) -> u64 {
    eight.wrapping_sub(u64::from(limit) * ONES) & !eight
}

#[inline(always)]
pub fn equal(eight: u64, byte: u8) -> u64 {
    below(eight ^ (u64::from(byte) * ONES), 1)
}

#[inline(always)]
pub fn outside(eight: u64, low: u8, high: u8) -> u64 {
    eight | eight.wrapping_sub(u64::from(low) * ONES) | eight.wrapping_add(u64::from(0x7f - high) * ONES)
}

/// Exact in every byte, so that several can be joined. The range is in ASCII.
#[inline(always)]
pub fn within(eight: u64, low: u8, high: u8) -> u64 {
    let seven = eight & !HIGH_BITS;
    (seven + u64::from(0x80 - low) * ONES) & !(seven + u64::from(0x7f - high) * ONES) & !eight
}
