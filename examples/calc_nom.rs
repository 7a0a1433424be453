//! A calculator that parses tokens with nom: `cargo run --example calc_nom '2 * (3 + 4) - 10 / 5'`

mod calc;

use calc::Token::{self, *};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::cut;
use nom::multi::{fold_many0, many0_count};
use nom::sequence::delimited;
use nomlex::parse::Source;
use nomlex::parse::typed::{Input, PResult, token, variant};

/// sum = product (("+" | "-") product)*
fn sum<'t, 'a>(input: Input<'t, 'a, Token>) -> PResult<'t, 'a, Token, f64> {
    let (rest, first) = product(input)?;
    fold_many0((alt((token(Plus), token(Minus))).map(Token::clone), cut(product)), || first, calc::apply).parse(rest)
}

/// product = factor (("*" | "/") factor)*
fn product<'t, 'a>(input: Input<'t, 'a, Token>) -> PResult<'t, 'a, Token, f64> {
    let (rest, first) = factor(input)?;
    fold_many0((alt((token(Times), token(Slash))).map(Token::clone), cut(factor)), || first, calc::apply).parse(rest)
}

/// factor = "-"* (number | "(" sum ")")
fn factor<'t, 'a>(input: Input<'t, 'a, Token>) -> PResult<'t, 'a, Token, f64> {
    let number = variant("number", |token| if let Number(x) = token { Some(*x) } else { None });
    let atom = alt((number, delimited(token(OpenParen), sum, token(CloseParen))));
    (many0_count(token(Minus)), atom).map(|(signs, x)| if signs % 2 == 0 { x } else { -x }).parse(input)
}

fn main() -> std::process::ExitCode {
    calc::main(|text| Source::lex(text).parse(sum))
}
