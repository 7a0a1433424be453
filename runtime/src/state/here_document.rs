//! Here-documents: a token names a closer, and the body comes some tokens later.

use crate::ids::RuleId;
use crate::stack::Stack;
use crate::text::Text;

/// A here-document whose body is still to come. `W` is the type of its word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Announced<W> {
    pub word: W,
    /// The rule of the token that has announced it.
    pub rule: RuleId,
    /// The word had quotes, so the lines of the body are not joined.
    pub is_quoted: bool,
}

/// The here-documents that have been announced.
///
/// Invariant: once the first body is due, all are. They are then in reverse order, so that the next is on top.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct HereDocuments<S> {
    announced: S,
    are_due: bool,
}

impl<S> HereDocuments<S> {
    #[inline]
    pub fn is_empty<W>(&self) -> bool
    where
        S: Stack<Announced<W>>,
    {
        self.announced.is_empty()
    }

    /// Returns whether there was room.
    #[must_use]
    pub fn announce<W>(&mut self, document: Announced<W>) -> bool
    where
        S: Stack<Announced<W>>,
    {
        debug_assert!(!self.are_due, "no rule is tried while a body is due");
        self.announced.try_push(document)
    }

    /// Takes note of a token that announces nothing. `comes_last` tells whether a rule's bodies start after such a token.
    #[inline]
    pub fn note<W>(&mut self, comes_last: impl FnOnce(RuleId) -> bool)
    where
        S: Stack<Announced<W>>,
    {
        if !self.are_due && self.announced.first().is_some_and(|first| comes_last(first.rule)) {
            self.make_due();
        }
    }

    /// The here-document whose body is the next token. At the end of the text, all are due.
    #[inline]
    pub fn due<'h, W: 'h>(&'h self, is_at_end: bool) -> Option<&'h Announced<W>>
    where
        S: Stack<Announced<W>>,
    {
        if self.are_due {
            self.announced.last()
        } else if is_at_end {
            self.announced.first()
        } else {
            None
        }
    }

    /// Takes note of a body.
    pub fn take_body<W>(&mut self)
    where
        S: Stack<Announced<W>>,
    {
        if !self.are_due {
            self.make_due();
        }
        self.announced.drop_last();
        self.are_due = !self.announced.is_empty();
    }

    fn make_due<W>(&mut self)
    where
        S: Stack<Announced<W>>,
    {
        self.announced.reverse();
        self.are_due = true;
    }
}

/// The line that ends a here-document.
pub struct Closer<'c, T: ?Sized> {
    pub word: &'c T,
    /// The characters that may stand before the word.
    pub indentation: &'c str,
    /// The character that joins a line to the next, unless it is doubled.
    pub continuation: Option<char>,
    /// A character before which the word also ends the body.
    pub bracket: Option<char>,
}

impl<T: Text + ?Sized> Closer<'_, T> {
    /// The end of the body that starts at `at`, with its closer. `line_length` searches for the first LF or CR.
    ///
    /// body = line* indentation* word (line_break | end), where lines are joined first
    pub fn end_of_body(&self, text: &T, mut at: usize, line_length: impl Fn(&[u8]) -> Option<usize>) -> Option<usize> {
        let bytes = text.bytes();
        // This is what the joined line must still have to be the closer.
        let mut wanted: Option<&[u8]> = Some(self.word.bytes());
        let mut is_past_indentation = false;
        while at < bytes.len() {
            let end = line_length(&bytes[at..]).map_or(bytes.len(), |length| at + length);
            let start = if is_past_indentation { at } else { self.skip_indentation(text, at, end) };
            let line = text.slice(start..end);
            if let Some(length) = wanted.and_then(|wanted| self.length_before_bracket(line, wanted)) {
                return Some(start + length);
            }
            at = if bytes[end..].starts_with(b"\r\n") { end + 2 } else { bytes.len().min(end + 1) };
            if let Some(piece) = self.without_continuation(line) {
                wanted = wanted.and_then(|wanted| wanted.strip_prefix(piece));
                is_past_indentation |= !piece.is_empty();
            } else if wanted == Some(line.bytes()) {
                return Some(at);
            } else {
                wanted = Some(self.word.bytes());
                is_past_indentation = false;
            }
        }
        None
    }

    fn skip_indentation(&self, text: &T, mut at: usize, end: usize) -> usize {
        while let Some((c, after)) = text.char_at(at) {
            if at >= end || !self.indentation.contains(c) {
                break;
            }
            at = after;
        }
        at
    }

    /// The length of `wanted`, if `line` starts with that and the bracket.
    fn length_before_bracket(&self, line: &T, wanted: &[u8]) -> Option<usize> {
        let bracket = self.bracket?;
        let (next, _) = line.char_at(wanted.len())?;
        if next == bracket && line.bytes().starts_with(wanted) { Some(wanted.len()) } else { None }
    }

    /// The bytes of `line` before its last character, if that joins it to the next.
    fn without_continuation<'l>(&self, line: &'l T) -> Option<&'l [u8]> {
        let continuation = self.continuation?;
        let count = line.characters().rev().take_while(|&c| c == continuation).count();
        if count % 2 == 0 {
            return None;
        }
        let width = if T::IS_UTF8 { continuation.len_utf8() } else { 1 };
        line.bytes().get(..line.bytes().len() - width)
    }
}

/// The plain search for the first LF or CR.
pub fn line_length(bytes: &[u8]) -> Option<usize> {
    bytes.iter().position(|byte| matches!(byte, b'\n' | b'\r'))
}
