//! What a token means in nomlex, without `std`. The engine and generated lexers both run this code.
//!
//! | Module | Says |
//! |---|---|
//! | [`scan`] | which rule wins at one place, and what may be read in vain |
//! | [`state`] | what a token does to those after it: modes, conditions and words |
//! | [`blocks`] | what the patterns match that no automaton can |
//! | [`passes`] | what the built-in passes do to a token |
//! | [`fixed`] | how all that runs with `static` tables and no heap |
//!
//! Whoever runs a lexer supplies its tables through [`Job`](scan::job::Job) and [`Automaton`](scan::automaton::Automaton), and
//! its memory through [`Memory`](scan::memory::Memory) and [`Stack`](stack::Stack).
//!
//! These modules serve the other packages of nomlex, which name this one's exact version. They may change in any release.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

pub mod blocks;
pub mod fixed;
#[cfg(feature = "alloc")]
mod heap;
pub mod hint;
pub mod ids;
pub mod passes;
pub mod scan;
pub mod source;
pub mod stack;
pub mod state;
pub mod text;
