use std::ops::Range;

use nom::Input;

use super::{Position, Span, floor_boundary};

/// Bytes between checkpoints, which bounds the work of one look-up.
const STRIDE: usize = 256;

/// Turns byte offsets into positions and spans, in any order.
///
/// Building takes one pass over the text. A look-up then takes constant time,
/// however long the line is.
///
/// ```
/// let index = nomlex::LineIndex::new("one\r\ntwé!");
/// assert_eq!(index.position(9).to_string(), "2:4");
/// assert_eq!(index.span(5..9).unwrap().location_line(), 2);
/// ```
#[derive(Clone, Debug)]
pub struct LineIndex<'a> {
    text: &'a str,
    checkpoints: Vec<(Span<'a>, Position)>,
}

impl<'a> LineIndex<'a> {
    /// Indexes `text`.
    pub fn new(text: &'a str) -> Self {
        Self::starting_at(text, Position::START)
    }

    pub(crate) fn starting_at(text: &'a str, mut position: Position) -> Self {
        let mut rest = Span::new(text);
        let checkpoints = (0..=text.len() / STRIDE)
            .map(|n| {
                let (from, to) = (rest.location_offset(), floor_boundary(text, n * STRIDE));
                position = position.advance(text, from, to);
                rest = rest.take_from(to - from);
                (rest, position)
            })
            .collect();
        LineIndex { text, checkpoints }
    }

    /// The position of the character that holds `offset`, or of the end of the text beyond it.
    pub fn position(&self, offset: usize) -> Position {
        let offset = offset.min(self.text.len());
        let (span, position) = self.checkpoints[offset / STRIDE];
        position.advance(self.text, span.location_offset(), floor_boundary(self.text, offset))
    }

    /// The text in `range` as a [`Span`], or `None` if the range is not one of the text.
    ///
    /// A span counts lines as nom_locate does, by LF alone.
    pub fn span(&self, range: Range<usize>) -> Option<Span<'a>> {
        self.text.get(range.clone())?;
        let (span, _) = self.checkpoints[range.start / STRIDE];
        Some(span.take_from(range.start - span.location_offset()).take(range.len()))
    }
}
