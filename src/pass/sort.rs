//! What a pass sees of tokens, and how it gives them.

use std::ops::Range;

use crate::token::{Raw, Tag};

/// All about a token but its place: its kind, its error, whether it is trivia, and how its value is decoded.
///
/// It belongs to one lexer. A pass gets it from a token, or from its [`Setup`](super::Setup).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sort(pub(crate) Tag);

/// Some sorts, from a [`Setup`](super::Setup).
#[derive(Clone, Debug)]
pub struct Sorts(pub(super) Vec<bool>);

impl Sorts {
    /// Whether `sort` is one of them.
    #[inline(always)]
    pub fn contains(&self, sort: Sort) -> bool {
        self.0.get(usize::from(sort.0)) == Some(&true)
    }
}

/// The token that a pass is at, and the way to give tokens to the next.
///
/// Text is never lost. What a pass does not give is part of the next token that it gives, which is how tokens are joined.
#[derive(Debug)]
pub struct Turn<'t> {
    pub(super) text: &'t str,
    pub(super) range: Range<usize>,
    pub(super) sort: Sort,
    /// The end of the last token that the pass has given.
    pub(super) given: usize,
    pub(super) out: &'t mut Vec<Raw>,
}

impl<'t> Turn<'t> {
    /// The token's sort.
    #[inline(always)]
    pub fn sort(&self) -> Sort {
        self.sort
    }

    /// The token's text. At the end of the input it is empty.
    #[inline(always)]
    pub fn text(&self) -> &'t str {
        self.text.get(self.range.clone()).unwrap_or_default()
    }

    /// Gives a token that ends where this one does.
    #[inline(always)]
    pub fn give(&mut self, sort: Sort) {
        self.given = self.range.end;
        self.out.push(Raw::new(self.given, sort.0));
    }

    /// Gives a token that ends where this one starts: all that has been held back, or else an empty marker.
    #[inline(always)]
    pub fn give_before(&mut self, sort: Sort) {
        self.given = self.given.max(self.range.start);
        self.out.push(Raw::new(self.given, sort.0));
    }
}
