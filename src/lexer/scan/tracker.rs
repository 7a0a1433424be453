//! Keeps track of the modes while a lane's tokens are taken, by the table's shortcuts.
//!
//! Invariant: of the tracker's stack, the first `depth` are the pushed modes, and the rest is room.

use nomlex_runtime::ids::ModeId;

use super::state::ScanState;
use crate::lexer::compiled::Program;
use crate::lexer::table::{Code, Shortcut, Table};
use crate::token::Tag;

/// One more than the modes that can be pushed before the tracker has to give up.
const ROOM: usize = 6;

pub(super) struct Tracker<'t> {
    stack: &'t mut [ModeId],
    depth: usize,
    mode: ModeId,
}

impl Tracker<'_> {
    /// Has `work` bring `state` past some stops.
    #[inline(always)]
    pub fn with<R>(state: &mut ScanState, table: &Table, program: &Program, work: impl FnOnce(&mut Tracker) -> R) -> R {
        let depth = state.stack.len();
        // A pop may have to drop a word, so with words there is no room, and no shortcut is taken.
        if table.has_shortcuts() && !state.has_words() {
            let room = (program.limits.mode_depth.saturating_sub(depth)).min(ROOM - 1) + 1;
            for _ in 0..room {
                state.stack.0.push(ModeId::MAIN);
            }
        }
        let mut tracker = Tracker { depth, mode: state.mode, stack: &mut state.stack };
        let result = work(&mut tracker);
        let Tracker { depth, mode, .. } = tracker;
        state.stack.0.truncate(depth);
        state.mode = mode;
        result
    }

    /// Does what the token at `stop` does and gives its tag, if the codes after it are right. If not, it does nothing.
    #[inline(always)]
    pub fn pass(&mut self, table: &Table, stop: Code) -> Option<Tag> {
        let &Shortcut { tag, below, rise, pops, mode, family } = table.shortcut(stop, self.mode)?;
        let depth = self.depth.wrapping_add_signed(rise.into());
        *self.stack.get_mut(self.depth)? = below;
        let mode = std::hint::select_unpredictable(pops, *self.stack.get(depth)?, mode);
        if table.head_of(mode) != family {
            return None;
        }
        self.mode = mode;
        self.depth = depth;
        Some(tag)
    }
}
