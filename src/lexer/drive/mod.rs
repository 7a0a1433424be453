//! The ways to drive a scan. Each makes a [`run`], which is a scanner and the passes behind it.

mod as_parser;
mod checkpoints;
mod collect;
mod inspect;
mod iterator;
mod lexer;
mod run;
mod sizing;
mod stream;
mod threads;

pub use iterator::{State, SteerError, Tokens};
pub use lexer::Lexer;
pub use stream::{Reader, Stream};

pub(crate) use checkpoints::{Checkpoint, Needs, SectionRun};
