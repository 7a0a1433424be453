//! All that the lexer's users see.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::code::{Passes, as_bytes};
use super::kinds::Kind;
use super::scanner::Scanner;
use super::shapes::{Raw, Sort};
use super::tables::{BYTE_ORDER_MARK, ERRORS, HAS_PASSES, LAST, SORTS, Text};

/// A piece of the input with its kind. It borrows the text, and is cheap to copy.
#[derive(Clone, Copy)]
pub struct Token<'t> {
    source: &'t Text,
    start: usize,
    end: usize,
    sort: Sort,
}

impl<'t> Token<'t> {
    /// What the token is.
    #[inline(always)]
    #[must_use]
    pub fn kind(&self) -> Kind {
        self.sort.kind
    }

    /// The token as it stands in the input. Markers, such as that of the end, are empty.
    #[inline(always)]
    #[must_use]
    pub fn text(&self) -> &'t Text {
        self.source.get(self.start..self.end).unwrap_or_default()
    }

    /// The token's bytes in the input.
    #[inline(always)]
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Whether parsers pass over the token, as they do whitespace and comments.
    #[inline(always)]
    #[must_use]
    pub fn is_trivia(&self) -> bool {
        self.sort.marks & 1 == 1
    }

    /// What is wrong with the token, if it is malformed or no rule matched it.
    #[inline(always)]
    #[must_use]
    pub fn error(&self) -> Option<&'static str> {
        ERRORS.get((self.sort.marks as usize / 2).checked_sub(1)?).copied()
    }
}

impl PartialEq for Token<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.sort, self.start, self.text()) == (other.sort, other.start, other.text())
    }
}

impl Eq for Token<'_> {}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {} {:?}", self.range(), self.kind().name(), self.text())?;
        self.error().map_or(Ok(()), |error| write!(f, " ! {error}"))
    }
}

/// The tokens of a text. It never fails and loses nothing: their texts, in order, are the input.
#[derive(Clone)]
pub struct Lexer<'t> {
    source: &'t Text,
    /// The length of a byte-order mark, and whether its token is still to come.
    floor: usize,
    is_before_mark: bool,
    hides_trivia: bool,
    scanner: Scanner<'t>,
    passes: Passes<'t>,
    /// With passes, the end of their last token, and whether the marker after that has been given.
    given: usize,
    has_ended: bool,
}

impl<'t> Lexer<'t> {
    /// The tokens of `text`, trivia included.
    #[inline(always)]
    #[must_use]
    pub fn new(text: &'t Text) -> Self {
        let floor = if BYTE_ORDER_MARK.is_some() && as_bytes(text).starts_with(b"\xef\xbb\xbf") { 3 } else { 0 };
        let rest = text.get(floor..).unwrap_or_default();
        let (scanner, passes) = (Scanner::new(rest), Passes::new(as_bytes(rest)));
        Lexer {
            source: text,
            floor,
            is_before_mark: floor > 0,
            hides_trivia: false,
            scanner,
            passes,
            given: 0,
            has_ended: false,
        }
    }

    /// Drops trivia. Trivia with an error, such as an unclosed comment, stays.
    #[inline(always)]
    #[must_use]
    pub fn without_trivia(mut self) -> Self {
        self.hides_trivia = true;
        self
    }

    /// The text that the tokens so far have not covered.
    #[must_use]
    pub fn remainder(&self) -> &'t Text {
        let at = if HAS_PASSES { self.given } else { self.scanner.at };
        self.source.get(if self.is_before_mark { 0 } else { self.floor + at }..).unwrap_or_default()
    }

    #[inline(always)]
    fn next_range(&mut self) -> Option<(usize, usize, Sort)> {
        if self.is_before_mark {
            self.is_before_mark = false;
            return Some((0, self.floor, *SORTS.get(usize::from(BYTE_ORDER_MARK?))?));
        }
        if !HAS_PASSES {
            let (start, found) = self.scanner.next(self.hides_trivia)?;
            return Some((self.floor + start, self.floor + found.end, found.sort));
        }
        let scanner = &mut self.scanner;
        let made = self.passes.pull(|| scanner.next(false).map(|(_, found)| Raw { end: found.end, tag: found.tag }));
        let last =
            || LAST.filter(|_| !core::mem::replace(&mut self.has_ended, true)).map(|tag| Raw { end: self.given, tag });
        let Raw { end, tag } = made.or_else(last)?;
        Some((self.floor + core::mem::replace(&mut self.given, end), self.floor + end, *SORTS.get(usize::from(tag))?))
    }
}

impl<'t> Iterator for Lexer<'t> {
    type Item = Token<'t>;

    #[inline(always)]
    fn next(&mut self) -> Option<Token<'t>> {
        loop {
            let (start, end, sort) = self.next_range()?;
            if !(self.hides_trivia && sort.marks == 1) {
                return Some(Token { source: self.source, start, end, sort });
            }
        }
    }
}

impl FusedIterator for Lexer<'_> {}

impl fmt::Debug for Lexer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer").field("left", &self.remainder().len()).finish_non_exhaustive()
    }
}
