//! Rules, modes and grammars: plain data, composed and validated.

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
mod mode_change;
mod read_on;
mod rule;
mod rule_modes;
mod terminator;
mod validate;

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
pub(crate) use error::MOST_MISTAKES;
pub(crate) use keywords::{Keyword, Refinement, fold_keyword, keyword_cases};
pub(crate) use mode::MAIN;
pub(crate) use mode_change::{ModeChange, Pushed};
pub(crate) use validate::MOST_RULES;
