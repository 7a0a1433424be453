//! The lexer: the reference, the compiled automaton with its scanners, and the ways to feed them.

mod analysis;
mod as_parser;
mod automaton;
mod batch;
mod build;
mod build_rule;
mod callers;
mod damaged;
mod handle;
mod parallel;
mod program;
mod read_ahead;
mod reader;
mod run;
mod saved;
mod scan;
mod section;
mod steer;
mod stream;
mod tokenize;
mod tokens;

pub use handle::Lexer;
pub use reader::Reader;
pub use saved::State;
pub use steer::SteerError;
pub use stream::Stream;
pub use tokens::Tokens;

pub(crate) use automaton::questions;
pub(crate) use program::{CompiledRule, Program};
#[cfg(test)]
pub(crate) use scan::{Engine, KernelChoice};
pub(crate) use scan::{Job, Place, ScanState, Scanner};
pub(crate) use section::{Checkpoint, Needs, SectionRun};
