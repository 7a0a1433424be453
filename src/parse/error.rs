use std::fmt;

use nom::error::{ContextError, ErrorKind, FromExternalError, ParseError};

use super::Input;
use super::expected::Expected;
use crate::source::{Diagnostic, one_of};
use crate::token::TokenKind;

/// Characters of a token that a message shows.
const LONGEST_SHOWN: usize = 32;

/// What a parser over tokens returns. `'t` is the borrow of the [`Source`](super::Source), and `'a` that of the text.
pub type PResult<'t, 'a, K, O, T = ()> = nom::IResult<Input<'t, 'a, K, T>, O, Error<'t, 'a, K, T>>;

/// The nom error of a parser over tokens. [`diagnostic`](Self::diagnostic) makes the report of it, which owns its text.
pub struct Error<'t, 'a, K = &'static str, T = ()> {
    input: Input<'t, 'a, K, T>,
    /// The innermost `context`.
    context: Option<&'static str>,
    reason: Reason,
}

#[derive(Clone)]
enum Reason {
    /// No parser wanted the token. The report is about the furthest place where that happened.
    Mismatch,
    /// A parser took what starts here, and `verify`, `map_opt` or `not` turned it down.
    Refused,
    /// What `map_res` or its like had to say.
    Said(Box<str>),
}

impl<K: Clone, T> Clone for Error<'_, '_, K, T> {
    fn clone(&self) -> Self {
        Error { input: self.input.clone(), context: self.context, reason: self.reason.clone() }
    }
}

impl<'t, 'a, K: TokenKind, T> Error<'t, 'a, K, T> {
    /// An error of your own at the next token of `input`.
    pub fn new(input: Input<'t, 'a, K, T>, message: impl Into<String>) -> Self {
        Error { input, context: None, reason: Reason::Said(message.into().into()) }
    }

    #[inline(always)]
    pub(super) fn expecting(input: Input<'t, 'a, K, T>, expected: Expected<K>) -> nom::Err<Self> {
        input.expect(expected);
        nom::Err::Error(Error { input, context: None, reason: Reason::Mismatch })
    }

    /// The error in `failure`, of a parser that was given `input`.
    pub(super) fn of(failure: nom::Err<Self>, input: Input<'t, 'a, K, T>) -> Self {
        match failure {
            nom::Err::Error(error) | nom::Err::Failure(error) => error,
            nom::Err::Incomplete(_) => Error::from_error_kind(input.moved_to(input.end), ErrorKind::Complete),
        }
    }

    /// The tokens from where the report points: the furthest that any parser failed at.
    pub(super) fn place(&self) -> Input<'t, 'a, K, T> {
        let furthest = self.input.notes().furthest.index;
        let at = if matches!(self.reason, Reason::Mismatch) { self.input.at.max(furthest) } else { self.input.at };
        self.input.slice(at..self.input.source.tokens.len())
    }

    /// The report: ``expected number or `(`, found `*` ``, or the token's own error if it has one.
    pub fn diagnostic(&self) -> Diagnostic {
        let place = self.place();
        let source = self.input.source;
        // What is missing at the end belongs after the last token, not after the blank lines below it.
        let token = place.first().filter(|token| !token.text().is_empty() || place.after_first().first().is_some());
        let after_last = || Some(place.slice(0..place.at).range().end).map_or(0..0, |end| end..end);
        let range = token.map_or_else(after_last, |token| token.range());
        let report = match &self.reason {
            Reason::Said(message) => source.tokens.diagnostic(&**message, range),
            _ => match place.first().and_then(|token| token.error()) {
                Some(error) if token.is_none() => source.tokens.diagnostic(error, range),
                _ => source.fault_at(place.at).unwrap_or_else(|| source.tokens.diagnostic(self.mismatch(place), range)),
            },
        };
        self.context.into_iter().fold(report, |report, context| report.with_help(format!("in this {context}")))
    }

    fn mismatch(&self, place: Input<'t, 'a, K, T>) -> String {
        let found = match place.first() {
            None => Expected::<K>::End.describe(),
            Some(token) if token.text().trim().is_empty() => Expected::Kind(token.kind()).describe(),
            Some(token) => {
                let shown: String =
                    token.text().chars().take_while(|&c| c != '\n' && c != '\r').take(LONGEST_SHOWN).collect();
                format!("`{shown}{}`", if shown.len() < token.text().len() { "..." } else { "" })
            }
        };
        let furthest = &place.notes().furthest;
        if furthest.index > place.at {
            return format!("what starts with {found} is not allowed here");
        }
        let mut expected: Vec<String> = Vec::new();
        if furthest.index == place.at {
            for description in furthest.expected.iter().map(|expected| expected.describe()) {
                if !expected.contains(&description) {
                    expected.push(description);
                }
            }
        }
        if expected.is_empty() {
            format!("unexpected {found}")
        } else {
            format!("expected {}, found {found}", one_of(expected))
        }
    }
}

impl<'t, 'a, K: TokenKind, T> ParseError<Input<'t, 'a, K, T>> for Error<'t, 'a, K, T> {
    #[inline]
    fn from_error_kind(input: Input<'t, 'a, K, T>, kind: ErrorKind) -> Self {
        let error = |input, reason| Error { input, context: None, reason };
        match kind {
            ErrorKind::Verify | ErrorKind::MapOpt | ErrorKind::Not => error(input, Reason::Refused),
            // It means both too few tokens and tokens left over.
            ErrorKind::Eof if input.notes().ran_out_at.take() == Some(input.end) => {
                error(input.moved_to(input.end), Reason::Mismatch)
            }
            ErrorKind::Eof if input.at < input.end => {
                input.expect(Expected::End);
                error(input, Reason::Mismatch)
            }
            _ => error(input, Reason::Mismatch),
        }
    }

    #[inline]
    fn append(_: Input<'t, 'a, K, T>, _: ErrorKind, other: Self) -> Self {
        other
    }

    #[inline]
    fn or(self, other: Self) -> Self {
        let rank = |error: &Self| {
            (error.input.at, matches!(error.reason, Reason::Said(_)), matches!(error.reason, Reason::Refused))
        };
        if rank(&self) > rank(&other) { self } else { other }
    }
}

impl<'t, 'a, K: TokenKind, T> ContextError<Input<'t, 'a, K, T>> for Error<'t, 'a, K, T> {
    #[inline]
    fn add_context(input: Input<'t, 'a, K, T>, context: &'static str, other: Self) -> Self {
        // A parser that failed at its first token was never inside anything.
        Error { context: other.context.or((other.input.at > input.at).then_some(context)), ..other }
    }
}

impl<'t, 'a, K: TokenKind, T, E: fmt::Display> FromExternalError<Input<'t, 'a, K, T>, E> for Error<'t, 'a, K, T> {
    fn from_external_error(input: Input<'t, 'a, K, T>, _: ErrorKind, error: E) -> Self {
        Error::new(input, error.to_string())
    }
}

impl<K: TokenKind, T> fmt::Display for Error<'_, '_, K, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.diagnostic(), f)
    }
}

impl<K: TokenKind, T> fmt::Debug for Error<'_, '_, K, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<K: TokenKind, T> std::error::Error for Error<'_, '_, K, T> {}
