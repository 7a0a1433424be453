use std::cell::RefMut;
use std::fmt;
use std::ops::Range;
use std::panic::Location;

use nom::Needed;

use super::Source;
use super::expected::{Expected, Negation, Notes};
use crate::token::{Token, TokenKind};

/// A slice of a [`Source`]'s tokens, as a nom input. Trivia is hidden from parsers.
///
/// Like bytes in a `&str`, trivia counts in `input_len` and in offsets, but is never an item.
pub struct Input<'t, 'a, K = &'static str, T = ()> {
    pub(super) source: &'t Source<'a, K, T>,
    /// Never the index of trivia, unless it is `end`.
    pub(super) at: usize,
    pub(super) end: usize,
    negation: Negation,
}

impl<K: Copy, T> Copy for Input<'_, '_, K, T> {}

#[allow(clippy::non_canonical_clone_impl, reason = "nom's `not` shows itself only by its call of this")]
impl<K: Clone, T> Clone for Input<'_, '_, K, T> {
    #[inline(always)]
    #[track_caller]
    fn clone(&self) -> Self {
        let is_negated = self.source.negation.is(Location::caller());
        Input { negation: if is_negated { self.negate() } else { self.negation }, ..*self }
    }
}

impl<K: Clone, T> Input<'_, '_, K, T> {
    #[inline(never)]
    fn negate(&self) -> Negation {
        self.source.notes.borrow_mut().negate(self.negation)
    }
}

impl<'t, 'a, K: TokenKind, T> Input<'t, 'a, K, T> {
    pub(super) fn whole(source: &'t Source<'a, K, T>) -> Self {
        Input { source, at: 0, end: source.tokens.len(), negation: Negation::default() }.moved_to(0)
    }

    #[inline(always)]
    pub(super) fn moved_to(self, mut at: usize) -> Self {
        while at < self.end && self.source.is_passed_over(at) {
            at += 1;
        }
        Input { at, ..self }
    }

    pub(super) fn slice(self, range: Range<usize>) -> Self {
        Input { at: range.start, end: range.end, ..self }
    }

    /// The source's notes, without what only a `not` before this input wanted.
    #[inline]
    pub(super) fn notes(&self) -> RefMut<'t, Notes<K>> {
        let mut notes = self.source.notes.borrow_mut();
        notes.settle(self.negation);
        notes
    }

    /// Out of line, so that the parsers of single tokens stay small enough to inline.
    #[inline(never)]
    pub(super) fn expect(self, expected: Expected<K>) {
        self.notes().furthest.note(self.at, expected);
    }

    /// The next token.
    #[inline(always)]
    pub fn first(&self) -> Option<Token<'a, K>> {
        if self.at < self.end { self.source.tokens.get_contiguous(self.at) } else { None }
    }

    /// The trivia just before the next token, such as its doc comment.
    pub fn leading_trivia(&self) -> impl Iterator<Item = Token<'a, K>> + use<'t, 'a, K, T> {
        let count = (0..self.at).rev().take_while(|&index| self.source.is_passed_over(index)).count();
        self.source.tokens.iter_range(self.at - count..self.at)
    }

    /// The bytes of the source from the first token to the last, without the trivia around them.
    pub fn range(&self) -> Range<usize> {
        let tokens = &self.source.tokens;
        let end =
            (self.at..self.end).rfind(|&index| !self.source.is_passed_over(index)).map_or(self.at, |last| last + 1);
        tokens.offset_of(self.at)..tokens.offset_of(end)
    }

    /// The source in [`range`](Self::range).
    pub fn text(&self) -> &'a str {
        self.source.tokens.text_in(self.range())
    }

    #[inline(always)]
    pub(super) fn after_first(self) -> Self {
        self.moved_to(self.at + 1)
    }
}

impl<'t, 'a, K: TokenKind, T> nom::Input for Input<'t, 'a, K, T> {
    type Item = Token<'a, K>;
    type Iter = std::iter::Map<Significant<'t, 'a, K, T>, fn((usize, Token<'a, K>)) -> Token<'a, K>>;
    type IterIndices = Significant<'t, 'a, K, T>;

    #[inline]
    fn input_len(&self) -> usize {
        self.end - self.at
    }

    fn take(&self, index: usize) -> Self {
        Input { end: self.at + index.min(self.input_len()), ..*self }
    }

    fn take_from(&self, index: usize) -> Self {
        self.moved_to(self.at + index.min(self.input_len()))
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
        let index = self.iter_indices().map(|(index, _)| index).chain([self.input_len()]).nth(count);
        self.source.notes.borrow_mut().ran_out_at = index.is_none().then_some(self.end);
        index.ok_or(Needed::Unknown)
    }
}

impl<K, T> nom::Offset for Input<'_, '_, K, T> {
    fn offset(&self, second: &Self) -> usize {
        second.at.saturating_sub(self.at)
    }
}

/// The same slice of the same source.
impl<K, T> PartialEq for Input<'_, '_, K, T> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.source, other.source) && (self.at, self.end) == (other.at, other.end)
    }
}

impl<K, T> Eq for Input<'_, '_, K, T> {}

impl<K: TokenKind, T> fmt::Debug for Input<'_, '_, K, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("range", &self.range()).field("first", &self.first()).finish()
    }
}

/// The tokens of an [`Input`], each with its offset in it, as nom iterates them.
#[doc(hidden)]
pub struct Significant<'t, 'a, K, T = ()> {
    start: usize,
    rest: Input<'t, 'a, K, T>,
}

impl<K: Copy, T> Copy for Significant<'_, '_, K, T> {}

impl<K: Clone, T> Clone for Significant<'_, '_, K, T> {
    fn clone(&self) -> Self {
        Significant { start: self.start, rest: Input { ..self.rest } }
    }
}

impl<K: TokenKind, T> fmt::Debug for Significant<'_, '_, K, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rest.fmt(f)
    }
}

impl<'a, K: TokenKind, T> Iterator for Significant<'_, 'a, K, T> {
    type Item = (usize, Token<'a, K>);

    fn next(&mut self) -> Option<Self::Item> {
        let item = (self.rest.at - self.start, self.rest.first()?);
        self.rest = self.rest.after_first();
        Some(item)
    }
}
