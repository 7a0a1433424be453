//! Typed tokens: an enum whose variants carry their payloads.

mod cell;
mod emit;
mod error;
mod lex;
mod payload;

pub use cell::LexerCell;
pub use emit::{Emit, Filter, Skip};
pub use error::LexError;
pub use lex::{Lex, TypedTokens};
pub use payload::{Converted, FromToken};

pub(crate) use lex::convert;
