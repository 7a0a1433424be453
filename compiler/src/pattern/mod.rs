//! What a rule matches, as plain data.
//!
//! A [`Pattern`] has a [`Form`], which is the regexes that the automaton runs for it. If those are not all there is to it, it also
//! has a [`Shape`], which names a block of the runtime.

mod char_set;
mod form;
pub mod hir;
mod marker;
mod shape;
mod syntax;
mod template;

pub use char_set::CharSet;
pub use form::{Branch, Ending, Form};
pub use marker::Marker;
pub use shape::{Parser, Pattern, Shape, UNCLOSED_PAIR};
pub use syntax::{RegexMistake, parse_regex};
pub use template::{Piece, Template};
