//! What the iterator holds of a run, and the memory that is kept from one text to the next.

use std::cell::Cell;
use std::mem::ManuallyDrop;

use super::read_ahead::ReadAhead;
use crate::lexer::scan::{Job, Place, Settlement};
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
    /// Starts a run at `place`, with the passes of a new one.
    pub fn start(
        &mut self,
        job: &Job,
        place: Place,
        pending: Option<Settlement>,
        hides_trivia: bool,
        is_stepwise: bool,
    ) {
        let (ahead, room) = SPARE.try_with(Cell::take).ok().flatten().unwrap_or_default();
        *self.shown = room;
        self.ahead.insert(ahead).start(job, place, pending, hides_trivia, is_stepwise);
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
