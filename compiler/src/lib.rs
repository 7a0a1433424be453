//! Compiles a grammar of nomlex: from a [`Spec`](spec::Spec) to an automaton, and from that to Rust source.
//!
//! | Module | Job |
//! |---|---|
//! | [`pattern`] | what a rule matches: regexes, and the shapes of the blocks that are not regular |
//! | [`spec`] | a grammar as plain data, and its checks |
//! | [`automaton`] | all rules as one automaton over classes of characters |
//! | [`program`] | a compiled grammar: that automaton, and numbers for all else |
//! | [`build`] | from a spec to a compiled grammar, and its passes |
//! | [`generate`] | a compiled grammar as Rust source |
//!
//! Each uses only those above it. They serve the other packages of nomlex, which name this one's exact version, and may
//! change in any release.

pub mod automaton;
pub mod build;
pub mod generate;
pub mod pattern;
pub mod program;
pub mod spec;
