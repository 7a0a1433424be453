//! From a grammar to a lexer.

mod modes;
mod program;
mod rule;
mod suspects;
mod table;
