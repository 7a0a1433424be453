//! The parser of the JSON example, written in nom directly on a `LocatedSpan`.

use std::borrow::Cow;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while_m_n};
use nom::character::complete::{char, multispace0, one_of};
use nom::combinator::{all_consuming, cut, fail, map_opt, value as constant};
use nom::multi::separated_list0;
use nom::sequence::{delimited, preceded, separated_pair, terminated};
use nom::{IResult, Parser};
use nomlex::{Span, Value};

use super::nom_lexer::json_number;
use crate::json_example::{DEEPEST, Json};

pub fn parse(text: &str) -> Option<Json<'_>> {
    all_consuming(preceded(multispace0, |input| value(input, 0))).parse(Span::new(text)).ok().map(|(_, json)| json)
}

fn symbol<'a>(c: char) -> impl Parser<Span<'a>, Output = char, Error = nom::error::Error<Span<'a>>> {
    terminated(char(c), multispace0)
}

fn value(input: Span<'_>, depth: usize) -> IResult<Span<'_>, Json<'_>> {
    let inner = move |input| value(input, depth + 1);
    match input.as_bytes().first() {
        Some(b'[' | b'{') if depth == DEEPEST => cut(fail()).parse(input),
        Some(b'[') => {
            delimited(symbol('['), separated_list0(symbol(','), inner).map(Json::Array), cut(symbol(']'))).parse(input)
        }
        Some(b'{') => {
            let members = separated_list0(symbol(','), separated_pair(string, symbol(':'), inner));
            delimited(symbol('{'), members.map(Json::Object), cut(symbol('}'))).parse(input)
        }
        Some(b'"') => string.map(|text| Json::Scalar(Value::Text(text))).parse(input),
        _ => {
            let scalar = alt((
                map_opt(json_number, |number| Value::number(number.into_fragment())),
                constant(Value::Boolean(true), tag("true")),
                constant(Value::Boolean(false), tag("false")),
                constant(Value::Null, tag("null")),
            ));
            terminated(scalar.map(Json::Scalar), multispace0).parse(input)
        }
    }
}

/// It borrows where there is no escape, as the example's strings do.
fn string(input: Span<'_>) -> IResult<Span<'_>, Cow<'_, str>> {
    let plain = || take_till(|c| c == '"' || c == '\\' || c < ' ');
    let (mut rest, first) = preceded(char('"'), plain()).parse(input)?;
    let mut text = Cow::Borrowed(first.into_fragment());
    while let Ok((after, (c, more))) = (escape, plain()).parse(rest) {
        text.to_mut().push(c);
        text.to_mut().push_str(&more);
        rest = after;
    }
    symbol('"').parse(rest).map(|(rest, _)| (rest, text))
}

fn escape(input: Span) -> IResult<Span, char> {
    let unit = || {
        let digits = take_while_m_n(4, 4, |c: char| c.is_ascii_hexdigit());
        map_opt(preceded(tag("\\u"), digits), |digits: Span| u16::from_str_radix(&digits, 16).ok())
    };
    let named = preceded(char('\\'), one_of("\"\\/bfnrt")).map(|c| match c {
        'b' => '\x08',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        other => other,
    });
    let pair = map_opt((unit(), unit()), |(high, low)| char::decode_utf16([high, low]).next()?.ok());
    alt((named, map_opt(unit(), |unit| char::from_u32(unit.into())), pair)).parse(input)
}
