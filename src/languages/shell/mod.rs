//! Finds the end of a shell word, as bash does, and its value.
//!
//! A word may hold whole commands, so that takes a little of a parser. [`words`] has what the grammar names. They leave what
//! nests to [`nesting`], which keeps a [`stack`] and reads [`commands`] on it. [`quotes`] has the parts that hold no others.

mod commands;
mod nesting;
mod quotes;
mod stack;
mod words;

pub(super) use words::{arithmetic, assignment, regex, value, word};
