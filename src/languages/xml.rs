use std::borrow::Cow;

use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::character::complete::{char, digit1, hex_digit1};
use nom::combinator::{map_opt, value};
use nom::sequence::{preceded, terminated};
use nom::{IResult, Parser};

use crate::pattern::unescape;
use crate::source::Span;
use crate::token::Value;

/// Decodes the predefined and numeric references, and makes each line end LF. Any other reference stays as it is written.
pub(super) fn text(text: &str) -> Option<Value<'_>> {
    decode(text, ['&', '\r']).map(Value::Text)
}

/// An attribute's value, with its references decoded. White space that is written as such becomes a space.
pub(super) fn attribute(token: &str) -> Option<Value<'_>> {
    let content = token.get(1..token.len().checked_sub(1)?)?;
    if !content.contains(['\t', '\n', '\r']) {
        return text(content);
    }
    text(&content.replace("\r\n", " ").replace(['\t', '\n', '\r'], " ")).map(Value::into_owned)
}

pub(super) fn cdata(token: &str) -> Option<Value<'_>> {
    let content = token.strip_prefix("<![CDATA[")?;
    decode(content.strip_suffix("]]>").unwrap_or(content), ['\r'; 2]).map(Value::Text)
}

fn decode(text: &str, markers: [char; 2]) -> Option<Cow<'_, str>> {
    unescape(text, &markers, |marker, rest, out| {
        let (rest, c) = match marker {
            '\r' => (rest.strip_prefix('\n').unwrap_or(rest), '\n'),
            _ => reference(Span::new(rest)).map_or((rest, '&'), |(rest, c)| (rest.into_fragment(), c)),
        };
        out.push(c);
        Some(rest)
    })
}

/// reference = "&" ("lt" | "gt" | "amp" | "apos" | "quot" | "#" digit+ | "#x" hex+) ";", after its "&"
fn reference(input: Span) -> IResult<Span, char> {
    let named =
        [("lt", '<'), ("gt", '>'), ("amp", '&'), ("apos", '\''), ("quot", '"')].map(|(name, c)| value(c, tag(name)));
    let code = |radix| {
        move |digits: Span| u32::from_str_radix(&digits, radix).ok().filter(|&code| code != 0).and_then(char::from_u32)
    };
    let numeric =
        alt((map_opt(preceded(tag("#x"), hex_digit1), code(16)), map_opt(preceded(char('#'), digit1), code(10))));
    terminated(alt((alt(named), numeric)), char(';')).parse(input)
}
