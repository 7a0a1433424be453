//! A grammar with a nom parser of its own.

use nomlex::nom::character::complete::{char, digit1};
use nomlex::nom::combinator::{cut, recognize, verify};
use nomlex::nom::{IResult, Parser};
use nomlex::pattern::{class, regex};
use nomlex::{Grammar, Rule, nom_parser};

/// date = digits "-" month, where a month past 12 is a failure
pub fn date(input: &str) -> IResult<&str, &str> {
    let month = verify(digit1, |month: &str| month.parse::<u8>().is_ok_and(|month| month <= 12));
    recognize((digit1, char('-'), cut(month))).parse(input)
}

pub fn grammar() -> Grammar {
    Grammar::new("error")
        .rule(Rule::new("date", nom_parser!(date).starts_with(class("0-9")).path("crate::dates::date")))
        .rule(Rule::new("number", regex("[0-9]+")))
        .rule(Rule::new("space", " ").trivia())
}
