//! The parts of a shell word that hold no others, and quote removal, with nothing expanded.

use std::borrow::Cow;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while_m_n};
use nom::character::complete::{anychar, char, one_of};
use nom::combinator::{map_opt, opt, success, value};
use nom::error::{Error, ErrorKind};
use nom::multi::many0_count;
use nom::sequence::preceded;
use nom::{IResult, Parser};

use crate::languages::sql::named;

/// What reads one part of a word that is not plain, and whether that stands in double quotes.
pub(super) type Part = fn(&str, bool) -> IResult<&str, ()>;

/// The failure of something that is still open where `input` ends.
pub(super) fn unclosed(input: &str) -> nom::Err<Error<&str>> {
    nom::Err::Failure(Error::new(&input[input.len()..], ErrorKind::Fail))
}

pub(super) fn line_break(input: &str) -> IResult<&str, ()> {
    value((), alt((tag("\n"), tag("\r\n"), tag("\r")))).parse_complete(input)
}

/// A backslash before a line break, which is removed before tokens are read.
pub(super) fn join(input: &str) -> IResult<&str, ()> {
    preceded(char('\\'), line_break).parse_complete(input)
}

/// What follows any joins.
#[inline]
pub(super) fn past_joins(input: &str) -> &str {
    if input.starts_with('\\') {
        many0_count(join).parse_complete(input).map_or(input, |(rest, _)| rest)
    } else {
        input
    }
}

/// What follows `text`, between whose characters there may be joins.
pub(super) fn after_joined<'a>(input: &'a str, text: &str) -> Option<&'a str> {
    let mut chars = text.chars();
    let first = input.strip_prefix(chars.next()?)?;
    chars.try_fold(first, |rest, c| past_joins(rest).strip_prefix(c))
}

/// Whether `byte` neither ends a word nor starts something within one.
#[inline(always)]
pub(super) fn is_plain(byte: u8) -> bool {
    !is_quoting(byte) && !matches!(byte, b' ' | b'\t' | b'\r' | b'\n' | b'|' | b'&' | b';' | b'<' | b'>' | b'(' | b')')
}

/// Whether a `(` after `plain` opens an extended glob.
pub(super) fn ends_in_glob(plain: &str) -> bool {
    plain.ends_with(['?', '*', '+', '@', '!'])
}

/// process_opener = ("<" | ">") [join] "(", with only one join so that a word is never looked far past.
pub(super) fn process_opener(input: &str) -> IResult<&str, ()> {
    value((), (one_of("<>"), opt(join), char('('))).parse_complete(input)
}

/// Whether `byte` starts a part of a word that is not plain.
#[inline(always)]
pub(super) fn is_quoting(byte: u8) -> bool {
    matches!(byte, b'\'' | b'"' | b'\\' | b'`' | b'$')
}

/// flat_part = "\" any | "`" ... "`" | "$'" ... "'" | "'" ... "'" | "$$" | "$"
pub(super) fn flat_part(input: &str, quoted: bool) -> IResult<&str, ()> {
    match anychar(input)? {
        (rest, '\\') => value((), opt(alt((line_break, value((), anychar))))).parse_complete(rest),
        (rest, '`') => through(rest, b'`', b'\\'),
        (rest, '\'') if !quoted => through(rest, b'\'', b'\''),
        (rest, '$') => match anychar::<_, ()>(past_joins(rest)) {
            Ok((rest, '\'')) if !quoted => through(rest, b'\'', b'\\'),
            // `$$` is a parameter, so its second half starts nothing.
            Ok((rest, '$')) => Ok((rest, ())),
            _ => Ok((rest, ())),
        },
        _ => Err(nom::Err::Error(Error::new(input, ErrorKind::Fail))),
    }
}

/// All through the first `close` that no `escape` hides.
fn through(input: &str, close: u8, escape: u8) -> IResult<&str, ()> {
    let mut from = 0;
    loop {
        let at = from
            + memchr::memchr2(close, escape, input.as_bytes().get(from..).unwrap_or_default())
                .ok_or_else(|| unclosed(input))?;
        if input.as_bytes()[at] == close {
            return Ok((&input[at + 1..], ()));
        }
        from = at + 2;
    }
}

/// The bytes of `word`, which only `$'...'` can make other than UTF-8.
pub(super) fn without_quotes(word: &str, part: Part) -> Cow<'_, [u8]> {
    if !word.contains(['\'', '"', '\\']) {
        return word.as_bytes().into();
    }
    let mut rest = word;
    let mut out = Vec::new();
    let mut quoted = false;
    while let Some(at) =
        rest.find(|c| matches!(c, '"' | '\\' | '`' | '$') || (matches!(c, '\'' | '<' | '>') && !quoted))
    {
        out.extend_from_slice(&rest.as_bytes()[..at]);
        rest = &rest[at..];
        if let Some(after) = rest.strip_prefix('"').or_else(|| if quoted { None } else { after_joined(rest, "$\"") }) {
            rest = after;
            quoted = !quoted;
            continue;
        }
        let after = match part(rest, quoted) {
            Ok((after, ())) => after,
            Err(nom::Err::Error(_)) => &rest[1..],
            // What is left open stays as it is written.
            Err(_) => break,
        };
        let piece = &rest[..rest.len() - after.len()];
        match (piece.as_bytes(), after_joined(piece, "$'")) {
            ([b'\\', b'\n' | b'\r', ..], _) => {}
            ([b'\\', next, ..], _) if !quoted || b"$`\"\\".contains(next) => {
                out.extend_from_slice(&piece.as_bytes()[1..])
            }
            ([b'\'', content @ .., _], _) => out.extend_from_slice(content),
            (_, Some(content)) => out.extend(dollar_quoted(&content[..content.len() - 1])),
            (bytes, None) => out.extend_from_slice(bytes),
        }
        rest = after;
    }
    [&out[..], rest.as_bytes()].concat().into()
}

/// The content of `$'...'`, which a NUL ends.
fn dollar_quoted(mut rest: &str) -> Vec<u8> {
    let mut out = Vec::new();
    while let Some((plain, escaped)) = rest.split_once('\\') {
        let (after, bytes) = escape(escaped).unwrap_or((escaped, Vec::new()));
        out.extend(plain.bytes().chain(bytes));
        rest = after;
    }
    out.into_iter().chain(rest.bytes()).take_while(|&byte| byte != 0).collect()
}

/// What follows a backslash in `$'...'`. One that starts no escape stays.
fn escape(input: &str) -> IResult<&str, Vec<u8>> {
    let digits = |radix: u32, most: usize| {
        map_opt(take_while_m_n(1, most, move |c: char| c.is_digit(radix)), move |digits| {
            u32::from_str_radix(digits, radix).ok()
        })
    };
    let control = preceded(char('c'), alt((value('\\', tag("\\\\")), anychar)))
        .map(|c| if c == '?' { 0x7f } else { u32::from(c) & 0x1f });
    let byte = alt((digits(8, 3), preceded(char('x'), digits(16, 2)), control));
    let code = map_opt(alt((preceded(char('u'), digits(16, 4)), preceded(char('U'), digits(16, 8)))), char::from_u32);
    let simple = one_of("\\'\"?abeEfnrtv").map(|c| named(c, "abeEfnrtv", "\x07\x08\x1b\x1b\x0c\n\r\t\x0b"));
    alt((byte.map(|byte| vec![byte as u8]), alt((code, simple, success('\\'))).map(|c| c.to_string().into_bytes())))
        .parse_complete(input)
}
