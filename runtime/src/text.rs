//! The two sorts of input: text, and bytes that each stand for the character of their number.

use core::ops::Range;

/// No method panics. An offset that is past the end or inside a character gives nothing.
pub trait Text {
    /// Whether a character may be several bytes.
    const IS_UTF8: bool;

    fn bytes(&self) -> &[u8];

    /// The character that starts at `at`, and the offset after it.
    fn char_at(&self, at: usize) -> Option<(char, usize)>;

    /// The part in `range`, or else an empty text.
    fn slice(&self, range: Range<usize>) -> &Self;

    fn characters(&self) -> impl DoubleEndedIterator<Item = char> + Clone;
}

impl Text for str {
    const IS_UTF8: bool = true;

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn char_at(&self, at: usize) -> Option<(char, usize)> {
        let first = *self.as_bytes().get(at)?;
        if first.is_ascii() {
            return Some((char::from(first), at + 1));
        }
        let c = self.get(at..)?.chars().next()?;
        Some((c, at + c.len_utf8()))
    }

    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> &str {
        self.get(range).unwrap_or_default()
    }

    #[inline(always)]
    fn characters(&self) -> impl DoubleEndedIterator<Item = char> + Clone {
        self.chars()
    }
}

impl Text for [u8] {
    const IS_UTF8: bool = false;

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn char_at(&self, at: usize) -> Option<(char, usize)> {
        let byte = *self.get(at)?;
        Some((char::from(byte), at + 1))
    }

    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> &[u8] {
        self.get(range).unwrap_or_default()
    }

    #[inline(always)]
    fn characters(&self) -> impl DoubleEndedIterator<Item = char> + Clone {
        self.iter().copied().map(char::from)
    }
}

/// Whether `at` is the start of a line. A line ends with LF, CRLF or CR.
#[inline]
pub fn is_line_start(bytes: &[u8], at: usize) -> bool {
    let Some(before) = at.checked_sub(1) else { return true };
    match bytes.get(before) {
        Some(b'\n') => true,
        Some(b'\r') => bytes.get(at) != Some(&b'\n'),
        _ => false,
    }
}
