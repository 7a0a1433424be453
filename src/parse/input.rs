use std::fmt;
use std::ops::Range;

use nom::Needed;

use super::Source;
use crate::token::{Token, TokenKind};

/// A slice of a [`Source`]'s tokens, as a nom input. Trivia is hidden from parsers.
///
/// Like bytes in a `&str`, trivia counts in `input_len` and in offsets, but is never an item.
#[derive(Clone, Copy)]
pub struct Input<'t, 'a, K = &'static str> {
    pub(super) source: &'t Source<'a, K>,
    /// Never the index of trivia, unless it is `end`.
    pub(super) at: usize,
    pub(super) end: usize,
}

impl<'t, 'a, K: TokenKind> Input<'t, 'a, K> {
    #[inline(always)]
    pub(super) fn new(source: &'t Source<'a, K>, mut at: usize, end: usize) -> Self {
        while at < end && source.tokens.is_trivia(at) {
            at += 1;
        }
        Input { source, at, end }
    }

    /// The next token.
    #[inline(always)]
    pub fn first(&self) -> Option<Token<'a, K>> {
        if self.at < self.end { self.source.tokens.get_contiguous(self.at) } else { None }
    }

    /// The trivia just before the next token, such as its doc comment.
    pub fn leading_trivia(&self) -> impl Iterator<Item = Token<'a, K>> + use<'t, 'a, K> {
        let count = (0..self.at).rev().take_while(|&index| self.source.tokens.is_trivia(index)).count();
        self.source.tokens.iter_range(self.at - count..self.at)
    }

    /// The bytes of the source from the first token to the last, without the trivia around them.
    pub fn range(&self) -> Range<usize> {
        let tokens = &self.source.tokens;
        let end = (self.at..self.end).rfind(|&index| !tokens.is_trivia(index)).map_or(self.at, |last| last + 1);
        tokens.offset_of(self.at)..tokens.offset_of(end)
    }

    /// The source in [`range`](Self::range).
    pub fn text(&self) -> &'a str {
        self.source.tokens.text_in(self.range())
    }

    #[inline(always)]
    pub(super) fn after_first(self) -> Self {
        Input::new(self.source, self.at + 1, self.end)
    }
}

impl<'t, 'a, K: TokenKind> nom::Input for Input<'t, 'a, K> {
    type Item = Token<'a, K>;
    type Iter = std::iter::Map<Significant<'t, 'a, K>, fn((usize, Token<'a, K>)) -> Token<'a, K>>;
    type IterIndices = Significant<'t, 'a, K>;

    #[inline]
    fn input_len(&self) -> usize {
        self.end - self.at
    }

    fn take(&self, index: usize) -> Self {
        Input { end: self.at + index.min(self.input_len()), ..*self }
    }

    fn take_from(&self, index: usize) -> Self {
        Input::new(self.source, self.at + index.min(self.input_len()), self.end)
    }

    fn take_split(&self, index: usize) -> (Self, Self) {
        (self.take_from(index), self.take(index))
    }

    fn position<P: Fn(Self::Item) -> bool>(&self, predicate: P) -> Option<usize> {
        self.iter_indices().find(|&(_, token)| predicate(token)).map(|(index, _)| index)
    }

    fn iter_elements(&self) -> Self::Iter {
        self.iter_indices().map(|(_, token)| token)
    }

    fn iter_indices(&self) -> Self::IterIndices {
        Significant { start: self.at, rest: *self }
    }

    fn slice_index(&self, count: usize) -> Result<usize, Needed> {
        self.iter_indices().map(|(index, _)| index).chain([self.input_len()]).nth(count).ok_or(Needed::Unknown)
    }
}

impl<K> nom::Offset for Input<'_, '_, K> {
    fn offset(&self, second: &Self) -> usize {
        second.at.saturating_sub(self.at)
    }
}

/// The same slice of the same source.
impl<K> PartialEq for Input<'_, '_, K> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.source, other.source) && (self.at, self.end) == (other.at, other.end)
    }
}

impl<K> Eq for Input<'_, '_, K> {}

impl<K: TokenKind> fmt::Debug for Input<'_, '_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("range", &self.range()).field("first", &self.first()).finish()
    }
}

/// The tokens of an [`Input`], each with its offset in it, as nom iterates them.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Significant<'t, 'a, K> {
    start: usize,
    rest: Input<'t, 'a, K>,
}

impl<K: TokenKind> fmt::Debug for Significant<'_, '_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rest.fmt(f)
    }
}

impl<'a, K: TokenKind> Iterator for Significant<'_, 'a, K> {
    type Item = (usize, Token<'a, K>);

    fn next(&mut self) -> Option<Self::Item> {
        let item = (self.rest.at - self.start, self.rest.first()?);
        self.rest = self.rest.after_first();
        Some(item)
    }
}
