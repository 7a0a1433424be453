use std::fmt;

use nom::error::{ContextError, ErrorKind, FromExternalError, ParseError};

use super::Input;
use super::expected::Expected;
use crate::source::{Diagnostic, one_of};
use crate::token::TokenKind;

/// Characters of a token that a message shows.
const LONGEST_SHOWN: usize = 32;

/// The nom error of a parser over tokens. [`diagnostic`](Self::diagnostic) makes the report of it, which owns its text.
#[derive(Clone)]
pub struct Error<'t, 'a, K = &'static str> {
    input: Input<'t, 'a, K>,
    /// The innermost `context`.
    context: Option<&'static str>,
    /// What `map_res` or its like had to say.
    message: Option<Box<str>>,
}

impl<'t, 'a, K: TokenKind> Error<'t, 'a, K> {
    /// An error of your own at the next token of `input`.
    pub fn new(input: Input<'t, 'a, K>, message: impl Into<String>) -> Self {
        Error { input, context: None, message: Some(message.into().into()) }
    }

    #[inline(always)]
    pub(super) fn expecting(input: Input<'t, 'a, K>, expected: Expected<K>) -> nom::Err<Self> {
        input.source.note(input.at, expected);
        nom::Err::Error(Error { input, context: None, message: None })
    }

    /// The error in `failure`, of a parser that was given `input`.
    pub(super) fn of(failure: nom::Err<Self>, input: Input<'t, 'a, K>) -> Self {
        match failure {
            nom::Err::Error(error) | nom::Err::Failure(error) => error,
            nom::Err::Incomplete(_) => Error::from_error_kind(Input { at: input.end, ..input }, ErrorKind::Complete),
        }
    }

    /// The tokens from where the report points: the furthest that any parser failed at.
    pub(super) fn place(&self) -> Input<'t, 'a, K> {
        let furthest = self.input.source.furthest.borrow().index;
        let at = if self.message.is_some() { self.input.at } else { self.input.at.max(furthest) };
        Input { at, end: self.input.source.tokens.len(), ..self.input }
    }

    /// The report: ``expected number or `(`, found `*` ``, or the token's own error if it has one.
    pub fn diagnostic(&self) -> Diagnostic {
        let place = self.place();
        let token = place.first();
        // What is missing at the end belongs after the last token, not after the blank lines below it.
        let range =
            token.filter(|token| !token.text().is_empty() || place.after_first().first().is_some()).map_or_else(
                || Some(Input { at: 0, end: place.at, ..place }.range().end).map_or(0..0, |end| end..end),
                |token| token.range(),
            );
        let message = self
            .message
            .as_deref()
            .or(token.and_then(|token| token.error()))
            .map_or_else(|| self.mismatch(place), str::to_owned);
        let report = place.source.tokens.diagnostic(message, range);
        self.context.into_iter().fold(report, |report, context| report.with_help(format!("in this {context}")))
    }

    fn mismatch(&self, place: Input<'t, 'a, K>) -> String {
        let found = match place.first() {
            None => Expected::<K>::End.describe(),
            Some(token) if token.text().trim().is_empty() => Expected::Kind(token.kind()).describe(),
            Some(token) => {
                let shown: String =
                    token.text().chars().take_while(|&c| c != '\n' && c != '\r').take(LONGEST_SHOWN).collect();
                format!("`{shown}{}`", if shown.len() < token.text().len() { "..." } else { "" })
            }
        };
        let furthest = place.source.furthest.borrow();
        let mut expected: Vec<String> = Vec::new();
        for description in
            furthest.expected.iter().filter(|_| furthest.index == place.at).map(|expected| expected.describe())
        {
            expected.extend((!expected.contains(&description)).then_some(description));
        }
        if expected.is_empty() {
            format!("unexpected {found}")
        } else {
            format!("expected {}, found {found}", one_of(expected))
        }
    }
}

impl<'t, 'a, K: TokenKind> ParseError<Input<'t, 'a, K>> for Error<'t, 'a, K> {
    #[inline]
    fn from_error_kind(input: Input<'t, 'a, K>, kind: ErrorKind) -> Self {
        if kind == ErrorKind::Eof && input.at < input.end {
            input.source.note(input.at, Expected::End);
        }
        Error { input, context: None, message: None }
    }

    #[inline]
    fn append(_: Input<'t, 'a, K>, _: ErrorKind, other: Self) -> Self {
        other
    }

    #[inline]
    fn or(self, other: Self) -> Self {
        let rank = |error: &Self| (error.input.at, error.message.is_some());
        if rank(&self) > rank(&other) { self } else { other }
    }
}

impl<'t, 'a, K: TokenKind> ContextError<Input<'t, 'a, K>> for Error<'t, 'a, K> {
    #[inline]
    fn add_context(input: Input<'t, 'a, K>, context: &'static str, other: Self) -> Self {
        // A parser that failed at its first token was never inside anything.
        Error { context: other.context.or((other.input.at > input.at).then_some(context)), ..other }
    }
}

impl<'t, 'a, K: TokenKind, E: fmt::Display> FromExternalError<Input<'t, 'a, K>, E> for Error<'t, 'a, K> {
    fn from_external_error(input: Input<'t, 'a, K>, _: ErrorKind, error: E) -> Self {
        Error::new(input, error.to_string())
    }
}

impl<K: TokenKind> fmt::Display for Error<'_, '_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.diagnostic(), f)
    }
}

impl<K: TokenKind> fmt::Debug for Error<'_, '_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<K: TokenKind> std::error::Error for Error<'_, '_, K> {}
