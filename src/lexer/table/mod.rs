//! The automaton as a table over bytes, which goes from one token into the next.
//!
//! [`outcome`] says what one state does on one character, [`families`] which modes can share rows, [`builder`]
//! makes the rows with [`wide`] and [`codes`], and [`cells`] is the result.

mod builder;
#[allow(unsafe_code)]
mod cells;
mod codes;
mod families;
mod loops;
mod outcome;
mod plan;
mod wide;

pub(crate) use builder::build_table;
pub(crate) use cells::{ByteSet, CODES, Cell, Entry, Packed, Table};
pub(crate) use outcome::{Decision, Outcome, Won};
pub(crate) use plan::{ModePlan, Plan, RulePlan, TagPlan};
