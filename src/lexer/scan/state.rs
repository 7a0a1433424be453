use std::sync::Arc;

use smallvec::SmallVec;

use super::here_document::Announced;
use super::job::Job;
use super::terminator::Active;
use crate::grammar::{Action, Condition};
use crate::lexer::automaton::ModeId;
use crate::lexer::program::{Lookbehind, Program};
use crate::token::{KindId, Tag};

/// Modes that can be pushed without allocating.
const SHALLOW: usize = 8;

/// All that the tokens so far mean for those to come. It holds no offsets.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ScanState {
    pub mode: ModeId,
    pub stack: SmallVec<[ModeId; SHALLOW]>,
    pub(super) previous: Previous,
    pub(super) here_documents: Option<Box<Announced>>,
    pub(super) terminator: Option<Arc<Active>>,
    pub(super) phase: Phase,
}

/// A state without its mode that owns nothing, as most are.
#[derive(Clone, Copy, Default)]
pub(crate) struct BriefState {
    stack: [ModeId; SHALLOW],
    depth: u8,
    previous: Previous,
    phase: Phase,
}

impl ScanState {
    pub fn in_mode(mode: ModeId) -> ScanState {
        ScanState { mode, ..ScanState::default() }
    }

    pub fn of_brief(mode: ModeId, BriefState { stack, depth, previous, phase }: BriefState) -> ScanState {
        ScanState { stack: SmallVec::from_buf_and_len(stack, depth.into()), previous, phase, ..Self::in_mode(mode) }
    }

    pub fn brief(&self) -> Option<BriefState> {
        let mut stack = [ModeId::MAIN; SHALLOW];
        stack.get_mut(..self.stack.len()).filter(|_| self.is_ordinary())?.copy_from_slice(&self.stack);
        Some(BriefState { stack, depth: self.stack.len() as u8, previous: self.previous, phase: self.phase })
    }

    /// Whether only the rules decide the next token.
    #[inline(always)]
    pub fn is_ordinary(&self) -> bool {
        self.here_documents.is_none() && self.terminator.is_none()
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

    /// Returns whether it could be done.
    #[inline]
    pub fn change_mode(&mut self, action: Action<ModeId>, program: &Program) -> bool {
        let mut push = |mode: ModeId| {
            (self.stack.len() < program.limits.mode_depth).then(|| {
                self.stack.push(self.mode);
                mode
            })
        };
        let next = match action {
            Action::Switch(mode) => Some(mode),
            Action::Push(mode) => push(mode),
            Action::PushCurrent => push(self.mode),
            Action::Pop => self.stack.pop(),
            Action::PopIfPushed => self.stack.pop().or(Some(self.mode)),
        };
        self.mode = next.unwrap_or(self.mode);
        next.is_some()
    }

    /// Whether a condition on what stands before `at` holds.
    pub fn allows(&self, condition: &Lookbehind, job: &Job, at: usize) -> bool {
        self.previous.allows(std::slice::from_ref(condition), job, at)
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

/// The last token that was not trivia, as far as any condition asks about it, so that states which behave alike are equal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Previous {
    kind: Option<KindId>,
    /// Its number among the watched texts.
    text: Option<u32>,
}

impl Previous {
    /// `None` for trivia. `text` is asked for only if it matters.
    #[inline]
    pub fn of<'t>(program: &Program, tag: Tag, text: impl FnOnce() -> &'t str) -> Option<Previous> {
        let effect = Some(&program.effects[tag as usize]).filter(|effect| !effect.is_trivia)?;
        let is_watched = !program.watched_texts.is_empty() && program.tags[tag].rule.is_some();
        Some(Previous {
            kind: effect.watched_kind,
            text: is_watched.then(|| program.watched_texts.get(text()).copied()).flatten(),
        })
    }

    /// Whether the conditions on what stands before `at` hold.
    #[inline]
    pub fn allows(self, conditions: &[Lookbehind], job: &Job, at: usize) -> bool {
        conditions.iter().all(|behind| match &behind.condition {
            Condition::LineStart => match job.char_before(at) {
                Some('\r') => !job.text[at..].starts_with('\n'),
                before => before.is_none_or(|c| c == '\n'),
            },
            Condition::AfterKind { kinds, wanted } => self.kind.is_some_and(|kind| kinds.contains(&kind)) == *wanted,
            Condition::AfterText { wanted, .. } => {
                self.text.is_some_and(|number| behind.texts.binary_search(&number).is_ok()) == *wanted
            }
            Condition::StartsWhere(test) => {
                job.text[at..].chars().next().is_some_and(|first| test.0(first, job.char_before(at)))
            }
            Condition::FollowedBy { .. } => true,
        })
    }
}
