//! The engine, in the order in which data goes through it.
//!
//! | Folder | Job |
//! |---|---|
//! | [`table`] | the compiler's automaton over bytes, for all that needs no more than a look-up |
//! | [`compiled`] | a grammar as the engine runs it: the compiled spec, its functions and that table |
//! | [`scan`] | finding the tokens of the text at hand |
//! | [`drive`] | the ways to ask for tokens: all at once, lazily, on threads, from a stream |
//! | [`build`] | from a grammar to a lexer |

mod build;
mod compiled;
mod drive;
mod scan;
pub(crate) mod table;

pub use drive::{Lexer, Reader, State, SteerError, Stream, Tokens};

pub(crate) use compiled::Program;
pub(crate) use drive::{Checkpoint, SectionRun, Shortfall};
#[cfg(test)]
pub(crate) use scan::{Engine, KernelChoice};
pub(crate) use scan::{Job, Place, ScanState, Scanner};
