//! From a grammar to a lexer.

mod meanings;
mod program;
