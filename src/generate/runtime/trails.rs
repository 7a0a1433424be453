//! Keeps longest match linear, in fixed memory.
//!
//! With the rules `(ab)+c` and `[ab]`, each token of `ababab…` would look to the end of the text. So a walk that went far
//! in vain leaves its state behind. That state is moved along beside every later walk, and one that is in it at the same
//! place stops there, as it would find the same.
//!
//! Invariant: a state that is moved on from `at` meets no match of any use after `from`.

use super::fast::cell;
use super::shapes::{ENDED, UNKNOWN};
use super::tables::STATE_WORDS;
use super::text::class_at;

/// The state after a cell, or 0 if no rule can go on.
#[inline(always)]
pub fn next_state(cell: u16) -> u16 {
    if cell & ENDED == 0 { cell & !UNKNOWN } else { 0 }
}

#[derive(Clone, Copy)]
pub struct Trails {
    states: [u32; STATE_WORDS],
    pub at: usize,
    pub from: usize,
    /// No walk that has left a trail went further.
    pub horizon: usize,
}

impl Trails {
    pub const EMPTY: Trails = Trails { states: [0; STATE_WORDS], at: 0, from: 0, horizon: 0 };

    pub fn has(&self, state: u16) -> bool {
        self.states.get(usize::from(state / 32)).is_some_and(|word| word >> (state % 32) & 1 == 1)
    }

    pub fn add(&mut self, state: u16) {
        if let Some(word) = self.states.get_mut(usize::from(state / 32)).filter(|_| state != 0) {
            *word |= 1 << (state % 32);
        }
    }

    /// Moves past a character of `class`, with the states that are `kept`.
    #[inline(never)]
    pub fn step(&mut self, (class, length): (usize, usize), kept: fn(u16, usize) -> bool) {
        for (index, mut word) in (0u16..).zip(core::mem::replace(&mut self.states, [0; STATE_WORDS])) {
            while word != 0 {
                let state = 32 * index + word.trailing_zeros() as u16;
                if kept(state, class) {
                    self.add(next_state(cell(state, class)));
                }
                word &= word - 1;
            }
        }
        self.at += length;
    }

    /// Moves on to `start`, unless it is past that.
    pub fn reach(&mut self, bytes: &[u8], start: usize, kept: fn(u16, usize) -> bool) {
        if self.horizon <= start {
            *self = Trails { at: start, ..Trails::EMPTY };
        }
        while self.at < start {
            self.step(class_at(bytes, self.at), kept);
        }
    }
}
