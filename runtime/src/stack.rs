//! A stack whose room is up to whoever runs the lexer.

use core::ops::{Deref, DerefMut};

/// Its items, from the bottom up, are a slice.
pub trait Stack<T>: Default + DerefMut<Target = [T]> {
    /// Returns whether there was room.
    #[must_use]
    fn try_push(&mut self, item: T) -> bool;

    /// Keeps at most the first `length` items.
    fn truncate(&mut self, length: usize);

    /// Drops the top item, if there is one.
    #[inline]
    fn drop_last(&mut self) {
        self.truncate(self.len().saturating_sub(1));
    }
}

/// A stack with room for `N` items, and no heap.
#[derive(Clone)]
pub struct FixedStack<T, const N: usize> {
    items: [T; N],
    length: usize,
}

impl<T: Copy + Default, const N: usize> Default for FixedStack<T, N> {
    #[inline(always)]
    fn default() -> Self {
        FixedStack { items: [T::default(); N], length: 0 }
    }
}

impl<T: Copy + Default, const N: usize> Stack<T> for FixedStack<T, N> {
    #[inline(always)]
    fn try_push(&mut self, item: T) -> bool {
        let Some(slot) = self.items.get_mut(self.length) else { return false };
        *slot = item;
        self.length += 1;
        true
    }

    #[inline(always)]
    fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
    }
}

impl<T, const N: usize> Deref for FixedStack<T, N> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.items[..self.length.min(N)]
    }
}

impl<T, const N: usize> DerefMut for FixedStack<T, N> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items[..self.length.min(N)]
    }
}
