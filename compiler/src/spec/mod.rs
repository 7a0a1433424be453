//! A grammar as plain data, and its checks.
//!
//! A spec has no closure and no trait object, so it can be compared, hashed and printed. A user's parser, test, decoder or pass is
//! only a place in it, and whoever runs the spec holds the function for that place.

mod check;
mod grammar;
mod keywords;
mod mistake;
mod pass;
mod rule;

pub use check::{MOST_MISTAKES, MOST_RULES};
pub use grammar::{Bounds, ModeSpec, Spec};
pub use keywords::{fold_keyword, keyword_cases};
pub use mistake::{Help, Mistake, Site};
pub use pass::{IndentationSpec, JsonKinds, PassSpec};
pub use rule::{ConditionSpec, HereDocumentSpec, KindId, PatternSpec, RefinementSpec, RuleSpec, TerminatorSpec};
