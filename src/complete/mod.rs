//! Tab completion for a line of input.
//!
//! ```
//! use nomlex::complete::{Completer, Cursor, Insert, word_list};
//!
//! let completer = Completer::new(word_list(["stop.jpg", "stock.jpg", "tea.jpg"]));
//! let completion = completer.complete("cat sto x", Cursor::Offset(7))?;
//! assert_eq!(completion.candidates(), ["stop.jpg", "stock.jpg"]);
//! assert_eq!(completion.select(2).expand(Insert::ReplaceWord), ("cat stock.jpg x".to_owned(), 13));
//! # Ok::<(), nomlex::complete::CursorError>(())
//! ```

mod providers;
mod request;

use std::ops::Range;
use std::sync::LazyLock;

pub use providers::{file_paths, keywords, word_list};
pub use request::Request;

use crate::lexer::Lexer;
use crate::token::TokenKind;

/// Where the cursor is in a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cursor {
    /// At this byte offset.
    Offset(usize),
    /// With this many characters after it; 0 is the end of the line.
    FromEnd(usize),
}

/// A cursor that is not in its line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CursorError {
    /// It is before the start or after the end.
    BeyondLine,
    /// It is between the bytes of one character.
    InsideCharacter,
}

impl std::fmt::Display for CursorError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            CursorError::BeyondLine => "the cursor is beyond the line",
            CursorError::InsideCharacter => "the cursor is inside a character",
        })
    }
}

impl std::error::Error for CursorError {}

/// Where a candidate goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Insert {
    /// In place of the whole word.
    #[default]
    ReplaceWord,
    /// At the cursor.
    Infix,
    /// At the end of the line.
    Suffix,
}

type FindWord = Box<dyn Fn(&str, usize) -> Option<Range<usize>> + Send + Sync>;

/// Finds the word at a cursor, and asks a provider for candidates. A provider is any closure from a [`Request`] to them.
pub struct Completer<P> {
    provider: P,
    find_word: FindWord,
}

impl<P: Fn(&Request) -> Vec<String>> Completer<P> {
    /// A completer whose words are those of [`words`](crate::tokenizers::words).
    pub fn new(provider: P) -> Self {
        static WORDS: LazyLock<Option<Lexer<crate::tokenizers::WordKind>>> =
            LazyLock::new(|| crate::tokenizers::words().build().ok());
        Completer { provider, find_word: Box::new(|line, cursor| word_at(WORDS.as_ref()?, line, cursor)) }
    }

    /// Takes the tokens of `lexer` for the words.
    pub fn lexer<K: TokenKind>(self, lexer: &Lexer<K>) -> Self {
        let lexer = lexer.clone();
        Completer { find_word: Box::new(move |line, cursor| word_at(&lexer, line, cursor)), ..self }
    }

    /// The candidates for the word at `cursor`.
    pub fn complete<'a>(&self, line: &'a str, cursor: Cursor) -> Result<Completion<'a>, CursorError> {
        let cursor = match cursor {
            Cursor::Offset(offset) if offset > line.len() => return Err(CursorError::BeyondLine),
            Cursor::Offset(offset) if !line.is_char_boundary(offset) => return Err(CursorError::InsideCharacter),
            Cursor::Offset(offset) => offset,
            Cursor::FromEnd(count) => line
                .char_indices()
                .map(|(at, _)| at)
                .chain([line.len()])
                .nth_back(count)
                .ok_or(CursorError::BeyondLine)?,
        };
        let word_range = (self.find_word)(line, cursor).unwrap_or(cursor..cursor);
        let request = Request { line, cursor, word: &line[word_range.clone()], word_range };
        Ok(Completion { candidates: (self.provider)(&request), request })
    }
}

impl<P> std::fmt::Debug for Completer<P> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Completer").finish_non_exhaustive()
    }
}

/// The token that holds the character before the cursor, or else starts the line, unless that is whitespace.
fn word_at<K: TokenKind>(lexer: &Lexer<K>, line: &str, cursor: usize) -> Option<Range<usize>> {
    let token = lexer.tokens(line).find(|token| token.range().end >= cursor.max(1))?;
    (!token.text().trim().is_empty()).then(|| token.range())
}

/// The candidates for a word, in the provider's order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion<'a> {
    request: Request<'a>,
    candidates: Vec<String>,
}

impl<'a> Completion<'a> {
    /// What was asked.
    pub fn request(&self) -> &Request<'a> {
        &self.request
    }

    /// The candidates, the selected one first.
    pub fn candidates(&self) -> &[String] {
        &self.candidates
    }

    /// The list rotated to start at candidate `number`. That counts from 1, takes less for 1, and wraps.
    pub fn select(&self, number: i64) -> Self {
        let mut selected = self.clone();
        let first = (number.max(1) as u64 - 1).checked_rem(self.candidates.len() as u64).unwrap_or(0);
        selected.candidates.rotate_left(first as usize);
        selected
    }

    /// The line with the first candidate put in, and the cursor after it. With no candidates, both are unchanged.
    pub fn expand(&self, insert: Insert) -> (String, usize) {
        let Request { line, cursor, word_range, .. } = self.request.clone();
        let Some(candidate) = self.candidates.first() else { return (line.to_owned(), cursor) };
        let replaced = match insert {
            Insert::ReplaceWord => word_range,
            Insert::Infix => cursor..cursor,
            Insert::Suffix => line.len()..line.len(),
        };
        ([&line[..replaced.start], candidate, &line[replaced.end..]].concat(), replaced.start + candidate.len())
    }
}
