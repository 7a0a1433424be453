//! A stack that grows.

use alloc::vec::Vec;

use crate::stack::Stack;

impl<T> Stack<T> for Vec<T> {
    #[inline]
    fn try_push(&mut self, item: T) -> bool {
        self.push(item);
        true
    }

    #[inline]
    fn truncate(&mut self, length: usize) {
        Vec::truncate(self, length);
    }
}
