use std::fmt;

use super::BYTE_ORDER_MARK;

/// A line and a column, both from 1.
///
/// Columns count characters. LF, CRLF and a lone CR each end a line, and a
/// leading byte-order mark takes no column. Displays as `line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line, from 1.
    pub line: usize,
    /// The character within the line, from 1.
    pub column: usize,
}

serialize_fields!(Position { line, column });

impl Position {
    pub(crate) const START: Position = Position { line: 1, column: 1 };

    /// The position at `to`, given that this is the position at `from`.
    #[inline]
    pub(crate) fn advance(mut self, text: &str, mut from: usize, to: usize) -> Position {
        if from == 0 && to > 0 && self == Position::START && text.starts_with(BYTE_ORDER_MARK) {
            from = BYTE_ORDER_MARK.len();
        }
        if to - from > 48 {
            return self.advance_far(text, from, to);
        }
        let bytes = text.as_bytes();
        for (at, &byte) in (from..).zip(&bytes[from..to]) {
            if byte == b'\n' || (byte == b'\r' && bytes.get(at + 1) != Some(&b'\n')) {
                self = Position { line: self.line + 1, column: 1 };
            } else {
                self.column += usize::from(byte & 0xc0 != 0x80);
            }
        }
        self
    }

    fn advance_far(self, text: &str, from: usize, to: usize) -> Position {
        let bytes = &text.as_bytes()[from..to];
        let ends_line = |&at: &usize| bytes[at] == b'\n' || text.as_bytes().get(from + at + 1) != Some(&b'\n');
        let Some(last) = memchr::memrchr2_iter(b'\n', b'\r', bytes).find(ends_line) else {
            return Position { line: self.line, column: self.column + text[from..to].chars().count() };
        };
        let breaks =
            memchr::memchr_iter(b'\n', bytes).count() + memchr::memchr_iter(b'\r', bytes).filter(ends_line).count();
        Position { line: self.line + breaks, column: 1 + text[from + last + 1..to].chars().count() }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}
