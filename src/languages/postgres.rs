use std::borrow::Cow;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till};
use nom::character::complete::{anychar, char, one_of};
use nom::combinator::{cut, eof, fail, map_opt, not, recognize};
use nom::multi::{many0_count, many1_count};
use nom::sequence::{preceded, terminated};
use nom::{IResult, Input, Parser};

use super::sql::{content, named, surrogate_pair, unicode_escape};
use crate::pattern::{hex, octal};
use crate::source::Span;
use crate::token::Value;

const SQL_OPERATOR_CHARS: &str = "+-*/<>=";
const OTHER_OPERATOR_CHARS: &str = "~!@#%^&|`?";

/// operator = operator_char+, up to a comment. It may end in `+` or `-` only if it has a character
/// that standard SQL's operators do not, so that `a*-1` is a product.
pub(super) fn operator(input: Span) -> IResult<Span, Span> {
    let comment = alt((tag("--"), tag("/*")));
    let (_, run) =
        recognize(many1_count((not(comment), alt((one_of(SQL_OPERATOR_CHARS), one_of(OTHER_OPERATOR_CHARS))))))
            .parse(input)?;
    let is_standard = !run.contains(|c| OTHER_OPERATOR_CHARS.contains(c));
    Ok(input.take_split(if is_standard { run.trim_end_matches(['+', '-']).len().max(1) } else { run.len() }))
}

/// A plain, national, `E` or `U&` string, which may go on after a line break.
pub(super) fn string(token: &str) -> Option<Value<'_>> {
    let (_, content) = content(token)?;
    let style = token.as_bytes()[0].to_ascii_uppercase();
    let is_marker = |c| c == '\'' || (c == '\\' && matches!(style, b'E' | b'U'));
    if !content.contains(is_marker) {
        return Some(content.into());
    }
    // An escape may stand for one byte of a character.
    let mut rest = Span::new(content);
    let mut bytes = Vec::new();
    while let Some(at) = rest.find(is_marker) {
        bytes.extend_from_slice(&rest.as_bytes()[..at]);
        let after = rest.take_from(at + 1);
        let (after, piece) = match (rest.as_bytes()[at], style) {
            (b'\'', _) => after_quote(after),
            (_, b'E') => escape(after),
            _ => unicode_escape.map(Piece::Char).parse(after),
        }
        .ok()?;
        match piece {
            Piece::Byte(byte) => bytes.push(byte),
            Piece::Char(c) => bytes.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
            Piece::Nothing => {}
        }
        rest = after;
    }
    bytes.extend_from_slice(rest.as_bytes());
    String::from_utf8(bytes).ok().map(|text| Value::Text(Cow::Owned(text)))
}

enum Piece {
    Byte(u8),
    Char(char),
    Nothing,
}

/// A second quote, or the space and comments up to where the string goes on.
fn after_quote(input: Span) -> IResult<Span, Piece> {
    let gap = many0_count(alt((
        recognize(one_of(" \t\n\r\x0b\x0c")),
        recognize((tag("--"), take_till(|c| c == '\n' || c == '\r'))),
    )));
    alt((char('\'').map(Piece::Char), (gap, char('\'')).map(|_| Piece::Nothing))).parse(input)
}

/// escape = "\" (octal{1,3} | "x" hex{1,2} | "u" hex{4} | "U" hex{8} | any), after its "\"
fn escape(input: Span) -> IResult<Span, Piece> {
    let code = || alt((preceded(char('u'), hex(4, 4)), preceded(char('U'), hex(8, 8))));
    let unicode =
        alt((map_opt(code(), char::from_u32), map_opt((code(), preceded(char('\\'), code())), surrogate_pair)));
    let other = preceded(not(one_of("uU")), anychar).map(|c| named(c, "bfnrtv", "\x08\x0c\n\r\t\x0b"));
    alt((
        alt((octal, preceded(char('x'), hex(1, 2)))).map(|code| Piece::Byte(code as u8)),
        alt((unicode, other)).map(Piece::Char),
    ))
    .parse(input)
}

/// Bytes of `COPY` data from which it comes in parts, so that a stream holds no more.
const COPY_PART: usize = 8 << 20;

pub(super) const UNCLOSED_COPY: &str = r"unclosed COPY data: no line holds just `\.`";

/// rows = line* "\.", where that is a whole line and starts within one part.
pub(super) fn last_copy_rows(input: &str) -> IResult<&str, ()> {
    let (after_part, ()) = part_of_rows(input)?;
    let part = &input.as_bytes()[..input.len() - after_part.len()];
    let is_break = |byte: Option<&u8>| byte.is_none_or(|byte| matches!(byte, b'\n' | b'\r'));
    let is_line = |&at: &usize| is_break(part[..at].last()) && is_break(part.get(at + 2));
    match memchr::memmem::find_iter(part, br"\.").find(is_line) {
        Some(at) => Ok((&input[at + 2..], ())),
        None => fail().parse_complete(after_part),
    }
}

/// One part of rows that go on. It is a failure if the text ends there.
pub(super) fn copy_rows(input: &str) -> IResult<&str, ()> {
    terminated(part_of_rows, cut(not(eof))).parse_complete(input)
}

/// [`COPY_PART`] bytes and the rest of their last line, or all that is left.
fn part_of_rows(input: &str) -> IResult<&str, ()> {
    let tail = input.as_bytes().get(COPY_PART..).unwrap_or_default();
    let rest = memchr::memchr2(b'\n', b'\r', tail).map_or(&input[input.len()..], |at| &input[COPY_PART + at..]);
    alt((tag("\r\n"), tag("\n"), tag("\r"), eof)).map(drop).parse_complete(rest)
}
