//! Passes turn a stream of tokens into another. Add them with [`Grammar::pass`](crate::Grammar::pass).
//!
//! They run in the order added, in lists, iterators, streams and documents alike, and never lose text.
//! [`Pass::new`] makes one of your own, as the built-in ones are made.

mod definition;
mod indentation;
pub(crate) mod json_structure;
mod pipeline;
mod rewriting;
mod settings;
mod setup;
mod simple;
mod sort;
mod sweep;

pub use definition::Pass;
pub use indentation::Indentation;
pub use setup::{Setup, Texts};
pub use sort::{Sort, Sorts, Turn};
pub use sweep::Step;

pub(crate) use json_structure::JsonKind;
pub(crate) use pipeline::{BoundPasses, Pipeline};
pub(crate) use settings::{FileKey, Settings};

/// How grammar files name the passes.
pub(crate) const FILE_KEYS: &[FileKey] = &[
    simple::MERGE_KEY,
    simple::APPEND_KEY,
    simple::PREPEND_KEY,
    simple::TRIM_KEY,
    indentation::KEY,
    json_structure::KEY,
];
