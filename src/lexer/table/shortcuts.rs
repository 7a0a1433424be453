//! Stops that change nothing but the modes, worked out for each mode in advance.
//!
//! A quarter of a program's tokens may be brackets. In a given mode, what one does is known when the table is built, and so is
//! whether the lanes have guessed right what follows it. All that is left for the scan is the same few moves, with no branch:
//!
//! | Token        | `below`, on the stack | `rise` | `mode`, the new one |
//! |--------------|-----------------------|--------|---------------------|
//! | pushes `b`   | the mode at hand      | 1      | `b`                 |
//! | switches     | unused                | 0      | the one switched to |
//! | does nothing | unused                | 0      | the mode at hand    |
//! | pops         | unused                | -1     | from the stack      |
//!
//! Invariant: if the new mode is of `family`, the codes after the stop are right.

use super::outcome::Decision;
use super::plan::Plan;
use crate::grammar::ModeChange;
use crate::lexer::automaton::{ModeId, Previous};
use crate::token::Tag;

#[derive(Clone, Copy)]
pub(crate) struct Shortcut {
    pub tag: Tag,
    pub below: ModeId,
    pub rise: i8,
    /// If so, `mode` is unused.
    pub pops: bool,
    pub mode: ModeId,
    /// The first mode of the family in which the table goes on.
    pub family: ModeId,
}

impl Shortcut {
    /// For a stop in `mode` with `decision`, which may be that of all modes, and at which the table goes on in `family` after `previous`.
    pub(super) fn new(
        plan: &Plan,
        mode: ModeId,
        (decision, is_of_all): (&Decision, bool),
        (family, previous): (ModeId, Previous),
    ) -> Option<Shortcut> {
        let token = decision.sure().map(|won| (plan.of_tag)(won.tag, won.spelling)).filter(|token| !token.remembers)?;
        // Trivia leaves the class as it is, which the guess does only if it was made for trivia.
        token.class.map_or(is_of_all, |class| class == previous).then_some(())?;
        let change = token.change.unwrap_or(ModeChange::NONE);
        let (pops, below) = (change.pops > 0, change.switch.unwrap_or(mode));
        let rise = match change {
            ModeChange { pops: 0, push, .. } => i8::from(push.is_some()),
            ModeChange { pops, switch: None, push: None, .. } => -i8::try_from(pops).ok()?,
            _ => return None,
        };
        Some(Shortcut { tag: token.tag, below, rise, pops, mode: change.pushed().copied().unwrap_or(below), family })
    }
}
