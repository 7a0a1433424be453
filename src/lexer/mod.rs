//! The lexer, in the order in which data goes through it.
//!
//! | Folder | Job |
//! |---|---|
//! | [`automaton`] | all rules as one automaton over classes of characters |
//! | [`table`] | that automaton over bytes, for all that needs no more than a look-up |
//! | [`compiled`] | a grammar as the engine runs it: those two, and numbers for all else |
//! | [`scan`] | finding the tokens of the text at hand |
//! | [`drive`] | the ways to ask for tokens: all at once, lazily, on threads, from a stream |
//! | [`build`] | from a grammar to a lexer |

pub(crate) mod automaton;
mod build;
pub(crate) mod compiled;
mod drive;
mod scan;
pub(crate) mod table;

pub use drive::{Lexer, Reader, State, SteerError, Stream, Tokens};

pub(crate) use automaton::questions;
pub(crate) use compiled::{CompiledRule, Program};
pub(crate) use drive::{Checkpoint, Needs, SectionRun};
#[cfg(test)]
pub(crate) use scan::{Engine, KernelChoice};
pub(crate) use scan::{Job, Place, ScanState, Scanner};
