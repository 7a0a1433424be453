//! The ways to drive a scan. Each makes a [`run`], which is a scanner and the passes behind it.
//!
//! | Module          | Lexes                                  | For                        |
//! |-----------------|----------------------------------------|----------------------------|
//! | [`collect`]     | a whole text, perhaps on [`threads`]   | `Lexer::tokenize`          |
//! | [`iterator`]    | as far as the caller takes tokens      | `Lexer::tokens`            |
//! | [`stream`]      | the bytes that have come so far        | `Lexer::stream`, `reader`  |
//! | [`checkpoints`] | one section of a text                  | `Document`                 |
//! | [`as_parser`]   | up to where a nom parser takes over    | `Lexer::until`             |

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

pub(crate) use checkpoints::{Checkpoint, SectionRun, Shortfall};
