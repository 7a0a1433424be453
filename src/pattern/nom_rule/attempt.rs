//! One call of a user's parser, in terms that do not depend on its input, output and error types.
//!
//! The public items serve [`nom_parser!`](crate::nom_parser), which chooses among methods of one name by
//! the types that it meets: an inherent method first, then that of a trait on the value, on `&`, on `&mut`.

use std::fmt::Display;
use std::marker::PhantomData;
use std::ops::Range;

use nom::error::{Error, ErrorKind};
use nom::{IResult, Parser};
use nomlex_runtime::blocks::parser::place_in;

use super::error::ParserError;
use crate::source::Span;
use crate::token::Token;

/// How a call went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attempt<O = ()> {
    /// With the number of bytes that the parser left.
    Matched(usize, O),
    /// The parser left an empty rest that is not where the text ends, as nom's `digit0` does on a `&str` that it uses up.
    Adrift(O),
    /// The parser left a rest that is not the end of the text.
    Astray,
    /// `Err::Error`
    Refused,
    /// `Err::Failure`
    Failed,
    /// `Err::Incomplete`
    Incomplete,
}

/// The details of an error, which are worked out only for a caller who passes one of these.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Details {
    pub(super) wants_message: bool,
    pub(super) message: Option<String>,
    /// The error's input, as bytes of the text that the parser was given.
    pub(super) input: Option<Range<usize>>,
    pub(super) kind: Option<ErrorKind>,
}

/// Fills in the details of an error that came of parsing a text.
pub type ReadDetails<E> = fn(&E, &str, &mut Details);

impl<O> Attempt<O> {
    /// The attempt that gave `result` on `text`.
    #[inline(always)]
    pub fn of<I: AsRef<str>, E>(
        text: &str,
        result: IResult<I, O, E>,
        read: ReadDetails<E>,
        details: Option<&mut Details>,
    ) -> Self {
        let (attempt, error) = match result {
            Ok((rest, output))
                if rest.as_ref().as_bytes().as_ptr_range().end == text.as_bytes().as_ptr_range().end
                    && rest.as_ref().len() <= text.len() =>
            {
                return Attempt::Matched(rest.as_ref().len(), output);
            }
            Ok((rest, output)) => return Attempt::elsewhere(text, rest.as_ref(), output, details),
            Err(nom::Err::Incomplete(_)) => return Attempt::Incomplete,
            Err(nom::Err::Error(error)) => (Attempt::Refused, error),
            Err(nom::Err::Failure(error)) => (Attempt::Failed, error),
        };
        if let Some(details) = details {
            read(&error, text, details);
        }
        attempt
    }

    #[cold]
    fn elsewhere(text: &str, rest: &str, output: O, details: Option<&mut Details>) -> Self {
        let place = place_in(text, rest);
        if let Some(details) = details {
            details.input.clone_from(&place);
        }
        match place {
            Some(place) if place.end == text.len() => Attempt::Matched(rest.len(), output),
            Some(place) if place.is_empty() => Attempt::Adrift(output),
            _ => Attempt::Astray,
        }
    }

    /// The output, if this attempt on the text from the start of `token` on has matched just that.
    #[inline(always)]
    pub fn output_for<K: Copy>(self, token: &Token<'_, K>) -> Option<O> {
        match self {
            Attempt::Matched(left, output) if left + token.range().len() == token.onward().len() => {
                token.error().is_none().then_some(output)
            }
            Attempt::Adrift(output) if token.range().len() == token.onward().len() => {
                token.error().is_none().then_some(output)
            }
            _ => None,
        }
    }

    /// The same attempt with its output dropped.
    #[inline(always)]
    pub fn without_output(self) -> Attempt {
        match self {
            Attempt::Matched(left, _) => Attempt::Matched(left, ()),
            Attempt::Adrift(_) => Attempt::Adrift(()),
            Attempt::Astray => Attempt::Astray,
            Attempt::Refused => Attempt::Refused,
            Attempt::Failed => Attempt::Failed,
            Attempt::Incomplete => Attempt::Incomplete,
        }
    }
}

pub(super) fn read_known<E: ParserError>(error: &E, text: &str, details: &mut Details) {
    details.input = error.input().and_then(|input| place_in(text, input));
    details.kind = error.kind();
    if details.wants_message {
        details.message = error.message();
    }
}

/// The input type of a parser: `&str` unless it is known to be a span.
#[derive(Debug)]
pub struct InputOf<I>(PhantomData<I>);

impl<I> InputOf<I> {
    /// Takes the types from a parser.
    #[inline(always)]
    pub fn parser<P: Parser<I>>(_: &P) -> Self {
        InputOf(PhantomData)
    }
}

impl<'a> InputOf<&'a str> {
    /// `text` as the parser takes it.
    #[inline(always)]
    pub fn wrap(self, text: &'a str) -> &'a str {
        text
    }
}

/// The choice for a span.
pub trait SpanInput<'a> {
    /// `text` as the parser takes it.
    fn wrap(self, text: &'a str) -> Span<'a>;
}

impl<'a> SpanInput<'a> for InputOf<Span<'a>> {
    #[inline(always)]
    fn wrap(self, text: &'a str) -> Span<'a> {
        Span::new(text)
    }
}

/// The error type of a parser: nom's own unless it is known to be another.
#[derive(Debug)]
pub struct ErrorOf<I, E>(PhantomData<(I, E)>);

impl<I, E> ErrorOf<I, E> {
    /// Takes the types from a parser's result.
    #[inline(always)]
    pub fn result<O>(_: &IResult<I, O, E>) -> Self {
        ErrorOf(PhantomData)
    }
}

impl<I: AsRef<str>> ErrorOf<I, Error<I>> {
    /// How to read the error.
    #[inline(always)]
    pub fn reader(self) -> ReadDetails<Error<I>> {
        read_known
    }
}

/// The choice for a [`ParserError`].
pub trait KnownError<E> {
    /// How to read the error.
    fn reader(self) -> ReadDetails<E>;
}

impl<I, E: ParserError> KnownError<E> for ErrorOf<I, E> {
    fn reader(self) -> ReadDetails<E> {
        read_known
    }
}

/// The choice for an error that can only be displayed.
pub trait DisplayedError<E> {
    /// How to read the error.
    fn reader(self) -> ReadDetails<E>;
}

impl<I, E: Display> DisplayedError<E> for &ErrorOf<I, E> {
    fn reader(self) -> ReadDetails<E> {
        |error, _, details| {
            // Some errors display all the rest of the input.
            let first_line = |text: String| text.lines().next().unwrap_or_default().chars().take(200).collect();
            details.message = details.wants_message.then(|| first_line(error.to_string()));
        }
    }
}

/// The choice for any other error.
pub trait SilentError<E> {
    /// How to read the error.
    fn reader(self) -> ReadDetails<E>;
}

impl<I, E> SilentError<E> for &mut ErrorOf<I, E> {
    fn reader(self) -> ReadDetails<E> {
        |_, _, _| {}
    }
}

/// A call of a parser whose output may borrow the text. The details go by value, so that the text has the only lifetime.
pub trait Call<'a> {
    /// The parser's output.
    type Output;

    /// Runs the parser.
    fn call(&self, text: &'a str, details: Option<Details>) -> (Attempt<Self::Output>, Option<Details>);
}

impl<'a, O, F: Fn(&'a str, Option<Details>) -> (Attempt<O>, Option<Details>)> Call<'a> for F {
    type Output = O;

    #[inline(always)]
    fn call(&self, text: &'a str, details: Option<Details>) -> (Attempt<O>, Option<Details>) {
        self(text, details)
    }
}
