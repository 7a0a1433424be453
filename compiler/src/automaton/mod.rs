//! Compiles the rules of all modes into one automaton.
//!
//! The [`Dfa`] steps over classes of characters, so a Unicode identifier costs one state.
//! regex-automata's own DFAs cannot serve here: each rule has to keep its leftmost-first meaning
//! while the longest rule wins, and their UTF-8 states take too long to build on each start.

mod alphabet;
mod closure;
mod cuts;
mod determinize;
mod dfa;
mod labels;
mod look;
mod minimize;
mod nfa;
mod partition;
mod previous;
pub mod questions;
mod spellings;

pub use alphabet::{Alphabet, Ranges};
pub use determinize::Determinizer;
pub use dfa::{Accepts, Dfa, Edge, Edges};
pub use look::{Context, holds};
pub use nfa::{Nfa, NfaBuilder, Node, Standing};
pub use partition::{PartitionId, Partitions};
pub use previous::{PreviousClasses, Question, Roots};
pub use spellings::{Spellings, TextSet};
