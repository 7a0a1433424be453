//! The JSON and SQL rules as a plain nom lexer: `alt` over a `LocatedSpan`, in a loop.

use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_till, take_till1, take_until, take_while, take_while_m_n};
use nom::character::complete::{char, digit0, digit1, multispace1, one_of, satisfy};
use nom::combinator::{opt, recognize, value};
use nom::multi::many0_count;
use nom::{IResult, Parser};
use nomlex::Span;

use crate::logos_peer::{Json, Sql};

/// In order, for a binary search.
const SQL_KEYWORDS: [&str; 28] = [
    "add",
    "alter",
    "and",
    "constraint",
    "create",
    "delete",
    "drop",
    "exists",
    "foreign",
    "from",
    "if",
    "index",
    "insert",
    "int",
    "into",
    "key",
    "not",
    "null",
    "on",
    "or",
    "primary",
    "references",
    "select",
    "table",
    "update",
    "values",
    "varchar",
    "where",
];

pub fn collect<K>(text: &str, token: fn(Span) -> IResult<Span, K>, count: usize) -> Vec<(Option<K>, u32)> {
    let (mut rest, mut tokens) = (Span::new(text), Vec::with_capacity(count));
    while let Ok((after, kind)) = token(rest) {
        tokens.push((Some(kind), after.location_offset() as u32));
        rest = after;
    }
    tokens
}

pub fn json(input: Span) -> IResult<Span, Json> {
    alt((
        value(Json::Whitespace, multispace1),
        value(Json::String, json_string),
        value(Json::Comma, char(',')),
        value(Json::Colon, char(':')),
        value(Json::OpenBrace, char('{')),
        value(Json::CloseBrace, char('}')),
        value(Json::OpenBracket, char('[')),
        value(Json::CloseBracket, char(']')),
        value(Json::Number, json_number),
        value(Json::Boolean, alt((tag("true"), tag("false")))),
        value(Json::Null, tag("null")),
    ))
    .parse(input)
}

fn json_string(input: Span) -> IResult<Span, Span> {
    let code = (char('u'), take_while_m_n(4, 4, |c: char| c.is_ascii_hexdigit()));
    let escape = recognize((char('\\'), alt((recognize(one_of("\"\\/bfnrt")), recognize(code)))));
    let plain = take_till1(|c| c == '"' || c == '\\' || c < ' ');
    recognize((char('"'), many0_count(alt((plain, escape))), char('"'))).parse(input)
}

pub fn json_number(input: Span) -> IResult<Span, Span> {
    let integer = alt((tag("0"), recognize((satisfy(|c| matches!(c, '1'..='9')), digit0))));
    let exponent = (one_of("eE"), opt(one_of("+-")), digit1);
    recognize((opt(char('-')), integer, opt((char('.'), digit1)), opt(exponent))).parse(input)
}

pub fn sql(input: Span) -> IResult<Span, Sql> {
    let string = (opt(char('N')), char('\''), many0_count(alt((is_not("'"), tag("''")))), char('\''));
    let name = (satisfy(|c| c.is_alphabetic() || c == '_'), take_while(|c: char| c.is_alphanumeric() || c == '_'));
    let is_keyword = |name: &str| {
        let lower = || name.bytes().map(|byte| byte.to_ascii_lowercase());
        SQL_KEYWORDS.binary_search_by(|keyword| keyword.bytes().cmp(lower())).is_ok()
    };
    alt((
        value(Sql::Space, multispace1),
        value(Sql::Punctuation, one_of("(),;.")),
        value(Sql::Number, (digit1, opt((char('.'), digit1)))),
        value(Sql::String, string),
        value(Sql::Quoted, (char('"'), take_till(|c| c == '"'), char('"'))),
        value(Sql::Comment, (tag("--"), take_till(|c| c == '\r' || c == '\n'))),
        value(Sql::Comment, (tag("/*"), take_until("*/"), tag("*/"))),
        value(Sql::Operator, alt((tag("<="), tag(">="), tag("<>"), tag("||"), recognize(one_of("+-*/=<>\\"))))),
        recognize(name).map(|name: Span| if is_keyword(&name) { Sql::Keyword } else { Sql::Name }),
    ))
    .parse(input)
}
