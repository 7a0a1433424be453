//! What each built-in pass does to a token.
//!
//! A pass has its facts about each tag in a list of the type `L`, which is a vector in the engine and a `static` slice elsewhere.

pub mod attach;
pub mod indent;
pub mod json;
pub mod merge;
pub mod rewriter;
pub mod trim;
