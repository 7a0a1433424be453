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
mod ids;
mod look;
mod minimize;
mod nfa;
mod partition;
mod previous;
pub(crate) mod questions;

pub(crate) use alphabet::{Alphabet, Ranges};
pub(crate) use determinize::Determinizer;
pub(crate) use dfa::{Accepts, Dfa, Edge, Edges, Hit, Verdict};
pub(crate) use ids::{Code, FamilyId, ModeId, PartitionId, Root, Row, StateId};
pub(crate) use look::{Context, holds};
pub(crate) use nfa::{Nfa, NfaBuilder, Node, Standing};
pub(crate) use partition::Partitions;
pub(crate) use previous::{Previous, PreviousClasses, Question, Starts};
