use std::fmt;
use std::ops::Range;

use super::relex::{Edit, Replacement, relex};
use super::section::{Section, Sum};
use super::sections::Sections;
use crate::lexer::Lexer;
use crate::source::{Chunked, Point, Unit};
use crate::token::{Raw, Token, TokenKind};

/// A text whose tokens stay those of a fresh run while it is edited.
///
/// An edit lexes about a kilobyte again, and more only as far as tokens change or depend on the edit.
/// Give each of your nom rules a [`lookahead`](crate::pattern::NomParser::lookahead): one without is taken
/// to depend on all the text after it.
///
/// ```
/// let lexer = nomlex::Registry::new().grammar("sql")?.build()?;
/// let mut document = nomlex::Document::new(&lexer, "select one from t");
/// let change = document.edit(7..10, "'a', 2")?;
/// assert_eq!((change.removed, change.inserted, change.range), (2..3, 2..6, 7..13));
/// assert_eq!(document.token_at(8).unwrap().kind(), "string");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Document<K = &'static str> {
    lexer: Lexer<K>,
    calls_user: bool,
    pub(super) sections: Sections,
}

/// The tokens that an edit has replaced. Those before are as they were, and those after have only moved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The indices that the replaced tokens had.
    pub removed: Range<usize>,
    /// The indices of the tokens in their place.
    pub inserted: Range<usize>,
    /// The bytes of those, to repaint.
    pub range: Range<usize>,
}

/// Why an edit was refused. The document is as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditError {
    /// The range ends before it starts.
    Reversed,
    /// This offset is past the end of the text.
    PastTheEnd(usize),
    /// This offset is inside a character.
    InsideCharacter(usize),
}

impl<K: TokenKind> Document<K> {
    /// Lexes a copy of `text`.
    pub fn new(lexer: &Lexer<K>, text: &str) -> Self {
        let mut document =
            Document { lexer: lexer.clone(), calls_user: lexer.calls_user(), sections: Sections::default() };
        let Replacement { sections, .. } =
            relex(lexer, &Edit { old: &document.sections, range: 0..0, text }, document.calls_user);
        document.sections.replace(0..0, sections);
        document
    }

    /// Replaces the bytes `range` by `text`.
    pub fn edit(&mut self, range: Range<usize>, text: &str) -> Result<Change, EditError> {
        self.check(&range)?;
        let edit = Edit { old: &self.sections, range, text };
        let replacement = relex(&self.lexer, &edit, self.calls_user);
        let change = compare(&edit, &replacement);
        self.sections.replace(replacement.before.sections..replacement.end, replacement.sections);
        Ok(change)
    }

    /// The length of the text in bytes.
    pub fn len(&self) -> usize {
        self.sections.sum.extent.bytes
    }

    /// Whether the text is empty.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// A copy of the text, which the document holds in pieces.
    pub fn text(&self) -> String {
        let mut text = String::with_capacity(self.len());
        self.sections.push_text(0..self.len(), &mut text);
        text
    }

    /// About how many bytes the document holds, apart from its lexer.
    pub fn memory(&self) -> usize {
        let of_section = |(_, section): (Sum, &Section)| {
            size_of::<Section>() + section.onward.len() + size_of_val(&*section.tokens) + section.start.size()
        };
        self.sections.from(|_| true).map(of_section).sum()
    }

    /// How many tokens there are, trivia included.
    pub fn token_count(&self) -> usize {
        self.sections.sum.tokens
    }

