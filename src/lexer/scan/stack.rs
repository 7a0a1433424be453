//! The engine's stack for the runtime, which allocates only once it is deep.

use std::ops::{Deref, DerefMut};

use nomlex_runtime::stack::Stack;
use smallvec::{Array, SmallVec};

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct SmallStack<T, const N: usize>(pub SmallVec<[T; N]>)
where
    [T; N]: Array<Item = T>;

impl<T: Copy, const N: usize> Clone for SmallStack<T, N>
where
    [T; N]: Array<Item = T>,
{
    #[inline]
    fn clone(&self) -> Self {
        SmallStack(SmallVec::from_slice(&self.0))
    }
}

impl<T, const N: usize> Default for SmallStack<T, N>
where
    [T; N]: Array<Item = T>,
{
    #[inline(always)]
    fn default() -> Self {
        SmallStack(SmallVec::new())
    }
}

impl<T, const N: usize> Stack<T> for SmallStack<T, N>
where
    [T; N]: Array<Item = T>,
{
    #[inline(always)]
    fn try_push(&mut self, item: T) -> bool {
        self.0.push(item);
        true
    }

    #[inline(always)]
    fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }
}

impl<T, const N: usize> Deref for SmallStack<T, N>
where
    [T; N]: Array<Item = T>,
{
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T, const N: usize> DerefMut for SmallStack<T, N>
where
    [T; N]: Array<Item = T>,
{
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}
