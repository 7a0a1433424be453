use std::fmt;
use std::ops::Range;

use super::{Highlight, Meaning, Raw, TagInfo, TokenKind, Value, kind_name, report};
use crate::source::{Diagnostic, InQuotes, printable};

/// A piece of the input with its kind. It borrows the source and the lexer, and is cheap to copy.
///
/// `K` is your own enum, or `&'static str` for a grammar from a file. `Display` gives the
/// token as a snapshot does: `string "\"a\"" = "a"`.
#[derive(Clone, Copy)]
pub struct Token<'a, K = &'static str> {
    pub(super) kind: K,
    /// The text at hand from the token's start on, as a parser that is run again may look past the token.
    pub(super) onward: &'a str,
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) info: &'a TagInfo,
}

impl<'a, K: Copy> Token<'a, K> {
    /// The token that `raw` stands for, where `text` begins `base` bytes into the source.
    #[inline(always)]
    pub(crate) fn unpack(meanings: &'a [Meaning<K>], text: &'a str, base: usize, start: usize, raw: Raw) -> Self {
        Token::new(&meanings[raw.tag() as usize], text, base, start..raw.end())
    }

    #[inline(always)]
    pub(crate) fn new(Meaning { kind, info }: &'a Meaning<K>, text: &'a str, base: usize, range: Range<usize>) -> Self {
        debug_assert!(text.get(range.clone()).is_some());
        // `get` cannot panic, so the slicing is free for a caller that never reads the text.
        let onward = text.get(range.start..).unwrap_or_default();
        Token { kind: *kind, onward, start: base + range.start, end: base + range.end, info }
    }

    /// What the token is.
    #[inline]
    pub fn kind(&self) -> K {
        self.kind
    }

    /// The token as it stands in the source. Markers such as `eof` and `indent` are empty.
    #[inline]
    pub fn text(&self) -> &'a str {
        self.onward.get(..self.end - self.start).unwrap_or_default()
    }

    /// The token's bytes in the source.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Whether parsers pass over the token, as they do whitespace and comments.
    #[inline]
    pub fn is_trivia(&self) -> bool {
        self.info.trivia
    }

    /// What is wrong with the token, if it is malformed or no rule matched it.
    #[inline]
    pub fn error(&self) -> Option<&'a str> {
        self.info.error.as_deref()
    }

    /// Decodes the token, if its rule gives it a value. The work is done on each call.
    #[inline]
    pub fn value(&self) -> Option<Value<'a>> {
        self.info.value.as_ref().and_then(|decode| decode(self.text()))
    }

    /// The opening quote, for a token of a [`quoted`](crate::pattern::quoted) rule.
    pub fn quote(&self) -> Option<&'a str> {
        self.info.quote.as_deref()
    }

    /// The conventional class by which to colour the token.
    pub fn highlight(&self) -> Highlight {
        self.info.highlight
    }

    /// The same token with another kind, of any type.
    pub fn with_kind<L>(self, kind: L) -> Token<'a, L> {
        Token { kind, onward: self.onward, start: self.start, end: self.end, info: self.info }
    }

    /// The number that the token's rule was [given](crate::Rule::id), or 0.
    #[inline]
    pub fn rule_id(&self) -> u32 {
        self.info.rule_id
    }

    /// The text at hand from the token's start on, for a parser that has to look past its end.
    #[inline]
    pub fn onward(&self) -> &'a str {
        self.onward
    }

    /// The report of the token's error, which `place` makes of a message and bytes of the source.
    pub(crate) fn report(&self, place: impl FnOnce(&str, Range<usize>) -> Diagnostic) -> Diagnostic {
        report(self.error().unwrap_or_default(), self.info.cause.as_deref(), self.onward, self.range(), place)
    }

    #[inline]
    pub(crate) fn info(&self) -> &'a TagInfo {
        self.info
    }
}

impl<K: TokenKind> PartialEq for Token<'_, K> {
    fn eq(&self, other: &Self) -> bool {
        let parts = |token: &Self| (token.kind, token.start, token.text(), token.is_trivia(), token.error());
        parts(self) == parts(other)
    }
}

impl<K: TokenKind> Eq for Token<'_, K> {}

/// A token equals its kind, which lets a parser library match on kinds.
impl<K: TokenKind> PartialEq<K> for Token<'_, K> {
    fn eq(&self, kind: &K) -> bool {
        self.kind == *kind
    }
}

impl<K: TokenKind> fmt::Display for Token<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&printable(&kind_name(self.kind)))?;
        write!(f, " {}", InQuotes(self.text()))?;
        if let Some(value) = self.value() {
            write!(f, " = {value}")?;
        }
        if self.is_trivia() {
            f.write_str(" (trivia)")?;
        }
        self.error().map_or(Ok(()), |error| write!(f, " ! {}", printable(error).replace('\n', " ")))
    }
}

impl<K: TokenKind> fmt::Debug for Token<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {self}", self.range())
    }
}
