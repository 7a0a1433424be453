//! Tokens, lists of them, and their values.

mod cancel;
mod cursor;
mod highlight;
mod kind;
mod list;
mod number;
mod raw;
mod tag;
mod value;

use std::fmt;
use std::ops::Range;

pub use cancel::{Cancel, Cancellable};
pub use cursor::{Cursor, trim};
pub use highlight::Highlight;
pub use kind::TokenKind;
pub use list::{Iter, TokenList};
pub use value::Value;

pub(crate) use kind::{as_name, intern, kind_name};
pub(crate) use list::Excerpt;
pub(crate) use raw::{Raw, Segments};
pub(crate) use tag::{Entry, KindId, Tag, TagInfo, TagTable};
pub(crate) use value::{ValueFn, value_fn};

use crate::source::{printable, quote};

/// A piece of the input with its kind. It borrows the source and the lexer, and is cheap to copy.
///
/// `K` is your own enum, or `&'static str` for a grammar from a file. `Display` gives the
/// token as a snapshot does: `string "\"a\"" = "a"`.
#[derive(Clone, Copy)]
pub struct Token<'a, K = &'static str> {
    kind: K,
    text: &'a str,
    start: usize,
    end: usize,
    info: &'a TagInfo,
}

impl<'a, K: Copy> Token<'a, K> {
    /// The token that `raw` stands for, where `text` begins `base` bytes into the source.
    #[inline(always)]
    pub(crate) fn unpack(entries: &'a [Entry<K>], text: &'a str, base: usize, start: usize, raw: Raw) -> Self {
        Token::new(&entries[raw.tag() as usize], text, base, start..raw.end())
    }

    #[inline(always)]
    pub(crate) fn new(Entry { kind, info }: &'a Entry<K>, text: &'a str, base: usize, range: Range<usize>) -> Self {
        debug_assert!(text.get(range.clone()).is_some());
        // `get` cannot panic, so the slicing is free for a caller that never reads the text.
        let text = text.get(range.clone()).unwrap_or_default();
        Token { kind: *kind, text, start: base + range.start, end: base + range.end, info }
    }

    /// What the token is.
    #[inline]
    pub fn kind(&self) -> K {
        self.kind
    }

    /// The token as it stands in the source. Markers such as `eof` and `indent` are empty.
    #[inline]
    pub fn text(&self) -> &'a str {
        self.text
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
        self.info.value.as_ref().and_then(|decode| decode(self.text))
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
        Token { kind, text: self.text, start: self.start, end: self.end, info: self.info }
    }

    pub(crate) fn info(&self) -> &'a TagInfo {
        self.info
    }
}

impl<K: TokenKind> PartialEq for Token<'_, K> {
    fn eq(&self, other: &Self) -> bool {
        let parts = |token: &Self| (token.kind, token.start, token.text, token.is_trivia(), token.error());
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
        write!(f, " {}", quote(self.text))?;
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
