//! All that the tokens so far mean for those to come.

use std::ops::{Deref, DerefMut};

use nomlex_runtime::ids::ModeId;
use nomlex_runtime::scan::automaton::Stall;
use nomlex_runtime::scan::job::{Found, Start};
use nomlex_runtime::state::effect::ModeChange;
use nomlex_runtime::state::modes::{ModeState, Phase};
use smallvec::SmallVec;

use super::job::Job;
use super::stack::SmallStack;
use super::words::{NamedTerminator, Remembered};
use crate::lexer::compiled::Program;
use crate::lexer::table::Entry;
use crate::token::Tag;

/// The modes that can be pushed without allocating.
const SHALLOW: usize = 8;

type Modes = ModeState<SmallStack<ModeId, SHALLOW>>;

/// It dereferences to the runtime's state of the modes, to which it adds the words. It holds no offsets.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ScanState {
    modes: Modes,
    words: Option<Box<Remembered>>,
}

/// A state without its entry that owns nothing, as most do.
#[derive(Clone, Copy, Default)]
pub(crate) struct BriefState {
    stack: [ModeId; SHALLOW],
    depth: u8,
    phase: Phase,
}

impl Deref for ScanState {
    type Target = Modes;

    #[inline(always)]
    fn deref(&self) -> &Modes {
        &self.modes
    }
}

impl DerefMut for ScanState {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Modes {
        &mut self.modes
    }
}

impl ScanState {
    pub fn at(entry: Entry) -> ScanState {
        ScanState::of_brief(entry, BriefState::default())
    }

    /// The state's own mode, which need not be the head of its family, and the class of its previous token.
    #[inline(always)]
    pub fn entry(&self) -> Entry {
        Entry { mode: self.mode, previous: self.previous }
    }

    #[inline]
    pub fn of_brief(entry: Entry, brief: BriefState) -> ScanState {
        let stack = SmallStack(SmallVec::from_buf_and_len(brief.stack, brief.depth.into()));
        ScanState {
            modes: Modes { mode: entry.mode, stack, previous: entry.previous, phase: brief.phase },
            words: None,
        }
    }

    #[inline]
    pub fn brief(&self) -> Option<BriefState> {
        if self.has_words() || self.stack.len() > SHALLOW {
            return None;
        }
        let mut stack = [ModeId::MAIN; SHALLOW];
        for (slot, &mode) in stack.iter_mut().zip(self.stack.iter()) {
            *slot = mode;
        }
        Some(BriefState { stack, depth: self.stack.len() as u8, phase: self.phase })
    }

    #[inline(always)]
    pub fn has_words(&self) -> bool {
        self.words.is_some()
    }

    /// The word that has been captured.
    #[inline]
    pub fn word(&self) -> Option<&str> {
        self.words.as_ref()?.captures.current().map(|word| &**word)
    }

    #[inline]
    pub(super) fn terminator(&self) -> Option<&NamedTerminator> {
        self.words.as_ref()?.terminator.as_ref()
    }

    /// Whether only the rules decide the next token.
    #[inline(always)]
    pub fn is_ordinary(&self) -> bool {
        self.words.as_ref().is_none_or(|words| !words.overrules())
    }

    /// How the rules are to match at `at`.
    #[inline]
    pub(super) fn start(&self, at: usize) -> Start {
        Start { at, mode: self.mode, previous: self.previous, takes_match: self.terminator().is_none() }
    }

    /// The body of a here-document that starts at `at`, if one does.
    #[inline]
    pub(super) fn due_body(&self, job: &Job, at: usize) -> Result<Option<Found>, Stall> {
        self.words.as_ref().map_or(Ok(None), |words| words.due_body(job, at))
    }

    /// The next marker after the text.
    pub(super) fn marker(&self, program: &Program) -> Option<Tag> {
        // Passes may have tokens of their own to give before the last.
        let eof = if program.passes.is_empty() { program.eof } else { None };
        self.next_marker(|mode| program.modes[mode.index()].unclosed, eof)
    }

    pub(super) fn change_words(&mut self, change: impl FnOnce(&mut Remembered)) {
        change(self.words.get_or_insert_default());
        self.words.take_if(|words| words.is_empty());
    }

    /// Whether the text is known to end here.
    pub fn has_ended(&self) -> bool {
        self.phase != Phase::Text
    }

    /// Whether the last token has been given.
    #[inline]
    pub fn is_done(&self) -> bool {
        self.phase == Phase::Done
    }

    pub fn finish(&mut self) {
        self.phase = Phase::Done;
    }

    #[inline]
    pub fn is_nested(&self) -> bool {
        !self.stack.is_empty()
    }

    /// Steers the modes, and returns whether that could be done. If not, nothing changes.
    pub fn change_mode(&mut self, change: ModeChange<ModeId>, program: &Program) -> bool {
        let Some(left) = self.change(change, program.limits.mode_depth) else { return false };
        if self.has_words() {
            self.change_words(|words| words.captures.drop_from(left + 1));
        }
        true
    }
}
