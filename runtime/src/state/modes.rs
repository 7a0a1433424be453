//! The modes and the class of the previous token, and how a token changes them.

use crate::ids::{ModeId, Previous, Spelling, Tag};
use crate::stack::Stack;
use crate::state::effect::{Effect, ModeChange, Role};

/// All that the tokens so far mean for those to come, but for their words.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ModeState<S> {
    pub mode: ModeId,
    /// The modes to return to, the innermost last.
    pub stack: S,
    pub previous: Previous,
    pub phase: Phase,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Phase {
    #[default]
    Text,
    /// The text has ended, and a mode that was left open has been reported.
    Closed,
    /// The last token has been given.
    Done,
}

impl<S: Stack<ModeId>> ModeState<S> {
    /// Does what a token with `effect` and `spelling` does, and returns what [`change`](Self::change) does.
    #[inline(always)]
    pub fn take(&mut self, effect: &Effect, spelling: Spelling, classes: &[Previous], deepest: usize) -> Option<usize> {
        if let Some(class) = effect.class(classes, spelling) {
            self.previous = class;
        }
        match effect.change {
            Some(change) => self.change(change, deepest),
            None => Some(self.stack.len()),
        }
    }

    /// Makes `change`, and returns how many modes were left on the stack after its pops.
    ///
    /// It gives `None`, and changes nothing, if there is too little to pop or the stack would be deeper than `deepest`.
    #[inline(always)]
    pub fn change(&mut self, change: ModeChange<ModeId>, deepest: usize) -> Option<usize> {
        let pops = usize::from(change.pops);
        if pops > self.stack.len() && !change.is_lenient {
            return None;
        }
        let left = self.stack.len().saturating_sub(pops);
        if change.push.is_some() && left >= deepest {
            return None;
        }
        if let Some(&outer) = self.stack.get(left) {
            self.mode = outer;
            self.stack.truncate(left);
        }
        if let Some(mode) = change.switch {
            self.mode = mode;
        }
        if change.push.is_some() {
            let has_room = self.stack.try_push(self.mode);
            debug_assert!(has_room, "the stack has room for the deepest nesting");
        }
        if let Some(&mode) = change.pushed() {
            self.mode = mode;
        }
        Some(left)
    }

    /// Takes note of a marker with this `role`, which follows the text.
    #[inline]
    pub fn take_marker(&mut self, role: Role) {
        match role {
            Role::Closes => self.phase = Phase::Closed,
            Role::Ends => self.phase = Phase::Done,
            _ => {}
        }
    }

    /// The next marker after the text: first the error of the innermost mode that is `unclosed`, and then `eof`.
    #[inline]
    pub fn next_marker(&self, unclosed: impl Fn(ModeId) -> Option<Tag>, eof: Option<Tag>) -> Option<Tag> {
        match self.phase {
            Phase::Text => {
                let mut innermost_first = [&self.mode].into_iter().chain(self.stack.iter().rev());
                innermost_first.find_map(|&mode| unclosed(mode)).or(eof)
            }
            Phase::Closed => eof,
            Phase::Done => None,
        }
    }
}
