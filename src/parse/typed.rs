//! The same for [typed tokens](crate::Lex): match a variant, and take its payload.
//!
//! ```
//! use nom::{Parser, multi::separated_list1};
//! use nomlex::parse::{Source, typed::{Input, PResult, token, variant}};
//!
//! #[derive(nomlex_derive::Lex, PartialEq)]
//! enum Token {
//!     #[token("+")]
//!     Plus,
//!     #[regex("[0-9]+")]
//!     Number(u8),
//! }
//!
//! fn sum<'t, 'a>(input: Input<'t, 'a, Token>) -> PResult<'t, 'a, Token, Vec<u8>> {
//!     let number = variant("a number", |token| if let Token::Number(n) = token { Some(*n) } else { None });
//!     separated_list1(token(Token::Plus), number).parse(input)
//! }
//!
//! assert_eq!(Source::lex("1+2").parse(sum), Ok(vec![1, 2]));
//! assert_eq!(Source::lex("1++").parse(sum).unwrap_err().message(), "expected a number, found `+`");
//! assert_eq!(Source::lex("1+300").parse(sum).unwrap_err().range(), Some(2..5));
//! ```

use super::expected::Expected;
pub use super::wrappers::{end, label, ranged, recover, skip_until};
use super::{Error, Source};
use crate::token::Token;
use crate::typed::{Lex, convert};

/// The input of a parser over the variants of `T`.
pub type Input<'t, 'a, T> = super::Input<'t, 'a, &'static str, T>;

/// What such a parser returns.
pub type PResult<'t, 'a, T, O> = super::PResult<'t, 'a, &'static str, O, T>;

impl<'a, T: Lex<'a>> Source<'a, &'static str, T> {
    /// The typed tokens of `text`, ready for parsing. Each is converted here, once, however parsers backtrack.
    pub fn lex(text: &'a str) -> Self
    where
        T::State: Default,
    {
        Source::lex_with(text, &mut T::State::default())
    }

    /// As [`lex`](Self::lex), with the conversions' state.
    pub fn lex_with(text: &'a str, state: &mut T::State) -> Self {
        let tokens = T::lexer().tokenize(text);
        let variants = tokens
            .iter()
            .map(|token: Token<'a>| (T::SEES_TRIVIA || !token.is_trivia()).then(|| convert(token, state)).flatten())
            .collect();
        Source::with_variants(tokens, variants)
    }
}

/// A token that equals `expected`. An error calls it by its kind.
pub fn token<'t, 'a: 't, T: Lex<'a> + PartialEq + 't>(
    expected: T,
) -> impl Fn(Input<'t, 'a, T>) -> PResult<'t, 'a, T, &'t T> {
    move |input| take(input, Expected::Kind(expected.kind_name()), |token| (*token == expected).then_some(token))
}

/// A token of which `payload` makes something. An error calls it `what`.
pub fn variant<'t, 'a: 't, T: 't, O>(
    what: &'static str,
    payload: impl Fn(&'t T) -> Option<O>,
) -> impl Fn(Input<'t, 'a, T>) -> PResult<'t, 'a, T, O> {
    move |input| take(input, Expected::Label(what), &payload)
}

#[inline(always)]
fn take<'t, 'a, T, O>(
    input: Input<'t, 'a, T>,
    expected: Expected<&'static str>,
    payload: impl FnOnce(&'t T) -> Option<O>,
) -> PResult<'t, 'a, T, O> {
    let next = input.source.variants[..input.end.min(input.source.variants.len())].get(input.at);
    match next.and_then(|variant| variant.as_ref()?.as_ref().ok()).and_then(payload) {
        Some(payload) => Ok((input.after_first(), payload)),
        None => Err(Error::expecting(input, expected)),
    }
}
