//! The loops of the scan that never goes back, and its way through the table for all that has no code of its own.

use super::shapes::{ENDED, Found, UNKNOWN};
use super::tables::{CELLS, ENDINGS, LOW_CLASSES, SETS, SORTS, WIDTH};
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
    let &(tag, spelling) = ENDINGS.get(index)?;
    Some(Found { end, tag, spelling, sort: *SORTS.get(usize::from(tag))? })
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
    match cell(state, class_at(bytes, at).0).checked_sub(ENDED) {
        Some(index) => ended(index.into(), at),
        None => by_table(bytes, at, state),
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
