//! A place in a text, and what each token does to it.
//!
//! Invariant: the state after a token follows from the state before it, its tag and its text. So tokens
//! that have been scanned can be taken again, to learn the state between them, with no second scan.

use super::job::{Found, Job};
use super::state::{Phase, Previous, ScanState};
use super::{here_document, terminator};
use crate::lexer::automaton::ModeId;
use crate::lexer::program::Role;
use crate::token::{Raw, Tag};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub at: usize,
    pub state: ScanState,
}

impl Place {
    /// Moves past tokens that have been scanned from here.
    pub fn pass(&mut self, job: &Job, tokens: &[Raw]) {
        let idle = if job.program.is_stateless { tokens.len().saturating_sub(1) } else { 0 };
        tokens[idle..].iter().for_each(|raw| _ = self.take(job, Found { end: raw.end(), tag: raw.tag() }));
    }

    /// Moves past a token, and does what its rule says.
    #[inline(always)]
    pub(super) fn take(&mut self, job: &Job, Found { end, mut tag }: Found) -> Raw {
        let (program, start) = (job.program, std::mem::replace(&mut self.at, end));
        let effect = &program.effects[tag as usize];
        if program.watches_previous {
            self.state.previous = Previous::of(program, tag, || &job.text[start..end]).unwrap_or(self.state.previous);
        }
        if effect.role != Role::None || self.state.here_documents.is_some() {
            self.play(job, effect.role, tag, &job.text[start..end]);
        }
        if effect.action.is_some_and(|action| !self.state.change_mode(action, program)) {
            tag = program.misused[tag as usize];
        }
        Raw::new(end, tag)
    }

    /// Moves past `tokens`, which the table has decided, so that they do no more than lead to `mode`.
    #[inline(always)]
    pub(super) fn catch_up(&mut self, job: &Job, tokens: &[Raw], mode: ModeId) {
        let Some(last) = tokens.last() else { return };
        if job.program.watches_previous {
            let previous = |(index, raw): (usize, &Raw)| {
                let start = || index.checked_sub(1).map_or(self.at, |before| tokens[before].end());
                Previous::of(job.program, raw.tag(), || &job.text[start()..raw.end()])
            };
            self.state.previous = tokens.iter().enumerate().rev().find_map(previous).unwrap_or(self.state.previous);
        }
        (self.at, self.state.mode) = (last.end(), mode);
    }

    #[inline(never)]
    fn play(&mut self, job: &Job, role: Role, tag: Tag, text: &str) {
        let state = &mut self.state;
        match role {
            Role::Announces => return here_document::announce(job.program, tag, text, &mut state.here_documents),
            Role::Body => here_document::end_body(&mut state.here_documents),
            Role::SetsTerminator => state.terminator = terminator::set_by(job.program, tag, text),
            Role::Closes => state.phase = Phase::Closed,
            Role::Ends => state.phase = Phase::Done,
            Role::None => {}
        }
        here_document::note(job.program, tag, &mut state.here_documents);
    }
}
