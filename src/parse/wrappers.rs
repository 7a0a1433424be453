//! The parsers that are the same for plain and for typed tokens. What they wrap runs in nom's complete mode.

use std::ops::Range;

use nom::{Input as _, Offset, Parser};

use super::expected::{Expected, Furthest};
use super::{Error, Input, PResult};
use crate::source::Diagnostic;
use crate::token::TokenKind;

/// The end of the tokens. Unlike nom's `eof`, it also takes a grammar's own end-of-input token.
pub fn end<'t, 'a, K: TokenKind, T>(input: Input<'t, 'a, K, T>) -> PResult<'t, 'a, K, (), T> {
    match input.first() {
        None => Ok((input, ())),
        Some(token) if token.info().is_eof => Ok((input.after_first(), ())),
        Some(_) => Err(Error::expecting(input, Expected::End)),
    }
}

type Ranged<O> = (O, Range<usize>);

/// The output of `parser` with the bytes of the source that it covered.
pub fn ranged<'t, 'a: 't, K: TokenKind, T: 't, O>(
    mut parser: impl Parser<Input<'t, 'a, K, T>, Output = O, Error = Error<'t, 'a, K, T>>,
) -> impl FnMut(Input<'t, 'a, K, T>) -> PResult<'t, 'a, K, Ranged<O>, T> {
    move |input| {
        parser.parse_complete(input).map(|(rest, output)| (rest, (output, input.take(input.offset(&rest)).range())))
    }
}

/// Makes an error say "expected `what`", instead of listing the tokens that `parser` can start with.
pub fn label<'t, 'a: 't, K: TokenKind, T: 't, O>(
    what: &'static str,
    mut parser: impl Parser<Input<'t, 'a, K, T>, Output = O, Error = Error<'t, 'a, K, T>>,
) -> impl FnMut(Input<'t, 'a, K, T>) -> PResult<'t, 'a, K, O, T> {
    move |input| {
        let noted_here = || {
            Some(&input.notes().furthest)
                .filter(|furthest| furthest.index == input.at)
                .map_or(0, |furthest| furthest.expected.len())
        };
        let before = noted_here();
        let outcome = parser.parse_complete(input);
        for (rest, _) in outcome.iter() {
            drop(rest.notes());
        }
        if noted_here() > before {
            let furthest = &mut input.notes().furthest;
            furthest.expected.truncate(before);
            furthest.note(input.at, Expected::Label(what));
        }
        outcome
    }
}

/// Skips to the first token at which `stop` matches, or to the end, and gives what it skipped. `stop` is not consumed.
pub fn skip_until<'t, 'a: 't, K: TokenKind, T: 't>(
    mut stop: impl Parser<Input<'t, 'a, K, T>, Error = Error<'t, 'a, K, T>>,
) -> impl FnMut(Input<'t, 'a, K, T>) -> PResult<'t, 'a, K, Input<'t, 'a, K, T>, T> {
    move |input| {
        // Looking for `stop` is no expectation of the grammar's.
        let furthest = std::mem::replace(&mut input.notes().furthest, Furthest::new());
        let mut rest = input;
        while end(rest).is_err() && stop.parse_complete(rest).is_err() {
            rest = rest.after_first();
        }
        input.notes().furthest = furthest;
        Ok((rest, input.take(input.offset(&rest))))
    }
}

/// Runs `parser`, and if it fails, gives the report instead and skips from the error to where `stop`
/// matches. So one run can find several errors. `stop` is not consumed.
///
/// A list that stops early, as `1` of `1 + ;` does, has not failed. End `parser` with a `peek` at what must follow.
pub fn recover<'t, 'a: 't, K: TokenKind, T: 't, O>(
    mut parser: impl Parser<Input<'t, 'a, K, T>, Output = O, Error = Error<'t, 'a, K, T>>,
    stop: impl Parser<Input<'t, 'a, K, T>, Error = Error<'t, 'a, K, T>>,
) -> impl FnMut(Input<'t, 'a, K, T>) -> PResult<'t, 'a, K, Result<O, Diagnostic>, T> {
    let mut skip = skip_until(stop);
    move |input| match parser.parse_complete(input) {
        Ok((rest, output)) => Ok((rest, Ok(output))),
        Err(failure) => {
            let error = Error::of(failure, input);
            let report = error.diagnostic();
            let place = input.slice(error.place().at.clamp(input.at, input.end)..input.end);
            input.notes().clear();
            skip(place).map(|(rest, _)| (rest, Err(report)))
        }
    }
}
