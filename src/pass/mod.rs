//! Passes turn a stream of tokens into another. Add them with [`Grammar::pass`](crate::Grammar::pass).
//!
//! They run in the order added, in lists, iterators, streams and documents alike, and never lose text.
//! [`Pass::new`] makes one of your own, as the built-in ones are made.

mod definition;
mod padding;
mod pipeline;
mod settings;
mod setup;
mod sort;
mod sweep;

pub use definition::Pass;
pub use indentation::Indentation;
pub use setup::{Setup, Texts};
pub use sort::{Sort, Sorts, Turn};
pub use sweep::Step;

pub(crate) use json_structure::JsonKind;
pub(crate) use padding::Paddings;
pub(crate) use pipeline::{BoundPasses, Pipeline};
pub(crate) use settings::{FileKey, Settings};
pub(crate) use setup::Binding;

mod attach;
mod indentation;
pub(crate) mod json_structure;
mod merge;
pub(crate) mod steps;
mod trim;

/// How grammar files name the passes.
pub(crate) const FILE_KEYS: &[FileKey] =
    &[merge::KEY, attach::APPEND_KEY, attach::PREPEND_KEY, trim::KEY, indentation::KEY, json_structure::KEY];
