//! The tokens that the iterator is going through. Their memory is kept from one text to the next.

use std::cell::Cell;
use std::mem::ManuallyDrop;

use super::read_ahead::ReadAhead;
use crate::token::Raw;

thread_local! {
    /// The memory of the last batch that was dropped. Allocating anew would take a fifth of the time of a short text.
    static SPARE: Cell<Option<(Box<ReadAhead>, Vec<Raw>)>> = const { Cell::new(None) };
}

#[derive(Clone, Default)]
pub(super) struct Batch {
    /// Where trivia is hidden, these are [pairs](super::pairs).
    pub tokens: ManuallyDrop<Vec<Raw>>,
    /// The run that fills the batch, once one has been started.
    pub ahead: ManuallyDrop<Option<Box<ReadAhead>>>,
}

impl Batch {
    /// Gives the batch a run that is yet to be started, in the memory of an earlier run if there is any.
    pub fn new_run(&mut self) -> &mut ReadAhead {
        let spare = SPARE.try_with(Cell::take).ok().flatten();
        let (ahead, tokens) = spare.unwrap_or_default();
        *self.tokens = tokens;
        self.ahead.insert(ahead)
    }
}

impl Drop for Batch {
    /// The fields are moved out, so nothing else has to be dropped. The compiler then inlines this even where a panic
    /// unwinds, and no call is given the iterator's address, which would keep the iterator out of registers.
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(ahead) = self.ahead.take() {
            recycle(ahead, std::mem::take(&mut self.tokens));
        }
    }
}

#[inline(never)]
fn recycle(mut ahead: Box<ReadAhead>, mut tokens: Vec<Raw>) {
    ahead.reset(&mut tokens);
    if ahead.is_worth_keeping() {
        // A thread that is ending has no spare, and the memory is freed.
        _ = SPARE.try_with(|spare| spare.set(Some((ahead, tokens))));
    }
}
