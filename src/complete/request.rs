use std::ops::Range;

/// What a provider is asked to complete.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Request<'a> {
    /// The whole line.
    pub line: &'a str,
    /// The cursor, as a byte offset.
    pub cursor: usize,
    /// The token at the cursor, which after whitespace is empty.
    pub word: &'a str,
    /// The bytes of `word` in the line.
    pub word_range: Range<usize>,
}

impl<'a> Request<'a> {
    /// The part of the word before the cursor.
    pub fn prefix(&self) -> &'a str {
        &self.line[self.word_range.start..self.cursor]
    }
}
