//! Lets a stream follow an unfinished token through new chunks, without reading its start again.

use super::Scanner;
use super::kernel::Portable;
use super::skip::{self, Stop};
use crate::lexer::automaton::StateId;
use crate::lexer::program::Program;

/// Where a scan was when the text at hand ended in a token that could go on.
#[derive(Clone, Copy)]
pub(crate) enum Suspended {
    State(StateId),
    /// An entry of the table, whose row loops.
    Row(u32),
}

impl Scanner {
    /// The scan that last stalled, after `more` text, if it could surely still go on.
    pub fn follow(&mut self, program: &Program, suspended: Suspended, more: &str) -> Option<Suspended> {
        match suspended {
            Suspended::State(state) => self.walker.follow(program, state, more).map(Suspended::State),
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
