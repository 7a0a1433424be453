//! Compiles the rules of all modes into one automaton.
//!
//! The [`Dfa`] steps over classes of characters, so a Unicode identifier costs one state. The
//! [`Table`] is the same automaton over bytes, for all that needs no more than a look-up.
//! regex-automata's own DFAs cannot serve here: each rule has to keep its leftmost-first meaning
//! while the longest rule wins, and their UTF-8 states take too long to build on each start.

mod alphabet;
mod codes;
mod determinize;
mod dfa;
mod groups;
mod ids;
mod look;
mod loops;
mod minimize;
mod nfa;
mod plan;
pub(crate) mod questions;
#[allow(unsafe_code)]
mod table;
mod table_builder;

pub(crate) use determinize::Determinizer;
pub(crate) use dfa::{Dfa, Edge, Hit, Verdict};
pub(crate) use ids::{Code, ModeId, Root, Row, StateId};
pub(crate) use look::Context;
pub(crate) use nfa::{Nfa, NfaBuilder, Standing};
pub(crate) use plan::{ModePlan, Plan, RulePlan, TagPlan};
pub(crate) use table::{ByteSet, CODES, Cell, Choice, Packed, Stop, Table};
pub(crate) use table_builder::build_table;
