//! A place in a text, and what each token does to it.
//!
//! Invariant: the state after a token follows from the state before it, its tag and its text. So tokens
//! that have been scanned can be taken again, to learn the state between them, with no second scan.

use super::job::{Found, Job};
use super::state::{Phase, ScanState};
use super::words::Word;
use super::{here_document, terminator};
use crate::lexer::automaton::Code;
use crate::lexer::compiled::Role;
use crate::lexer::table::{Table, Won};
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
    pub(super) fn take(&mut self, job: &Job, Found { end, tag }: Found) -> Raw {
        let spelling = job.program.spelling_of(tag, || &job.text[self.at..end]);
        self.take_won(job, Won { tag, spelling }, end)
    }

    /// The same for a token whose spelling is known.
    #[inline(always)]
    pub(super) fn take_won(&mut self, job: &Job, Won { tag, spelling }: Won, end: usize) -> Raw {
        let (program, start) = (job.program, std::mem::replace(&mut self.at, end));
        let (effect, mut tag) = (&program.effects[tag as usize], program.spelled(tag, spelling));
        self.state.previous = program.class_of(tag, spelling).unwrap_or(self.state.previous);
        let is_done = effect.action.is_none_or(|change| self.state.change_mode(change, program));
        if effect.role != Role::None || !self.state.is_ordinary() {
            self.play(job, if is_done || effect.role != Role::Captures { effect.role } else { Role::None }, tag, start);
        }
        if !is_done {
            tag = program.misused[program.canonical(Raw::new(end, tag)).tag() as usize];
        }
        Raw::new(end, tag)
    }

    /// Moves to `end` past tokens that the table has decided, of which the last had `code`.
    #[inline(always)]
    pub(super) fn catch_up(&mut self, table: &Table, end: usize, code: Code) {
        let mut entry = self.state.entry();
        table.follow(code, &mut entry);
        (self.at, self.state.mode, self.state.previous) = (end, entry.mode, entry.previous);
    }

    /// Plays the role of the token from `start` to here.
    #[inline(never)]
    fn play(&mut self, job: &Job, role: Role, tag: Tag, start: usize) {
        let (program, state, token) = (job.program, &mut self.state, &job.text[start..self.at]);
        let value = || Word::of_value(program, tag, token);
        match role {
            Role::Captures => {
                let (text, range, depth) =
                    (&job.text[job.floor..], start - job.floor..self.at - job.floor, state.stack.len());
                let word = match program.rule_of(tag).and_then(|rule| rule.capture.as_ref()) {
                    Some((group, Some(regex))) => regex.group(text, range, *group).unwrap_or_default(),
                    _ => token,
                };
                state.change_words(|words| words.capture(depth, word));
            }
            Role::Announces => return state.change_words(|words| words.announced.push_back(value())),
            Role::Body => state.change_words(|words| _ = words.announced.pop_front()),
            Role::SetsTerminator => state.change_words(|words| {
                words.terminator = Some(value()).filter(|word| terminator::is_new(program, word))
            }),
            Role::Closes => state.phase = Phase::Closed,
            Role::Ends => state.phase = Phase::Done,
            Role::None => {}
        }
        state.words.iter_mut().for_each(|words| here_document::note(program, tag, words));
    }
}
