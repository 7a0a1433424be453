//! The parsers that the grammar names: words, arithmetic, assignments and regexes.

use std::borrow::Cow;

use nom::error::{Error, ErrorKind};
use nom::{IResult, Parser};

use super::nesting::part;
use super::quotes::{
    after_joined, ends_in_glob, is_plain, is_quoting, past_joins, process_opener, unclosed, without_quotes,
};
use super::stack::{Inside, Nesting};
use crate::token::Value;

/// How deep a guess that may be turned down can go, which keeps all guesses together linear.
const DEEPEST_GUESS: usize = 64;

/// word = (plain | quoted | substitution | extended_glob | process_substitution)+
pub(in crate::languages) fn word(input: &str) -> IResult<&str, ()> {
    parts(input, false)
}

/// The operand of `=~`, in which `|` is plain and parentheses group.
pub(in crate::languages) fn regex(input: &str) -> IResult<&str, ()> {
    parts(input, true)
}

/// arithmetic = "((" ... "))". If the inner parenthesis closes by itself, these are two subshells.
pub(in crate::languages) fn arithmetic(input: &str) -> IResult<&str, ()> {
    let inside = after_joined(input, "((").ok_or_else(|| refusal(input))?;
    let (rest, ()) = Nesting::within(Inside::Parentheses).close(inside, DEEPEST_GUESS)?;
    nom::character::complete::char(')').map(drop).parse_complete(past_joins(rest))
}

/// assignment = [name] "[" ... "]" ["+"] "=" [word], where the subscript may hold spaces.
pub(in crate::languages) fn assignment(input: &str) -> IResult<&str, ()> {
    let inside = input.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_').strip_prefix('[');
    let closed = Nesting::within(Inside::Brackets).close(inside.ok_or_else(|| refusal(input))?, DEEPEST_GUESS);
    // Without its bracket this is a word like any other.
    let (rest, ()) =
        closed.map_err(|error| if let nom::Err::Failure(error) = error { nom::Err::Error(error) } else { error })?;
    let rest = past_joins(rest);
    let value = rest
        .strip_prefix('=')
        .or_else(|| after_joined(rest, "+="))
        .ok_or_else(|| refusal(past_joins(rest.trim_start_matches('+'))))?;
    nom::combinator::opt(word).map(drop).parse_complete(value)
}

pub(in crate::languages) fn value(token: &str) -> Option<Value<'_>> {
    Some(match without_quotes(token, part) {
        Cow::Borrowed(_) => token.into(),
        Cow::Owned(bytes) => Value::text_or_bytes(bytes),
    })
}

fn parts(input: &str, is_regex: bool) -> IResult<&str, ()> {
    let mut rest = input;
    loop {
        let plain;
        (plain, rest) = rest.split_at(rest.bytes().position(|byte| !is_plain(byte)).unwrap_or(rest.len()));
        let joined = past_joins(rest);
        let group = match joined.strip_prefix('(') {
            Some(inside) if is_regex || ends_in_glob(plain) => Some(inside),
            _ => None,
        };
        rest = match (group, rest.as_bytes().first()) {
            (Some(inside), _) => {
                Nesting::within(Inside::Parentheses).close(inside, usize::MAX).map_err(|_| unclosed(input))?.0
            }
            _ if joined.len() < rest.len() => joined,
            (_, Some(b'|')) if is_regex => &rest[1..],
            (_, Some(&next)) if is_quoting(next) => part(rest, false)?.0,
            _ if process_opener(rest).is_ok() => part(rest, false)?.0,
            _ if rest.len() == input.len() => return Err(refusal(input)),
            _ => return Ok((rest, ())),
        };
    }
}

fn refusal(at: &str) -> nom::Err<Error<&str>> {
    nom::Err::Error(Error::new(at, ErrorKind::Fail))
}
