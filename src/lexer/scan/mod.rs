//! Finding tokens, in four ways that agree.
//!
//! - [`reference`] tries each rule's nom parser. It is the meaning.
//! - [`exact`] runs the automaton over characters, and can do all that a rule can.
//! - [`skip`] runs the byte table, and skips through long tokens with vectors.
//! - [`lanes`] runs the byte table over eight stretches at once, without branches.
//!
//! The last two hand a token that the table cannot decide to `exact`.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;
mod exact;
mod fast;
mod here_document;
mod kernel;
mod lanes;
mod memo;
mod reference;
mod skip;
mod state;
mod suspended;
mod walk;

pub(crate) use lanes::guess_boundary;
pub(crate) use skip::one_token;
pub(crate) use state::ScanState;
pub(crate) use suspended::Suspended;

use super::Engine;
use super::program::Program;
use crate::source::BYTE_ORDER_MARK;
use crate::token::{Raw, Tag};
use state::{Phase, Previous};

/// A program at work on the text that is at hand.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub program: &'a Program,
    pub engine: Engine,
    pub text: &'a str,
    /// The length of a byte-order mark at the start, which patterns do not see.
    pub floor: usize,
    /// Whether the input ends with `text`.
    pub is_complete: bool,
}

impl<'a> Job<'a> {
    pub fn whole(program: &'a Program, engine: Engine, text: &'a str) -> Self {
        let floor = if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        Job { program, engine, text, floor, is_complete: true }
    }

    fn char_before(&self, at: usize) -> Option<char> {
        self.text[self.floor..at].chars().next_back()
    }

    /// Fails unless the text at hand reaches `horizon`.
    fn needs(&self, horizon: usize) -> Result<(), Stall> {
        if self.is_complete || horizon <= self.text.len() { Ok(()) } else { Err(Stall(None)) }
    }
}

/// The next token depends on text that has not arrived. It may say what the automaton is waiting in.
#[derive(Clone, Copy)]
pub(crate) struct Stall(pub Option<Suspended>);

/// A token that a rule has won, from a known start.
#[derive(Clone, Copy)]
struct Found {
    end: usize,
    tag: Tag,
}

/// A place in a text, with all that is needed to go on from there.
#[derive(Default)]
pub(crate) struct Scanner {
    pub at: usize,
    pub state: ScanState,
    walker: walk::Walker,
    tuning: fast::Tuning,
}

impl Scanner {
    pub fn new(at: usize, state: ScanState) -> Scanner {
        Scanner { at, state, ..Scanner::default() }
    }

    /// Forgets what it has learnt about a text that is about to change.
    pub fn forget_text(&mut self) {
        self.walker.forget_text();
    }

    /// The next token, without the table. After the text come its markers, and then `None`.
    pub fn step(&mut self, job: Job) -> Result<Option<Raw>, Stall> {
        if self.at < job.floor {
            self.at = job.floor;
            return Ok(Some(Raw::new(job.floor, job.program.byte_order_mark)));
        }
        let found = match here_document::body(job, self.at, &mut self.state.here_documents)? {
            Some(body) => body,
            None if self.at == job.text.len() => return job.needs(usize::MAX).map(|()| self.marker(job.program)),
            None => match self.best_match(job, self.at, self.state.previous)? {
                Some(found) => found,
                None => self.unmatched_run(job)?,
            },
        };
        Ok(Some(self.commit(job, found)))
    }

    /// The token that a rule of `mode` makes at `at`, without moving there.
    pub fn probe(&mut self, job: Job, mode: u16, at: usize) -> Option<Raw> {
        (self.state.mode, self.walker.may_reject) = (mode, true);
        self.best_match(job, at, Previous::default()).ok()?.map(|found| Raw::new(found.end, found.tag))
    }

    fn best_match(&mut self, job: Job, at: usize, previous: Previous) -> Result<Option<Found>, Stall> {
        match job.engine {
            Engine::Reference => Ok(reference::best_match(job, self.state.mode, at, previous)),
            _ => exact::best_match(job, &mut self.walker, self.state.mode, at, previous),
        }
    }

    /// The text up to where some rule matches.
    fn unmatched_run(&mut self, job: Job) -> Result<Found, Stall> {
        let mode = self.state.mode;
        let tag = job.program.modes[mode as usize].unmatched;
        let previous = Previous::of(job.program, tag, "").unwrap_or(self.state.previous);
        let table = job.program.table.as_ref().filter(|_| job.engine != Engine::Reference);
        for end in (self.at + 1..job.text.len()).filter(|&end| job.text.is_char_boundary(end)) {
            if !table.is_some_and(|table| table.starts_nothing(mode, job.text.as_bytes()[end]))
                && self.best_match(job, end, previous)?.is_some()
            {
                return Ok(Found { end, tag });
            }
        }
        job.needs(usize::MAX).map(|()| Found { end: job.text.len(), tag })
    }

    /// Moves past a token, and does what its rule says.
    fn commit(&mut self, job: Job, Found { end, mut tag }: Found) -> Raw {
        let (program, state) = (job.program, &mut self.state);
        let text = &job.text[std::mem::replace(&mut self.at, end)..end];
        if program.watches_previous() {
            state.previous = Previous::of(program, tag, text).unwrap_or(state.previous);
        }
        if program.has_here_documents {
            here_document::note(program, tag, text, &mut state.here_documents);
        }
        if program.rule_of(tag).and_then(|rule| rule.action).is_some_and(|action| !state.change_mode(action, program)) {
            tag = program.misused[tag as usize];
        }
        Raw::new(end, tag)
    }

    fn marker(&mut self, program: &Program) -> Option<Raw> {
        let state = &mut self.state;
        if state.phase == Phase::Text {
            state.phase = Phase::Closed;
            let mut open_modes = state.stack.iter().chain([&state.mode]).rev();
            if let Some(tag) = open_modes.find_map(|&mode| program.modes[mode as usize].unclosed) {
                return Some(Raw::new(self.at, tag));
            }
        }
        let was_done = std::mem::replace(&mut state.phase, Phase::Done) == Phase::Done;
        // Passes may have tokens of their own to give first.
        program.eof.filter(|_| !was_done && program.passes.is_empty()).map(|tag| Raw::new(self.at, tag))
    }
}
