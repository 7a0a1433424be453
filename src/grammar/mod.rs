//! Rules, modes and grammars: composed, and split into a spec and its functions.

mod check;
mod claiming;
mod claims;
mod compose;
mod condition;
mod definition;
mod error;
mod here_document;
mod keywords;
mod limits;
mod mode;
mod read_on;
mod rule;
mod rule_modes;
mod spec;
mod terminator;

pub use check::Check;
pub use definition::Grammar;
pub use error::GrammarError;
pub use here_document::HereDocument;
pub use limits::Limits;
pub use mode::{Matching, Mode};
pub use rule::Rule;
pub use terminator::Terminator;

pub(crate) use check::FragmentInClass;
pub(crate) use claims::{Claims, Signs};
pub(crate) use condition::Condition;
pub(crate) use keywords::{Keyword, Refinement};
pub(crate) use mode::MAIN;
pub(crate) use nomlex_compiler::spec::{MOST_MISTAKES, MOST_RULES};
pub(crate) use nomlex_runtime::state::effect::{ModeChange, Pushed};
pub(crate) use spec::{RuleParts, Split};
