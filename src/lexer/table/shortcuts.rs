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

use nomlex_runtime::ids::{ModeId, Tag};
use nomlex_runtime::state::effect::ModeChange;

use super::basis::{Basis, Consequences};
use super::codes::{Assignment, Signal, Stop};
use super::graph::RowGraph;
use super::ids::{CODES, Code, Entry};

/// If all modes would take more room than this, only the first have shortcuts.
const MOST_SHORTCUTS: usize = 1 << 16;

#[derive(Clone, Copy)]
pub(crate) struct Shortcut {
    pub tag: Tag,
    pub below: ModeId,
    /// What it adds to the depth of the stack.
    pub rise: i8,
    /// The new mode comes from the stack, and `mode` is unused.
    pub pops: bool,
    pub mode: ModeId,
    /// The head of the family in which the table goes on.
    pub family: ModeId,
}

/// For each mode and stop, its shortcut if it has one. The list ends with the last.
pub(super) struct Shortcuts(Vec<Option<Shortcut>>);

impl Shortcuts {
    pub fn new(basis: &Basis, graph: &RowGraph, assignment: &Assignment) -> Shortcuts {
        let mut shortcuts: Vec<Option<Shortcut>> = Vec::new();
        for &(id, family) in &graph.stops {
            let family = graph.family(family);
            // The scan learns its mode only at stops, so after a switch with none it would not know which shortcut to take.
            if family.switches_without_stop {
                continue;
            }
            let request = graph.requests.get(id);
            let (Some(code), Signal::Stop(Stop::Ended(decisions))) = (assignment.code_of(id), &request.signal) else {
                continue;
            };
            for (member, &mode) in family.members.iter().enumerate() {
                let Some(won) = decisions.of_member(member).sure() else { continue };
                let shortcut = Shortcut::new(basis.consequences(won), mode, request.next, decisions.are_shared());
                let index = index_of(assignment.book.first_stop, mode, code);
                if shortcut.is_some() && index < MOST_SHORTCUTS {
                    shortcuts.resize(shortcuts.len().max(index + 1), None);
                    shortcuts[index] = shortcut;
                }
            }
        }
        Shortcuts(shortcuts)
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline(always)]
    pub fn get(&self, first_stop: Code, mode: ModeId, stop: Code) -> Option<&Shortcut> {
        self.0.get(index_of(first_stop, mode, stop))?.as_ref()
    }
}

#[inline(always)]
fn index_of(first_stop: Code, mode: ModeId, stop: Code) -> usize {
    debug_assert!(stop >= first_stop);
    mode.index() * (CODES - first_stop.index()) + (Code::LOST.index() - stop.index())
}

impl Shortcut {
    /// The shortcut for `token` in `mode`, after which the table goes on at `guess`.
    ///
    /// `is_shared` says that all modes of the family have this token at that stop.
    fn new(token: Consequences, mode: ModeId, guess: Entry, is_shared: bool) -> Option<Shortcut> {
        let has_guessed_class = match token.class {
            Some(class) => class == guess.previous,
            // Trivia leaves the class as it is, which the guess does only if it was made for trivia.
            None => is_shared,
        };
        if token.leaves_word || !has_guessed_class {
            return None;
        }
        let change = token.change.unwrap_or(ModeChange::NONE);
        let rise = match change {
            ModeChange { pops: 0, push, .. } => i8::from(push.is_some()),
            ModeChange { pops, switch: None, push: None, .. } => -i8::try_from(pops).ok()?,
            _ => return None,
        };
        let below = change.switch.unwrap_or(mode);
        let mode = change.pushed().copied().unwrap_or(below);
        Some(Shortcut { tag: token.tag, below, rise, pops: change.pops > 0, mode, family: guess.mode })
    }
}
