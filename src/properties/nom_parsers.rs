//! Random nom parsers, built from nom's own combinators.

use nom::branch::alt;
use nom::bytes::complete::{tag, take, take_till, take_until, take_until1, take_while1};
use nom::character::complete::{alpha0, anychar, digit1, multispace0};
use nom::combinator::{all_consuming, cut, eof, map_parser, not, opt, peek, verify};
use nom::multi::{many_till, many0_count};
use nom::{IResult, Parser};
use proptest::prelude::*;
use proptest::sample::select;

use crate::pattern::regex;
use crate::{Grammar, Matching, Rule, nom_parser};

#[derive(Clone, Debug)]
pub enum Recipe {
    Tag(&'static str),
    Until(&'static str),
    Simple(u8),
    One(u8, Box<Recipe>),
    Two(u8, Box<Recipe>, Box<Recipe>),
}

impl Recipe {
    fn run<'a>(&self, input: &'a str) -> IResult<&'a str, ()> {
        match self {
            Recipe::Tag(text) => tag(*text).map(drop).parse(input),
            Recipe::Until(text) => (take_until(*text), tag(*text)).map(drop).parse(input),
            Recipe::Simple(0) => take(3usize).map(drop).parse(input),
            Recipe::Simple(1) => take_till(|c| c == '\n').map(drop).parse(input),
            Recipe::Simple(2) => take_while1(|c| c != ')').map(drop).parse(input),
            Recipe::Simple(3) => alpha0.map(drop).parse(input),
            Recipe::Simple(4) => digit1.map(drop).parse(input),
            Recipe::Simple(5) => multispace0.map(drop).parse(input),
            Recipe::Simple(6) => take_until1("c").map(drop).parse(input),
            Recipe::Simple(7) => {
                input.split_once("abab(").map_or(tag("a").map(drop).parse(input), |(_, rest)| Ok((rest, ())))
            }
            Recipe::Simple(8) => take(3usize).parse(input).and_then(|(_, part)| opt(tag("a")).map(drop).parse(part)),
            Recipe::Simple(_) => eof.map(drop).parse(input),
            Recipe::One(sort, inner) => {
                let inner = |input| inner.run(input);
                match sort {
                    0 => opt(inner).map(drop).parse(input),
                    1 => cut(inner).parse(input),
                    2 => many0_count(inner).map(drop).parse(input),
                    3 => map_parser(take(4usize), all_consuming(inner)).parse(input),
                    4 => verify(inner, |()| input.starts_with(['a', '('])).parse(input),
                    _ => many_till(anychar, inner).map(drop).parse(input),
                }
            }
            Recipe::Two(sort, first, second) => {
                let first = |input| first.run(input);
                let second = |input| second.run(input);
                match sort {
                    0 => alt((first, second)).parse(input),
                    1 => (first, not(second)).map(drop).parse(input),
                    2 => (first, peek(second)).map(drop).parse(input),
                    _ => (first, second).map(drop).parse(input),
                }
            }
        }
    }
}

fn recipe() -> impl Strategy<Value = Recipe> {
    let text = || select(&["a", "ab", "(", ")", "*/", "é", "\n", "é😀", "ab0 "][..]);
    let leaf =
        prop_oneof![text().prop_map(Recipe::Tag), text().prop_map(Recipe::Until), (0..10u8).prop_map(Recipe::Simple)];
    leaf.prop_recursive(3, 6, 2, |inner| {
        prop_oneof![
            (0..6u8, inner.clone()).prop_map(|(sort, inner)| Recipe::One(sort, inner.into())),
            (0..6u8, inner.clone(), inner).prop_map(|(sort, first, second)| Recipe::Two(
                sort,
                first.into(),
                second.into()
            )),
        ]
    })
}

/// Parsers, each with the regex that it starts with if any, and whether the first match wins.
pub type Recipes = (Vec<(Recipe, Option<&'static str>)>, bool);

pub fn recipes() -> impl Strategy<Value = Recipes> {
    let prefix = prop::option::weighted(0.7, select(&["a", "[ab(]", r"\w+", r"/\*", "é"][..]));
    (prop::collection::vec((recipe(), prefix), 1..4), any::<bool>())
}

pub fn grammar((recipes, first_wins): Recipes) -> Grammar {
    let rules = recipes.into_iter().zip(["first", "second", "third"]).map(|((recipe, prefix), kind)| {
        let parser = nom_parser!(|input: &str| recipe.run(input));
        Rule::new(kind, prefix.into_iter().fold(parser, |parser, prefix| parser.starts_with(regex(prefix))))
    });
    let grammar =
        rules.fold(Grammar::new("error"), Grammar::rule).rule(Rule::new("space", regex(r"[\s0-9]+")).trivia());
    grammar.matching(if first_wins { Matching::First } else { Matching::Longest })
}
