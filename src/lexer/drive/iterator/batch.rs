//! What the iterator holds of a run, and the memory that is kept from one text to the next.

use std::cell::Cell;
use std::mem::ManuallyDrop;

use super::read_ahead::ReadAhead;
use crate::token::Raw;

thread_local! {
    /// Allocating would take a fifth of the time of a short text.
    static SPARE: Cell<Option<(Box<ReadAhead>, Vec<Raw>)>> = const { Cell::new(None) };
}

/// The tokens that the iterator goes through, with the run behind them once there is one.
#[derive(Clone, Default)]
pub(super) struct Batch {
    /// Where trivia is hidden, each token follows one that ends at its start.
    pub shown: ManuallyDrop<Vec<Raw>>,
    pub ahead: ManuallyDrop<Option<Box<ReadAhead>>>,
}

impl Batch {
    /// Gives the batch a run that is yet to be started, in the memory of an earlier one if there is any.
    pub fn new_run(&mut self) -> &mut ReadAhead {
        let (ahead, room) = SPARE.try_with(Cell::take).ok().flatten().unwrap_or_default();
        *self.shown = room;
        self.ahead.insert(ahead)
    }
}

impl Drop for Batch {
    /// It moves its parts out and leaves nothing more to drop. That is little enough to be inlined even where
    /// a panic unwinds, so the iterator's own address goes nowhere.
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(ahead) = self.ahead.take() {
            recycle(ahead, std::mem::take(&mut self.shown));
        }
    }
}

#[inline(never)]
fn recycle(mut ahead: Box<ReadAhead>, mut room: Vec<Raw>) {
    if ahead.empty(&mut room) {
        _ = SPARE.try_with(|spare| spare.set(Some((ahead, room))));
    }
}
