//! Tokens as the input of a nom parser, with errors that point into the source.
//!
//! ```
//! use nom::{Parser, multi::separated_list1};
//! use nomlex::parse::{Source, kind};
//!
//! let lexer = nomlex::Registry::new().grammar("json")?.build()?;
//! let source = Source::new(lexer.tokenize("1, 2 ]"));
//! let error = source.parse(separated_list1(kind("comma"), kind("number"))).unwrap_err();
//! assert_eq!(error.message(), "expected comma or end of input, found `]`");
//! # Ok::<(), nomlex::GrammarError>(())
//! ```
//!
//! Nothing here allocates until there is an error to report.

mod error;
mod expected;
mod input;
mod parsers;

use std::cell::RefCell;

use nom::Parser;

pub use error::Error;
pub use input::{Input, Significant};
pub use parsers::{end, kind, label, ranged, recover, satisfy, skip_until, text, text_ignore_case};

use crate::source::Diagnostic;
use crate::token::{TokenKind, TokenList};
use expected::{Expected, Furthest};

/// What a parser over tokens returns. `'t` is the borrow of the [`Source`], and `'a` that of the text.
pub type PResult<'t, 'a, K, O> = nom::IResult<Input<'t, 'a, K>, O, Error<'t, 'a, K>>;

/// Tokens that are being parsed.
///
/// It notes how far parsers got and what they wanted there, even inside `opt` and `many0`, which drop their errors.
pub struct Source<'a, K = &'static str> {
    tokens: TokenList<'a, K>,
    furthest: RefCell<Furthest<K>>,
}

impl<'a, K: TokenKind> Source<'a, K> {
    /// Gets `tokens` ready for parsing.
    pub fn new(tokens: TokenList<'a, K>) -> Self {
        Source { tokens: tokens.contiguous(), furthest: RefCell::new(Furthest::new()) }
    }

    /// The tokens, trivia included.
    pub fn tokens(&self) -> &TokenList<'a, K> {
        &self.tokens
    }

    /// All of the tokens, for running a parser yourself.
    pub fn input<'t>(&'t self) -> Input<'t, 'a, K> {
        self.furthest.replace(Furthest::new());
        Input::new(self, 0, self.tokens.len())
    }

    /// Out of line, so that the parsers of single tokens stay small enough to inline.
    #[inline(never)]
    fn note(&self, index: usize, expected: Expected<K>) {
        self.furthest.borrow_mut().note(index, expected);
    }

    /// Runs `parser` over all of the tokens. The error is the first in the text, lexical or syntactic.
    pub fn parse<'t, O>(
        &'t self,
        parser: impl Parser<Input<'t, 'a, K>, Output = O, Error = Error<'t, 'a, K>>,
    ) -> Result<O, Diagnostic> {
        let input = self.input();
        let outcome = nom::sequence::terminated(parser, end)
            .parse_complete(input)
            .map(|(_, output)| output)
            .map_err(|error| Error::of(error, input).diagnostic());
        let reached = outcome.as_ref().err().and_then(Diagnostic::range).map_or(usize::MAX, |range| range.start);
        match self.tokens.errors().next() {
            Some(token) if token.range().start <= reached => {
                Err(self.tokens.diagnostic(token.error().unwrap_or_default(), token.range()))
            }
            _ => outcome,
        }
    }
}

impl<K: TokenKind> std::fmt::Debug for Source<'_, K> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.tokens.fmt(f)
    }
}
