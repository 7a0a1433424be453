//! Finding tokens, in five ways that agree.
//!
//! - [`reference`] tries each rule's nom parser. It is the meaning.
//! - The runtime's *exact scan* runs the automaton over characters, and can do all that a rule can.
//! - [`skip`] runs the byte table, and skips through long tokens with vectors.
//! - [`lanes`] runs the byte table over several stretches at once, without branches.
//! - [`by_nom`] calls the user's parsers, where a token's first byte tells which.
//!
//! Each only finds tokens, and keeps nothing but its own caches. What a token does to those after it is the job of [`Place`].
//! [`step`] makes one token of any sort with the first two, [`fast`] makes many with the others, and [`Scanner`] holds it all.
//!
//! The exact scan gets the engine's [`rules`], its [`automata`] and its [`memo`]. Where it reads far in vain, it is in [`debt`].

mod automata;
mod by_nom;
mod debt;
mod fast;
mod job;
mod kernel;
mod lanes;
mod memo;
mod place;
mod prober;
mod reference;
mod rules;
mod scanner;
mod skip;
mod stack;
mod state;
mod step;
mod stepper;
mod terminator;
mod tracker;
mod words;

pub(crate) use debt::Settlement;
#[cfg(test)]
pub(crate) use job::KernelChoice;
pub(crate) use job::{Engine, Job};
pub(crate) use lanes::guess_boundary;
pub(crate) use nomlex_runtime::scan::automaton::{Stall, Suspended};
pub(crate) use place::Place;
pub(crate) use prober::Prober;
pub(crate) use scanner::Scanner;
pub(crate) use skip::one_token;
pub(crate) use state::{BriefState, ScanState};
