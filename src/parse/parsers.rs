use std::ops::Range;

use nom::Parser;

use super::expected::Expected;
use super::{Error, Input, PResult, wrappers};
use crate::source::Diagnostic;
use crate::token::{Token, TokenKind};

/// A token of `kind`.
#[inline]
pub fn kind<'t, 'a: 't, K: TokenKind>(kind: K) -> impl Fn(Input<'t, 'a, K>) -> PResult<'t, 'a, K, Token<'a, K>> + Copy {
    #[inline(always)]
    move |input| take_if(input, Expected::Kind(kind), |token| token.kind() == kind)
}

/// A token of `kind` with exactly this text.
#[inline]
pub fn text<'t, 'a: 't, K: TokenKind>(
    kind: K,
    text: &'static str,
) -> impl Fn(Input<'t, 'a, K>) -> PResult<'t, 'a, K, Token<'a, K>> + Copy {
    move |input| take_if(input, Expected::Text(text), |token| token.kind() == kind && token.text() == text)
}

/// A token of `kind` with this text in any case.
pub fn text_ignore_case<'t, 'a: 't, K: TokenKind>(
    kind: K,
    text: &'static str,
) -> impl Fn(Input<'t, 'a, K>) -> PResult<'t, 'a, K, Token<'a, K>> + Copy {
    let lower = |text: &'a str| text.chars().flat_map(char::to_lowercase);
    move |input| {
        take_if(input, Expected::Text(text), |token| token.kind() == kind && lower(token.text()).eq(lower(text)))
    }
}

/// A token for which `test` holds. An error calls it `what`.
pub fn satisfy<'t, 'a: 't, K: TokenKind>(
    what: &'static str,
    test: impl Fn(&Token<'a, K>) -> bool,
) -> impl Fn(Input<'t, 'a, K>) -> PResult<'t, 'a, K, Token<'a, K>> {
    #[inline(always)]
    move |input| take_if(input, Expected::Label(what), &test)
}

/// The end of the tokens. Unlike nom's `eof`, it also takes a grammar's own end-of-input token.
pub fn end<'t, 'a, K: TokenKind>(input: Input<'t, 'a, K>) -> PResult<'t, 'a, K, ()> {
    wrappers::end(input)
}

/// The output of `parser` with the bytes of the source that it covered.
pub fn ranged<'t, 'a: 't, K: TokenKind, O>(
    parser: impl Parser<Input<'t, 'a, K>, Output = O, Error = Error<'t, 'a, K>>,
) -> impl FnMut(Input<'t, 'a, K>) -> PResult<'t, 'a, K, (O, Range<usize>)> {
    wrappers::ranged(parser)
}

/// Makes an error say "expected `what`", instead of listing the tokens that `parser` can start with.
pub fn label<'t, 'a: 't, K: TokenKind, O>(
    what: &'static str,
    parser: impl Parser<Input<'t, 'a, K>, Output = O, Error = Error<'t, 'a, K>>,
) -> impl FnMut(Input<'t, 'a, K>) -> PResult<'t, 'a, K, O> {
    wrappers::label(what, parser)
}

/// Skips to the first token at which `stop` matches, or to the end, and gives what it skipped. `stop` is not consumed.
pub fn skip_until<'t, 'a: 't, K: TokenKind>(
    stop: impl Parser<Input<'t, 'a, K>, Error = Error<'t, 'a, K>>,
) -> impl FnMut(Input<'t, 'a, K>) -> PResult<'t, 'a, K, Input<'t, 'a, K>> {
    wrappers::skip_until(stop)
}

/// Runs `parser`, and if it fails, gives the report instead and skips from the error to where `stop`
/// matches. So one run can find several errors. `stop` is not consumed.
///
/// A list that stops early, as `1` of `1 + ;` does, has not failed. End `parser` with a `peek` at what must follow.
pub fn recover<'t, 'a: 't, K: TokenKind, O>(
    parser: impl Parser<Input<'t, 'a, K>, Output = O, Error = Error<'t, 'a, K>>,
    stop: impl Parser<Input<'t, 'a, K>, Error = Error<'t, 'a, K>>,
) -> impl FnMut(Input<'t, 'a, K>) -> PResult<'t, 'a, K, Result<O, Diagnostic>> {
    wrappers::recover(parser, stop)
}

/// A token with an error never matches, so the parse stops there and reports it.
#[inline(always)]
fn take_if<'t, 'a, K: TokenKind>(
    input: Input<'t, 'a, K>,
    expected: Expected<K>,
    test: impl FnOnce(&Token<'a, K>) -> bool,
) -> PResult<'t, 'a, K, Token<'a, K>> {
    match input.first() {
        Some(token) if test(&token) && token.error().is_none() => Ok((input.after_first(), token)),
        _ => Err(Error::expecting(input, expected)),
    }
}
