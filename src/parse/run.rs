//! Running a parser over a [`Source`].

use nom::Parser;

use super::wrappers::end;
use super::{Error, Input, Source};
use crate::source::Diagnostic;
use crate::token::TokenKind;

impl<'a, K: TokenKind, T> Source<'a, K, T> {
    /// All of the tokens, for running a parser yourself. Use `parse_complete`, as no more will come.
    pub fn input<'t>(&'t self) -> Input<'t, 'a, K, T> {
        self.notes.borrow_mut().clear();
        Input::whole(self)
    }

    /// Runs `parser` over all of the tokens. The error is the first in the text, lexical or syntactic.
    pub fn parse<'t, O>(
        &'t self,
        parser: impl Parser<Input<'t, 'a, K, T>, Output = O, Error = Error<'t, 'a, K, T>>,
    ) -> Result<O, Diagnostic> {
        let input = self.input();
        let outcome = nom::sequence::terminated(parser, end)
            .parse_complete(input)
            .map(|(_, output)| output)
            .map_err(|error| Error::of(error, input).diagnostic());
        let reached = outcome.as_ref().err().and_then(Diagnostic::range).map_or(usize::MAX, |range| range.start);
        let malformed = self.tokens.iter().position(|token| token.error().is_some());
        let unconverted = self.variants.iter().position(|variant| matches!(variant, Some(Err(_))));
        let first =
            malformed.into_iter().chain(unconverted).min().filter(|&index| self.tokens.offset_of(index) <= reached);
        first.and_then(|index| self.fault_at(index)).map_or(outcome, Err)
    }
}
