use std::borrow::Cow;

use nom::branch::alt;
use nom::character::complete::{char, none_of, one_of};
use nom::combinator::{map_opt, peek, value};
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::sql::named;
use crate::pattern::{hex, line_break, octal, unescape};
use crate::source::Span;
use crate::token::Value;

/// The value of a `str` literal. Bytes have none, nor has a string with `\N{...}` or a lone surrogate.
pub(super) fn string(token: &str) -> Option<Value<'_>> {
    let (prefix, quoted) = token.split_at(token.find(['\'', '"'])?);
    if prefix.contains(['b', 'B']) {
        return None;
    }
    let quote = if quoted.starts_with("'''") || quoted.starts_with("\"\"\"") { &quoted[..3] } else { &quoted[..1] };
    let content = quoted[quote.len()..].strip_suffix(quote)?;
    let escape_char = if prefix.contains(['r', 'R']) { '\r' } else { '\\' };
    let decoded: Option<Cow<str>> = unescape(content, &[escape_char, '\r'], |marker, rest, out| {
        // Python reads every line break as LF.
        if marker == '\r' {
            out.push('\n');
            return Some(rest.strip_prefix('\n').unwrap_or(rest));
        }
        let (rest, c) = escape(Span::new(rest)).ok()?;
        out.extend(c);
        Some(rest.into_fragment())
    });
    decoded.map(Value::Text)
}

/// What follows a backslash. One that starts no escape stays.
fn escape(input: Span) -> IResult<Span, Option<char>> {
    let code =
        alt((octal, preceded(char('x'), hex(2, 2)), preceded(char('u'), hex(4, 4)), preceded(char('U'), hex(8, 8))));
    let simple = one_of("\\'\"abfnrtv").map(|c| named(c, "abfnrtv", "\x07\x08\x0c\n\r\t\x0b"));
    alt((
        value(None, line_break),
        alt((map_opt(code, char::from_u32), simple, value('\\', peek(none_of("xuUN"))))).map(Some),
    ))
    .parse(input)
}
