//! x

pub mod complete;
mod grammar;
mod languages;
mod lexer;
pub mod lint;
pub mod parse;
pub mod pass;
pub mod pattern;
#[cfg(test)]
mod properties;
mod registry;
pub mod snapshot;
mod source;
mod token;
pub mod tokenizers;
mod walker;

pub use grammar::{Grammar, GrammarError, Limits, Matching, Mode, Rule};
pub use lexer::{Lexer, Reader, State, SteerError, Stream, Tokens};
/// The version of nom that the blocks are written with.
pub use nom;
pub use registry::{GrammarInfo, Registry};
pub use source::{Diagnostic, Encoding, LineIndex, Position, ReadError, Span, UnknownEncoding, printable};
pub use token::{Cancel, Cancellable, Cursor, Highlight, Iter, Token, TokenKind, TokenList, Value, trim};
pub use walker::Walker;
