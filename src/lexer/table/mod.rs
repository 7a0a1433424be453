//! The automaton as a table over bytes, which goes from one token into the next.
//!
//! [`outcome`] says what one state does on one character, and [`families`] which modes can share rows. The [`drafter`] makes
//! a [`draft`] of the rows, with [`wide`] beyond ASCII. Only then is it known which [`codes`] are needed most, and the
//! [`writer`] makes the [`cells`] and the [`shortcuts`].

#[allow(unsafe_code)]
mod cells;
mod codes;
mod draft;
mod drafter;
mod families;
mod outcome;
mod plan;
mod rows;
mod shortcuts;
mod wide;
mod writer;

pub(crate) use cells::{ByteSet, CODES, Cell, Entry, Packed, Table};
pub(crate) use outcome::{Decision, Outcome, Won};
pub(crate) use plan::{ModePlan, Plan, RulePlan, TagPlan};
pub(crate) use shortcuts::Shortcut;
pub(crate) use writer::build_table;
