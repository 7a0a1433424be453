//! Parsers that both the engine and generated lexers call. The program that runs the latter holds this file too.

use nom::bytes::complete::{tag, take, take_until};
use nom::character::complete::{alpha0, alpha1, char, digit0, digit1, one_of};
use nom::combinator::{cut, map_parser, recognize};
use nom::multi::many0_count;
use nom::{IResult, Input, Parser};

/// On a `&str` that it uses up, this leaves its rest at the wrong place.
pub fn to_line_end(input: &str) -> IResult<&str, &str> {
    let (rest, _) = char('#')(input)?;
    rest.split_at_position_complete(|c| c == '\n')
}

/// Its failure points at the end of a slice from the middle.
pub fn two_digits_and_more(input: &str) -> IResult<&str, char> {
    map_parser(take(2usize), (digit1, cut(char('x'))).map(|(_, x)| x)).parse(input)
}

pub fn letters_and_digits(input: &str) -> IResult<&str, (&str, &str)> {
    (alpha1, digit0).parse(input)
}

/// Its failure may come after a rest at the wrong place.
pub fn letters_and_point(input: &str) -> IResult<&str, (char, &str, char)> {
    (char('-'), alpha0, cut(char('.'))).parse(input)
}

pub fn in_brackets(input: &str) -> IResult<&str, &str> {
    recognize((char('('), many0_count(one_of("ab")), cut(char(')')))).parse(input)
}

pub fn comment(input: &str) -> IResult<&str, &str> {
    recognize((tag("/*"), cut(take_until("*/")), tag("*/"))).parse(input)
}
