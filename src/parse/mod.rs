//! Tokens as the input of a nom parser, with errors that point into the source.
//!
//! ```
//! use nom::{Parser, multi::separated_list1};
//! use nomlex::parse::{Source, kind};
//!
//! let lexer = nomlex::Registry::new().grammar("json")?.build()?;
//! let source = Source::new(lexer.tokenize("1, 2 ]"));
//! let error = source.parse(separated_list1(kind("comma"), kind("number"))).unwrap_err();
//! assert_eq!(error.message(), "expected comma or end of input, found `]`");
//! # Ok::<(), nomlex::GrammarError>(())
//! ```
//!
//! The tokens are not copied, and a branch that fails allocates nothing. What combinators collect, a decoded
//! value and the report of an error do.

mod error;
mod expected;
mod input;
mod negation;
mod parsers;
mod run;
mod source;
pub mod typed;
mod wrappers;

pub use error::{Error, PResult};
pub use input::{Input, Significant};
pub use parsers::{end, kind, label, ranged, recover, satisfy, skip_until, text, text_ignore_case};
pub use source::Source;
