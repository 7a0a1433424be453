//! A place in a text, and what each token does to it.
//!
//! Invariant: the state after a token follows from the state before it, its tag and its text. So tokens
//! that have been scanned can be taken again, to learn the state between them, with no second scan.

use nomlex_compiler::program::Won;
use nomlex_runtime::scan::job::Found;
use nomlex_runtime::state::effect::Role;

use super::job::Job;
use super::state::ScanState;
use crate::lexer::table::{Code, Table};
use crate::token::{Raw, Tag};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub at: usize,
    pub state: ScanState,
}

impl Place {
    /// Moves past tokens that have been scanned from here.
    pub fn pass(&mut self, job: &Job, tokens: &[Raw]) {
        // Without a state, only the last can be a marker that does anything.
        let first = if job.program.is_stateless { tokens.len().saturating_sub(1) } else { 0 };
        for raw in &tokens[first..] {
            self.take(job, Found { end: raw.end(), tag: raw.tag() });
        }
    }

    /// Moves past a token, and does what its rule says.
    #[inline(always)]
    pub(super) fn take(&mut self, job: &Job, found: Found) -> Raw {
        let spelling = job.program.spelling_of(found.tag, || &job.text[self.at..found.end]);
        self.take_won(job, Won { tag: found.tag, spelling }, found.end)
    }

    /// As [`take`](Self::take), for a token whose spelling is known.
    #[inline(always)]
    pub(super) fn take_won(&mut self, job: &Job, won: Won, end: usize) -> Raw {
        let program = job.program;
        let start = std::mem::replace(&mut self.at, end);
        let effect = program.effect(won.tag);
        let left = self.state.take(effect, won.spelling, program.classes.of_pairs(), program.limits.mode_depth);
        if effect.role != Role::None || self.state.has_words() {
            self.play_role(job, won.tag, start, left);
        }
        let tag = program.spelled(won.tag, won.spelling);
        Raw::new(end, if left.is_some() { tag } else { program.effect(tag).misused })
    }

    /// Moves to `end` past tokens that the table has decided, of which the last had `code`.
    #[inline(always)]
    pub(super) fn catch_up(&mut self, table: &Table, end: usize, code: Code) {
        let mut entry = self.state.entry();
        table.follow(code, &mut entry);
        self.at = end;
        self.state.mode = entry.mode;
        self.state.previous = entry.previous;
    }

    /// Plays the role of the token from `start` to here. So many modes were `left` after its pops, if it could change them.
    #[inline(never)]
    fn play_role(&mut self, job: &Job, tag: Tag, start: usize, left: Option<usize>) {
        let role = match job.program.effect(tag).role {
            // The word is for a mode that has not been entered.
            Role::Captures if left.is_none() => Role::None,
            role => role,
        };
        self.state.take_marker(role);
        if !self.state.has_words() && matches!(role, Role::None | Role::Closes | Role::Ends) {
            return;
        }
        let token = start..self.at;
        let depth = self.state.stack.len();
        self.state.change_words(|words| {
            if let Some(left) = left {
                words.captures.drop_from(left + 1);
            }
            words.take(job, tag, role, token, depth);
        });
    }
}
