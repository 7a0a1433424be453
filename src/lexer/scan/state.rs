use smallvec::SmallVec;

use super::Job;
use super::here_document::Announced;
use crate::grammar::{Action, Condition};
use crate::lexer::program::Program;
use crate::token::{KindId, Tag};

/// All that the tokens so far mean for those to come. It holds no offsets.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ScanState {
    pub mode: u16,
    pub(super) stack: SmallVec<[u16; 8]>,
    pub(super) previous: Previous,
    pub(super) here_documents: Option<Box<Announced>>,
    pub(super) phase: Phase,
}

impl ScanState {
    pub fn in_mode(mode: u16) -> ScanState {
        ScanState { mode, ..ScanState::default() }
    }

    /// Whether the last token has been given.
    pub fn is_done(&self) -> bool {
        self.phase == Phase::Done
    }

    pub fn is_nested(&self) -> bool {
        !self.stack.is_empty()
    }

    /// Returns whether it could be done.
    pub fn change_mode(&mut self, action: Action<u16>, program: &Program) -> bool {
        let next = match action {
            Action::Switch(mode) => Some(mode),
            Action::Pop => self.stack.pop(),
            Action::Push(mode) => (self.stack.len() < program.limits.mode_depth).then(|| {
                self.stack.push(self.mode);
                mode
            }),
        };
        self.mode = next.unwrap_or(self.mode);
        next.is_some()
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
    /// An index into the watched texts.
    text: Option<u32>,
}

impl Previous {
    /// `None` for trivia.
    pub fn of(program: &Program, tag: Tag, text: &str) -> Option<Previous> {
        let info = Some(&program.tags[tag]).filter(|info| !info.trivia)?;
        let text = info.rule.and_then(|_| program.watched_texts.iter().position(|watched| watched == text));
        Some(Previous {
            kind: Some(info.kind).filter(|kind| program.watched_kinds.contains(kind)),
            text: text.map(|index| index as u32),
        })
    }

    /// Whether the conditions on what stands before `at` hold.
    pub fn allows(self, conditions: &[Condition<KindId>], job: Job, at: usize) -> bool {
        conditions.iter().all(|condition| match condition {
            Condition::LineStart => match job.char_before(at) {
                Some('\r') => !job.text[at..].starts_with('\n'),
                before => before.is_none_or(|c| c == '\n'),
            },
            Condition::AfterKind { kinds, wanted } => self.kind.is_some_and(|kind| kinds.contains(&kind)) == *wanted,
            Condition::AfterText { texts, wanted } => {
                self.text.is_some_and(|index| texts.contains(&job.program.watched_texts[index as usize])) == *wanted
            }
            Condition::StartsWhere(test) => {
                job.text[at..].chars().next().is_some_and(|first| test.0(first, job.char_before(at)))
            }
            Condition::FollowedBy { .. } => true,
        })
    }
}
