//! What each built-in pass does to a token.
//!
//! Generated lexers hold these files as they are. So they use `core` alone, in edition 2021, and take all else from
//! this module, for which `generate/runtime/stages.rs` stands in there.

pub mod attach;
pub mod indent;
pub mod json;
pub mod merge;
pub mod trim;

use super::{Sort, Step, Texts, Turn};
use crate::token::Tag;

/// A fact about each tag.
type List<T> = Vec<T>;

/// One that never runs out of room.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Stack<T>(Vec<T>);

impl<T: Copy> Stack<T> {
    /// The error is the sort of a marker that says that there is no room.
    fn push(&mut self, item: T) -> Result<(), Sort> {
        self.0.push(item);
        Ok(())
    }

    fn pop(&mut self) -> Option<T> {
        self.0.pop()
    }

    fn items(&self) -> &[T] {
        &self.0
    }
}
