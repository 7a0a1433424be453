//! Compiles the rules of all modes into one automaton.
//!
//! The [`Dfa`] steps over classes of characters, so a Unicode identifier costs one state. The
//! [`Table`] is the same automaton over bytes, for all that needs no more than a look-up.
//! regex-automata's own DFAs cannot serve here: each rule has to keep its leftmost-first meaning
//! while the longest rule wins, and their UTF-8 states take too long to build on each start.

mod alphabet;
mod determinize;
mod dfa;
mod look;
mod minimize;
mod nfa;
mod table;
mod table_builder;

pub(crate) use determinize::Determinizer;
pub(crate) use dfa::{DEAD, Dfa, Edge, Hit, StateId, Verdict};
pub(crate) use look::Context;
pub(crate) use nfa::{Nfa, NfaBuilder};
pub(crate) use table::{ByteSet, CODES, ROW, Table};
pub(crate) use table_builder::{ModePlan, TagPlan, build_table};