    /// All tokens, in order.
    pub fn tokens(&self) -> impl Iterator<Item = Token<'_, K>> {
        self.tokens_from(0)
    }

    /// The tokens from the one at `index` on, without going through those before.
    pub fn tokens_from(&self, index: usize) -> impl Iterator<Item = Token<'_, K>> {
        let sections = self.sections.from(move |sum| sum.tokens > index);
        sections.flat_map(move |(before, section)| self.unpack(before, section, index.saturating_sub(before.tokens)))
    }

    /// The token that holds the byte at `offset`.
    pub fn token_at(&self, offset: usize) -> Option<Token<'_, K>> {
        let (before, section) = self.sections.from(|sum| sum.extent.bytes > offset).next()?;
        self.unpack(before, section, section.tokens.partition_point(|raw| before.extent.bytes + raw.end() <= offset))
            .next()
    }

    /// The tokens that hold any of the bytes `range`, and the empty ones that stand in it or at the end of the text with it.
    pub fn tokens_in(&self, range: Range<usize>) -> impl Iterator<Item = Token<'_, K>> {
        let Range { start, end } = range;
        let sections = self.sections.from(move |sum| sum.extent.bytes >= start);
        let from_start = sections.flat_map(move |(before, section)| {
            self.unpack(before, section, section.tokens.partition_point(|raw| before.extent.bytes + raw.end() < start))
        });
        let is_within =
            move |token: &Token<K>| (start < end && token.range().start < end) || (end >= self.len() && start <= end);
        from_start.filter(move |token| token.range().end > start || token.range().is_empty()).take_while(is_within)
    }

    /// As [`tokens_in`](Self::tokens_in), for some lines, counted from 0.
    pub fn tokens_in_lines(&self, lines: Range<usize>) -> impl Iterator<Item = Token<'_, K>> {
        self.tokens_in(self.sections.line_start(lines.start).bytes..self.sections.line_start(lines.end).bytes)
    }

    /// As [`LineIndex::point`](crate::LineIndex::point).
    pub fn point(&self, offset: usize, unit: Unit) -> Point {
        self.sections.point_of(offset, unit)
    }

    /// As [`LineIndex::offset`](crate::LineIndex::offset).
    pub fn offset(&self, point: Point, unit: Unit) -> usize {
        self.sections.offset_of(point, unit)
    }

    fn unpack<'d>(&'d self, before: Sum, section: &'d Section, first: usize) -> impl Iterator<Item = Token<'d, K>> {
        let (passed, rest) = section.tokens.split_at(first.min(section.tokens.len()));
        let meanings = self.lexer.meanings();
        let mut start = passed.last().map_or(0, |last| last.end());
        rest.iter().map(move |&raw| {
            Token::unpack(meanings, &section.onward, before.extent.bytes, std::mem::replace(&mut start, raw.end()), raw)
        })
    }

    fn check(&self, range: &Range<usize>) -> Result<(), EditError> {
        if range.start > range.end {
            return Err(EditError::Reversed);
        }
        if range.end > self.len() {
            return Err(EditError::PastTheEnd(range.end));
        }
        let inside =
            [range.start, range.end].into_iter().find(|&offset| self.sections.floor_boundary(offset) != offset);
        inside.map_or(Ok(()), |offset| Err(EditError::InsideCharacter(offset)))
    }
}

/// Leaves out the tokens at both ends that came out as they were.
fn compare(edit: &Edit, Replacement { before, end, sections }: &Replacement) -> Change {
    let old =
        edit.old.from(|sum| sum.sections > before.sections).take(end - before.sections).map(|(_, section)| section);
    let old = flatten(before.extent.bytes, old);
    let new = flatten(before.extent.bytes, sections.iter());
    // Each list starts with a token that ends where the sections start, so that every other has one before it.
    let front = old.iter().zip(&new).take_while(|(old, new)| old == new && old.end() <= edit.range.start).count();
    let has_only_moved = |(old, new): &(&[Raw], &[Raw])| {
        old[0].end() >= edit.range.end && edit.moved(old[0].end()) == new[0].end() && old[1].tag() == new[1].tag()
    };
    let back =
        old[front - 1..].windows(2).rev().zip(new[front - 1..].windows(2).rev()).take_while(has_only_moved).count();
    let indices = |tokens: &[Raw]| before.tokens + front - 1..before.tokens + tokens.len() - back - 1;
    Change {
        removed: indices(&old),
        inserted: indices(&new),
        range: new[front - 1].end()..new[new.len() - back - 1].end(),
    }
}

fn flatten<'s>(mut start: usize, sections: impl Iterator<Item = &'s Section>) -> Vec<Raw> {
    let mut tokens = vec![Raw::new(start, 0)];
    for section in sections {
        tokens.extend(section.tokens.iter().map(|raw| Raw::new(start + raw.end(), raw.tag())));
        start += section.sum.extent.bytes;
    }
    tokens
}

impl<K: TokenKind> fmt::Debug for Document<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document")
            .field("len", &self.len())
            .field("tokens", &self.token_count())
            .finish_non_exhaustive()
    }
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            EditError::Reversed => f.write_str("the range of the edit ends before it starts"),
            EditError::PastTheEnd(offset) => write!(f, "offset {offset} of the edit is past the end of the text"),
            EditError::InsideCharacter(offset) => write!(f, "offset {offset} of the edit is inside a character"),
        }
    }
}

impl std::error::Error for EditError {}
