//! Typed tokens: an enum whose variants carry their payloads.

mod error;
mod lex;
mod payload;

pub use error::LexError;
pub use lex::{Lex, LexerCell, TypedTokens};
pub use payload::{Converted, FromToken};

pub(crate) use lex::convert;
