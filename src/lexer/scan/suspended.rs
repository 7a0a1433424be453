//! Lets a stream follow an unfinished token through new chunks, without reading its start again.

use super::kernel::Portable;
use super::skip::{self, Stop};
use crate::lexer::automaton::{DEAD, Edge, StateId};
use crate::lexer::program::Program;

/// Where a scan was when the text at hand ended in a token that could go on.
#[derive(Clone, Copy)]
pub(crate) enum Suspended {
    State(StateId),
    /// An entry of the table, whose row loops.
    Row(u32),
}

impl Suspended {
    /// The same scan after `more` text, if it could surely still go on.
    pub fn resume(self, program: &Program, more: &str) -> Option<Suspended> {
        match self {
            Suspended::State(state) => {
                let (dfa, alphabet) = (program.dfa.as_ref()?, &program.nfa.alphabet);
                let state = more.chars().try_fold(state, |state, c| {
                    Some(dfa.row(state)[alphabet.class_of(c) as usize].next).filter(|&next| next != DEAD)
                })?;
                (!is_final(dfa.row(state))).then_some(Suspended::State(state))
            }
            Suspended::Row(entry) => {
                let table = program.table.as_ref()?;
                match skip::run(Portable, table, more.as_bytes(), 0, entry, 0, &mut Vec::new())? {
                    Stop::End(entry) => table.loop_of(entry).map(|_| Suspended::Row(entry)),
                    Stop::Special(..) => None,
                }
            }
        }
    }
}

/// Whether nothing that follows can change the outcome.
pub(super) fn is_final(row: &[Edge]) -> bool {
    row.iter().all(|edge| *edge == row[row.len() - 1])
}
