use std::borrow::Cow;

use nom::branch::alt;
use nom::character::complete::{anychar, one_of};
use nom::combinator::{eof, opt, recognize, value};
use nom::sequence::terminated;
use nom::{IResult, Parser};

use crate::pattern::{hex, line_break, unescape};
use crate::source::Span;
use crate::token::Value;

const WHITESPACE: [char; 5] = [' ', '\t', '\n', '\r', '\x0c'];

pub(super) fn name(text: &str) -> Option<Value<'_>> {
    decode(text).map(Value::Text)
}

pub(super) fn string(token: &str) -> Option<Value<'_>> {
    name(token.get(1..token.len().checked_sub(1)?)?)
}

pub(super) fn url(token: &str) -> Option<Value<'_>> {
    let content = token.split_once('(')?.1.strip_suffix(')')?.trim_start_matches(WHITESPACE);
    let trimmed = content.trim_end_matches(WHITESPACE);
    // An escaped space at the end belongs to the address.
    let is_escaped = trimmed.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
    name(content.get(..trimmed.len() + usize::from(is_escaped))?)
}

fn decode(text: &str) -> Option<Cow<'_, str>> {
    unescape(text, &['\\', '\0'], |marker, rest, out| {
        let (rest, c) = if marker == '\0' { (Span::new(rest), Some('\0')) } else { escape(Span::new(rest)).ok()? };
        out.extend(c.map(|c| if c == '\0' { char::REPLACEMENT_CHARACTER } else { c }));
        Some(rest.into_fragment())
    })
}

/// escape = "\" (hex{1,6} [whitespace] | newline | any), after its "\"
fn escape(input: Span) -> IResult<Span, Option<char>> {
    let newline = || alt((line_break, recognize(one_of("\x0c"))));
    let code = terminated(hex(1, 6), opt(alt((newline(), recognize(one_of(" \t"))))));
    let code = code.map(|code| Some(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)));
    alt((code, value(None, newline()), anychar.map(Some), value(Some(char::REPLACEMENT_CHARACTER), eof))).parse(input)
}
