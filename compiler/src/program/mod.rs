//! A compiled grammar: its automaton, and numbers for kinds, modes and tokens.

mod compiled;
mod forward;
mod rule;
mod tags;

pub use compiled::{Compiled, CompiledMode};
pub use forward::{Decision, Forward, Won};
pub use rule::{BodyTags, CompiledRule};
pub use tags::{DecoderId, Decoding, TagFacts, TagTable};
