//! Quote removal, with nothing expanded.

use std::borrow::Cow;

use nom::branch::alt;
use nom::character::complete::{char, one_of};
use nom::combinator::{map_opt, success};
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::sql::named;
use crate::pattern::{hex, octal, unescape};
use crate::source::Span;
use crate::token::Value;

pub(super) fn word(token: &str) -> Option<Value<'_>> {
    Some(Value::Text(without_quotes(token, super::shell::part)))
}

/// `part` reads one part of the word that is not plain, in double quotes or not.
pub(super) fn without_quotes(word: &str, part: fn(Span, bool) -> IResult<Span, Span>) -> Cow<'_, str> {
    if !word.contains(['\'', '"', '\\']) {
        return word.into();
    }
    let (mut rest, mut out, mut quoted) = (word, String::new(), false);
    while let Some(at) = rest.find(|c| matches!(c, '"' | '\\' | '`' | '$') || (c == '\'' && !quoted)) {
        out.push_str(&rest[..at]);
        rest = &rest[at..];
        if let Some(after) = rest.strip_prefix('"') {
            (rest, quoted) = (after, !quoted);
            continue;
        }
        // What is left open stays as it is written.
        let Ok((after, piece)) = part(Span::new(rest), quoted) else { break };
        let piece = piece.into_fragment();
        match piece.as_bytes() {
            [b'\\', b'\n' | b'\r', ..] => {}
            [b'\\', next, ..] if !quoted || b"$`\"\\".contains(next) => out.push_str(&piece[1..]),
            [b'\'', ..] => out.push_str(&piece[1..piece.len() - 1]),
            [b'$', b'\'', ..] => out.push_str(&dollar_quoted(&piece[2..piece.len() - 1]).unwrap_or(piece.into())),
            _ => out.push_str(piece),
        }
        rest = after.into_fragment();
    }
    (out + rest).into()
}

fn dollar_quoted(content: &str) -> Option<Cow<'_, str>> {
    unescape(content, ['\\'; 2], |_, rest, out| {
        let (rest, c) = escape(Span::new(rest)).ok()?;
        out.push(c);
        Some(rest.into_fragment())
    })
}

/// What follows a backslash in `$'...'`. One that starts no escape stays.
fn escape(input: Span) -> IResult<Span, char> {
    let code = map_opt(alt((octal, preceded(char('x'), hex(1, 2)))), char::from_u32);
    let simple = one_of("\\'\"abefnrtv").map(|c| named(c, "abefnrtv", "\x07\x08\x1b\x0c\n\r\t\x0b"));
    alt((code, simple, success('\\'))).parse(input)
}
