use std::ops::Range;
use std::sync::OnceLock;

use nom::Input;

use super::{Chunk, Chunked, Extent, Point, Position, Span, Unit, floor_boundary};

/// Bytes between checkpoints, which bounds the work of one look-up.
const STRIDE: usize = 256;

/// Turns byte offsets into positions, points and spans, in any order, and points into offsets.
///
/// Building takes one pass over the text. A look-up then takes constant time (for a point, logarithmic),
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
    /// All before each checkpoint, once a point is asked for.
    extents: OnceLock<Vec<Extent>>,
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
                let from = rest.location_offset();
                let to = floor_boundary(text, n * STRIDE);
                position = position.advance(text, from, to);
                rest = rest.take_from(to - from);
                (rest, position)
            })
            .collect();
        LineIndex { text, checkpoints, extents: OnceLock::new() }
    }

    /// The position of the character that holds `offset`, or of the end of the text beyond it.
    pub fn position(&self, offset: usize) -> Position {
        let offset = offset.min(self.text.len());
        let (span, position) = self.checkpoints[offset / STRIDE];
        position.advance(self.text, span.location_offset(), floor_boundary(self.text, offset))
    }

    /// The point of the character that holds `offset`, or of the end of the text beyond it. A CRLF is one character here.
    ///
    /// ```
    /// use nomlex::{LineIndex, Point, Unit};
    ///
    /// let index = LineIndex::new("a\r\n😀b");
    /// assert_eq!(index.point(7, Unit::Utf16), Point { line: 1, column: 2 });
    /// assert_eq!(index.offset(Point { line: 0, column: 9 }, Unit::Utf16), 1);
    /// ```
    pub fn point(&self, offset: usize, unit: Unit) -> Point {
        self.point_of(offset, unit)
    }

    /// The offset of `point`. A column past its line is that line's end, a line past the last is the end of the
    /// text, and a column inside a character is that character's start.
    pub fn offset(&self, point: Point, unit: Unit) -> usize {
        self.offset_of(point, unit)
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

impl Chunked for LineIndex<'_> {
    fn seek(&self, has_passed: impl Fn(Extent) -> bool) -> Chunk<'_> {
        let start =
            |index: usize| self.checkpoints.get(index).map_or(self.text.len(), |(span, _)| span.location_offset());
        let extents = self.extents.get_or_init(|| {
            let mut before = Extent::default();
            let pass = |index: usize| {
                let through = before + Extent::of(&self.text[start(index)..], start(index + 1) - start(index));
                std::mem::replace(&mut before, through)
            };
            (0..self.checkpoints.len()).map(pass).collect()
        });
        let index = extents[1..].partition_point(|&extent| !has_passed(extent));
        Chunk { before: extents[index], onward: &self.text[start(index)..], length: start(index + 1) - start(index) }
    }
}
