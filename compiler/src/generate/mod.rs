//! Writes a lexer as one Rust file, which needs no crate, no allocator and no `std`.
//!
//! The file is made from the automaton that the engine runs, and has these modules:
//!
//! | Module    | Holds                                                | Written by                                          |
//! |-----------|------------------------------------------------------|-----------------------------------------------------|
//! | `kinds`   | the enum `Kind`                                      | `kinds`                                             |
//! | `lexer`   | `Lexer` and `Token`, which are the same in each file | `lexer.rs.in`                                       |
//! | `code`    | all that is particular to the grammar                | `scanner`, `fast`, `rules`, `passes` and `tables`   |
//! | `runtime` | the modules of `nomlex-runtime` that the code uses   | `embed`                                             |
//!
//! `cells` and `branches` work out what the code does, `needs` what it takes, and `code` is the tree in which it is written.

mod blocks;
mod branches;
mod byte_sets;
mod cells;
mod code;
mod embed;
mod fast;
mod file;
mod keywords;
mod kinds;
mod literals;
mod names;
mod needs;
mod passes;
mod refusals;
mod regexes;
mod rules;
mod scanner;
mod stack;
mod state;
mod tables;
mod unit;

pub use file::{Settings, generate};
