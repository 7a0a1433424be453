//! Scans a name that may be a keyword. Which it is cannot be predicted, so it is looked up, and no branch depends on a letter.

use crate::fixed::skip::Bytes;
use crate::fixed::table::{ENDED, Table};

/// The bytes of the longest keyword that a hash can hold.
pub const LONGEST_HASHED: usize = 15;

/// For each length, the bits of so many bytes.
static MASKS: [u128; 17] = {
    let mut masks = [u128::MAX; 17];
    let mut length = 0;
    while length < 16 {
        masks[length] = (1 << (8 * length)) - 1;
        length += 1;
    }
    masks
};

/// As [`Table::follow`], for a name of which each byte in `letters` is part. So the loop need not wait for the table.
#[inline(always)]
pub fn follow_name<T: Table>(bytes: &[u8], mut at: usize, mut state: u16, letters: Bytes) -> (usize, u16) {
    while let Some(&byte) = bytes.get(at) {
        if !letters.contains(byte) {
            break;
        }
        state = T::cell(state, T::LOW_CLASSES[usize::from(byte)].into());
        at += 1;
    }
    after_letters::<T>(bytes, at, state)
}

#[inline(always)]
fn after_letters<T: Table>(bytes: &[u8], at: usize, state: u16) -> (usize, u16) {
    let cell = T::cell(state, T::class_at(bytes, at).0);
    if cell >= ENDED { (at, cell) } else { T::follow(bytes, at, state) }
}

/// The state that each keyword leads to, by a perfect hash of its bytes.
pub struct Keywords {
    pub letters: Bytes,
    /// The bits that make no difference in a key.
    pub fold: u128,
    pub factor: u64,
    /// The state of any other name.
    pub name: u16,
    /// For each hash, an index into `entries`. Their number is a power of two.
    pub slots: &'static [u16],
    /// The key and the state of each keyword.
    pub entries: &'static [(u128, u16)],
}

impl Keywords {
    /// As [`follow_name`], for letters from `start` to `end`. The first of them leads to the state `first`.
    #[inline(always)]
    pub fn follow<T: Table>(&self, bytes: &[u8], start: usize, end: usize, first: impl Fn() -> u16) -> (usize, u16) {
        let Some(&sixteen) = bytes.get(start..).and_then(<[u8]>::first_chunk) else {
            return follow_name::<T>(bytes, start + 1, first(), self.letters);
        };
        let key = (u128::from_le_bytes(sixteen) | self.fold) & MASKS[(end - start).min(16)];
        let slot = self.slots.get(hash(key, self.factor, self.slots.len()));
        let &(known, state) = slot.and_then(|&slot| self.entries.get(usize::from(slot))).unwrap_or(&(0, 0));
        // With a call in each arm, the state of a name is a constant.
        if known == key { after_letters::<T>(bytes, end, state) } else { after_letters::<T>(bytes, end, self.name) }
    }
}

/// The slot of `key` among so many `slots`.
#[inline(always)]
pub fn hash(key: u128, factor: u64, slots: usize) -> usize {
    let mixed = (key as u64).wrapping_add(((key >> 64) as u64).rotate_left(29));
    (mixed.wrapping_mul(factor) >> (64 - slots.trailing_zeros())) as usize
}
