//! A JSON parser over the tokens of the built-in `json` grammar.

use std::borrow::Cow;

use nom::Parser;
use nom::combinator::cut;
use nom::multi::separated_list0;
use nom::sequence::{delimited, separated_pair};
use nomlex::parse::{Error, Input, PResult, Source, kind, satisfy};
use nomlex::{Diagnostic, GrammarError, Lexer, Registry, Value};

/// The parser recurses, so a document must not choose how deep it goes.
pub const DEEPEST: usize = 128;

#[derive(Debug, PartialEq)]
pub enum Json<'a> {
    Scalar(Value<'a>),
    Array(Vec<Json<'a>>),
    Object(Vec<(Cow<'a, str>, Json<'a>)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    String,
    Scalar,
    OpenBrace,
    CloseBrace,
    OpenBracket,
    CloseBracket,
    Colon,
    Comma,
    Other,
}

pub fn lexer() -> Result<Lexer<Kind>, GrammarError> {
    let kind_of = |name| match name {
        "string" => Kind::String,
        "number" | "boolean" | "null" => Kind::Scalar,
        "open-brace" => Kind::OpenBrace,
        "close-brace" => Kind::CloseBrace,
        "open-bracket" => Kind::OpenBracket,
        "close-bracket" => Kind::CloseBracket,
        "colon" => Kind::Colon,
        "comma" => Kind::Comma,
        _ => Kind::Other,
    };
    Registry::new().grammar("json")?.map_kinds(kind_of).build()
}

pub fn parse<'a>(lexer: &'a Lexer<Kind>, text: &'a str) -> Result<Json<'a>, Diagnostic> {
    Source::new(lexer.tokenize(text)).parse(|input| value(input, 0))
}

/// value = "[" [value ("," value)*] "]" | "{" [member ("," member)*] "}" | scalar
fn value<'t, 'a>(input: Input<'t, 'a, Kind>, depth: usize) -> PResult<'t, 'a, Kind, Json<'a>> {
    let inner = move |input| value(input, depth + 1);
    match input.first().map(|token| token.kind()) {
        Some(Kind::OpenBracket | Kind::OpenBrace) if depth == DEEPEST => {
            Err(nom::Err::Failure(Error::new(input, format!("values are nested more than {DEEPEST} deep"))))
        }
        Some(Kind::OpenBracket) => {
            let elements = separated_list0(kind(Kind::Comma), inner).map(Json::Array);
            delimited(kind(Kind::OpenBracket), elements, cut(kind(Kind::CloseBracket))).parse(input)
        }
        Some(Kind::OpenBrace) => {
            let members = separated_list0(kind(Kind::Comma), separated_pair(key, kind(Kind::Colon), inner));
            delimited(kind(Kind::OpenBrace), members.map(Json::Object), cut(kind(Kind::CloseBrace))).parse(input)
        }
        _ => {
            let (rest, token) = satisfy("a value", |token| matches!(token.kind(), Kind::String | Kind::Scalar))(input)?;
            Ok((rest, Json::Scalar(token.value().ok_or_else(|| out_of_range(input))?)))
        }
    }
}

fn key<'t, 'a>(input: Input<'t, 'a, Kind>) -> PResult<'t, 'a, Kind, Cow<'a, str>> {
    let (rest, token) = kind(Kind::String)(input)?;
    Ok((rest, token.value().and_then(Value::into_text).ok_or_else(|| out_of_range(input))?))
}

/// `1e999` and half a surrogate pair are JSON, but have no value in Rust.
fn out_of_range<'t, 'a>(input: Input<'t, 'a, Kind>) -> nom::Err<Error<'t, 'a, Kind>> {
    nom::Err::Failure(Error::new(input, "this value cannot be represented"))
}
