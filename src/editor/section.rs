use std::ops::Add;

use crate::lexer::Checkpoint;
use crate::source::Extent;
use crate::token::Raw;

/// About a kilobyte of a document, from one token's start to another's end.
#[derive(Clone)]
pub(super) struct Section {
    pub sum: Sum,
    /// Its own text, and then a copy of the next character at least, which is within its reach.
    pub onward: Box<str>,
    /// With their ends counted from the section's start.
    pub tokens: Box<[Raw]>,
    pub start: Checkpoint,
}

/// The size of some sections in a row.
#[derive(Clone, Copy, Default)]
pub(super) struct Sum {
    pub extent: Extent,
    pub tokens: usize,
    pub sections: usize,
    /// From their start, the bytes that they and the checkpoint after them depend on. It saturates for the end of the text.
    pub reach: usize,
}

impl Section {
    pub fn text(&self) -> &str {
        &self.onward[..self.sum.extent.bytes]
    }
}

impl Add for Sum {
    type Output = Sum;

    fn add(self, next: Sum) -> Sum {
        Sum {
            extent: self.extent + next.extent,
            tokens: self.tokens + next.tokens,
            sections: self.sections + next.sections,
            reach: self.reach.max(self.extent.bytes.saturating_add(next.reach)),
        }
    }
}
