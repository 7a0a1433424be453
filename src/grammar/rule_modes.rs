//! Saying what a rule's tokens do to the modes.

use super::{ModeChange, Pushed, Rule};
use crate::token::TokenKind;

impl<K: TokenKind> Rule<K> {
    /// Enters `mode` after the token, until a [`pop`](Self::pop).
    pub fn push(self, mode: impl Into<String>) -> Self {
        self.changing_modes(ModeChange::push(mode.into()))
    }

    /// Replaces the current mode with `mode` after the token.
    pub fn switch(self, mode: impl Into<String>) -> Self {
        self.changing_modes(ModeChange { switch: Some(mode.into()), ..ModeChange::NONE })
    }

    /// Returns to the mode before the last [`push`](Self::push). With nothing pushed, the token has an error.
    pub fn pop(self) -> Self {
        self.changing_modes(ModeChange::POP)
    }

    /// Pushes the mode that the token was read in, so that an opening bracket is one rule for all modes.
    pub fn push_current(self) -> Self {
        self.changing_modes(ModeChange { push: Some(Pushed::Current), ..ModeChange::NONE })
    }

    /// As [`pop`](Self::pop), but with nothing pushed the mode stays and the token has no error.
    pub fn pop_if_pushed(self) -> Self {
        self.changing_modes(ModeChange { is_lenient: true, ..ModeChange::POP })
    }

    /// Pops `count` modes. With fewer pushed it pops none, and the token has an error.
    pub fn pop_many(self, count: u16) -> Self {
        self.changing_modes(ModeChange { pops: count, ..ModeChange::NONE })
    }

    /// Also switches to `mode`, after the rule's pops and before its push.
    pub fn and_switch(mut self, mode: impl Into<String>) -> Self {
        self.plain.action.get_or_insert(ModeChange::NONE).switch = Some(mode.into());
        self.plain.has_added_switch = true;
        self
    }

    /// Also pushes `mode`, after the rule's pops and its switch.
    pub fn and_push(mut self, mode: impl Into<String>) -> Self {
        self.plain.action.get_or_insert(ModeChange::NONE).push = Some(Pushed::Mode(mode.into()));
        self.plain.has_added_push = true;
        self
    }

    /// Replaces the rule's action, but for what `and_switch` and `and_push` have added and `change` leaves open.
    fn changing_modes(mut self, mut change: ModeChange<String>) -> Self {
        let plain = &mut self.plain;
        let earlier = plain.action.take().unwrap_or(ModeChange::NONE);
        plain.has_added_switch &= change.switch.is_none();
        plain.has_added_push &= change.push.is_none();
        if plain.has_added_switch {
            change.switch = earlier.switch;
        }
        if plain.has_added_push {
            change.push = earlier.push;
        }
        plain.action = Some(change);
        self
    }
}
