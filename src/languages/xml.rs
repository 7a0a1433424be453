use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::character::complete::{char, digit1, hex_digit1};
use nom::combinator::{map_opt, value};
use nom::sequence::{preceded, terminated};
use nom::{IResult, Parser};

use crate::pattern::unescape;
use crate::source::Span;
use crate::token::Value;

/// Decodes the predefined and numeric references. Any other stays as it is written.
pub(super) fn text(text: &str) -> Option<Value<'_>> {
    let decoded = unescape(text, ['&'; 2], |_, rest, out| {
        let (rest, c) = reference(Span::new(rest)).map_or((rest, '&'), |(rest, c)| (rest.into_fragment(), c));
        out.push(c);
        Some(rest)
    });
    decoded.map(Value::Text)
}

pub(super) fn attribute(token: &str) -> Option<Value<'_>> {
    text(token.get(1..token.len().checked_sub(1)?)?)
}

pub(super) fn cdata(token: &str) -> Option<Value<'_>> {
    let content = token.strip_prefix("<![CDATA[")?;
    Some(content.strip_suffix("]]>").unwrap_or(content).into())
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
