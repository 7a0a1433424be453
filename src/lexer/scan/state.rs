use smallvec::SmallVec;

use super::job::Start;
use super::words::Words;
use crate::grammar::ModeChange;
use crate::lexer::automaton::{ModeId, Previous};
use crate::lexer::compiled::Program;
use crate::lexer::table::Entry;

/// Modes that can be pushed without allocating.
const SHALLOW: usize = 8;

/// All that the tokens so far mean for those to come. It holds no offsets.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ScanState {
    pub mode: ModeId,
    pub stack: SmallVec<[ModeId; SHALLOW]>,
    pub previous: Previous,
    pub(super) words: Option<Box<Words>>,
    pub(super) phase: Phase,
}

/// A state without its entry that owns nothing, as most are.
#[derive(Clone, Copy, Default)]
pub(crate) struct BriefState {
    stack: [ModeId; SHALLOW],
    depth: u8,
    phase: Phase,
}

impl ScanState {
    pub fn at(Entry { mode, previous }: Entry) -> ScanState {
        ScanState { mode, previous, ..ScanState::default() }
    }

    /// Its own mode, which need not be the first of its family, and its class.
    #[inline(always)]
    pub fn entry(&self) -> Entry {
        Entry { mode: self.mode, previous: self.previous }
    }

    pub fn of_brief(entry: Entry, BriefState { stack, depth, phase }: BriefState) -> ScanState {
        ScanState { stack: SmallVec::from_buf_and_len(stack, depth.into()), phase, ..Self::at(entry) }
    }

    pub fn brief(&self) -> Option<BriefState> {
        let mut stack = [ModeId::MAIN; SHALLOW];
        stack.get_mut(..self.stack.len()).filter(|_| !self.has_words())?.copy_from_slice(&self.stack);
        Some(BriefState { stack, depth: self.stack.len() as u8, phase: self.phase })
    }

    pub fn has_words(&self) -> bool {
        self.words.is_some()
    }

    /// The word that has been captured.
    pub fn word(&self) -> Option<&str> {
        self.words.as_ref()?.current()
    }

    /// Whether only the rules decide the next token.
    #[inline(always)]
    pub fn is_ordinary(&self) -> bool {
        self.words.as_ref().is_none_or(|words| !words.overrule())
    }

    /// How the rules are to match at `at`.
    #[inline]
    pub(super) fn start(&self, at: usize) -> Start<'_> {
        let takes_match = self.words.as_ref().is_none_or(|words| words.terminator.is_none());
        Start { at, mode: self.mode, previous: self.previous, word: self.word(), takes_match }
    }

    pub(super) fn change_words(&mut self, change: impl FnOnce(&mut Words)) {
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

    /// Returns whether it could be done. If not, nothing changes.
    #[inline(always)]
    pub fn change_mode(&mut self, change: ModeChange<ModeId>, program: &Program) -> bool {
        let (pops, depth) = (usize::from(change.pops), self.stack.len());
        let left = depth.saturating_sub(pops);
        if (pops > depth && !change.is_lenient) || (change.push.is_some() && left >= program.limits.mode_depth) {
            return false;
        }
        if let Some(&outer) = self.stack.get(left) {
            self.mode = outer;
            self.stack.truncate(left);
            if self.words.is_some() {
                self.change_words(|words| words.drop_from(left + 1));
            }
        }
        self.mode = change.switch.unwrap_or(self.mode);
        if change.push.is_some() {
            self.stack.push(self.mode);
            self.mode = change.pushed().copied().unwrap_or(self.mode);
        }
        true
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Phase {
    #[default]
    Text,
    /// The text has ended, and modes left open have been reported.
    Closed,
    Done,
}
