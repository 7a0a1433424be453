//! Passes turn a stream of tokens into another. Add them with [`Grammar::pass`](crate::Grammar::pass).
//!
//! They run in the order added, in lists, iterators and streams alike, and never lose text.

mod pipeline;
mod settings;
mod step;

pub use indentation::Indentation;
pub use step::Pass;

pub(crate) use json_structure::JsonKind;
pub(crate) use pipeline::Pipeline;
pub(crate) use settings::{FileKey, Settings};
pub(crate) use step::{Binding, Bound};

mod attach;
mod indentation;
pub(crate) mod json_structure;
mod merge;
mod trim;

/// How grammar files name the passes.
pub(crate) const FILE_KEYS: &[FileKey] =
    &[merge::KEY, attach::APPEND_KEY, attach::PREPEND_KEY, trim::KEY, indentation::KEY, json_structure::KEY];
