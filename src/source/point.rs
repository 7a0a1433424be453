//! Lines and columns as the Language Server Protocol counts them.

use std::ops::Add;

/// A line and a column, both from 0, as in the Language Server Protocol. LF, CRLF and a lone CR each end a line.
///
/// For people there is [`Position`](crate::Position), which counts from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Point {
    /// The line, from 0.
    pub line: usize,
    /// The [`Unit`]s of the line before the point.
    pub column: usize,
}

/// What a column counts: the protocol's position encoding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Unit {
    /// Bytes.
    Utf8,
    /// UTF-16 code units, as every client can.
    #[default]
    Utf16,
    /// Characters, which the protocol calls `utf-32`.
    Char,
}

/// How long a text is, in each way.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    pub bytes: usize,
    pub breaks: usize,
    chars: usize,
    pairs: usize,
}

/// The first `length` bytes of `onward`, which has the byte after them if there is one, and all before them.
pub(crate) struct Chunk<'t> {
    pub before: Extent,
    pub onward: &'t str,
    pub length: usize,
}

impl Extent {
    /// The extent of the first `length` bytes of `onward`. A CRLF counts at its LF.
    pub fn of(onward: &str, length: usize) -> Extent {
        let text = &onward[..length];
        let bytes = &onward.as_bytes()[..length];
        let returns = memchr::memchr_iter(b'\r', bytes).filter(|&at| ends_line(onward, at)).count();
        let breaks = memchr::memchr_iter(b'\n', bytes).count() + returns;
        if text.is_ascii() {
            return Extent { bytes: length, breaks, chars: length, pairs: 0 };
        }
        Extent {
            bytes: length,
            breaks,
            chars: text.chars().count(),
            pairs: bytes.iter().filter(|&&byte| byte >= 0xf0).count(),
        }
    }

    pub fn units(self, unit: Unit) -> usize {
        match unit {
            Unit::Utf8 => self.bytes,
            Unit::Utf16 => self.chars + self.pairs,
            Unit::Char => self.chars,
        }
    }
}

impl Add for Extent {
    type Output = Extent;

    fn add(self, other: Extent) -> Extent {
        let bytes = self.bytes + other.bytes;
        let breaks = self.breaks + other.breaks;
        Extent { bytes, breaks, chars: self.chars + other.chars, pairs: self.pairs + other.pairs }
    }
}

impl Unit {
    /// The length of `text`.
    pub(crate) fn count(self, text: &str) -> usize {
        Extent::of(text, text.len()).units(self)
    }
}

fn ends_line(text: &str, at: usize) -> bool {
    text.as_bytes()[at] == b'\n' || text.as_bytes().get(at + 1) != Some(&b'\n')
}

/// A text in short chunks that know how much is before them, so that a look-up reads only a few.
pub(crate) trait Chunked {
    /// The first chunk by whose end the text `has_passed` something, or else the last.
    fn seek(&self, has_passed: impl Fn(Extent) -> bool) -> Chunk<'_>;

    fn point_of(&self, offset: usize, unit: Unit) -> Point {
        let mut before = self.up_to(offset);
        let previous = before.bytes.checked_sub(1).map(|at| self.rest_from(at));
        if previous.is_some_and(|rest| rest.starts_with(b"\r\n")) {
            before = self.up_to(before.bytes - 1);
        }
        Point { line: before.breaks, column: before.units(unit) - self.line_start(before.breaks).units(unit) }
    }

    fn offset_of(&self, Point { line, column }: Point, unit: Unit) -> usize {
        let start = self.line_start(line);
        let next = self.line_start(line.saturating_add(1));
        let is_crlf = next.bytes >= start.bytes + 2 && self.rest_from(next.bytes - 2).starts_with(b"\r\n");
        let end = next.bytes - if next.breaks > start.breaks { 1 + usize::from(is_crlf) } else { 0 };
        let goal = start.units(unit).saturating_add(column);
        let Chunk { before, onward, length } = self.seek(|extent| extent.units(unit) > goal);
        let mut units = before.units(unit);
        let passes = |&(at, c): &(usize, char)| {
            units += unit.count(&onward[at..at + c.len_utf8()]);
            units > goal
        };
        end.min(before.bytes + onward[..length].char_indices().find(passes).map_or(length, |(at, _)| at))
    }

    /// All before the character that holds `offset`.
    fn up_to(&self, offset: usize) -> Extent {
        let Chunk { before, onward, length } = self.seek(|extent| extent.bytes > offset);
        before + Extent::of(onward, super::floor_boundary(onward, length.min(offset - before.bytes)))
    }

    /// All before `line`, or all there is.
    fn line_start(&self, line: usize) -> Extent {
        let Some(last_break) = line.checked_sub(1) else { return Extent::default() };
        let Chunk { before, onward, length } = self.seek(|extent| extent.breaks > last_break);
        let mut breaks =
            memchr::memchr2_iter(b'\n', b'\r', &onward.as_bytes()[..length]).filter(|&at| ends_line(onward, at));
        before + Extent::of(onward, breaks.nth(last_break - before.breaks).map_or(length, |at| at + 1))
    }

    /// The byte at `offset`, and at least one more if there is one.
    fn rest_from(&self, offset: usize) -> &[u8] {
        let chunk = self.seek(|extent| extent.bytes > offset);
        &chunk.onward.as_bytes()[offset - chunk.before.bytes..]
    }
}
