//! A calculator that parses tokens with nom: `cargo run --example calc_nom '2 * (3 + 4) - 10 / 5'`

mod calc;

use calc::Kind::{self, Number, Symbol};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::cut;
use nom::multi::{fold_many0, many0_count};
use nom::sequence::delimited;
use nomlex::parse::{Input, PResult, Source, kind, text};

/// sum = product (("+" | "-") product)*
fn sum<'t, 'a>(input: Input<'t, 'a, Kind>) -> PResult<'t, 'a, Kind, f64> {
    let (rest, first) = product(input)?;
    fold_many0((alt((text(Symbol, "+"), text(Symbol, "-"))), cut(product)), || first, calc::apply).parse(rest)
}

/// product = factor (("*" | "/") factor)*
fn product<'t, 'a>(input: Input<'t, 'a, Kind>) -> PResult<'t, 'a, Kind, f64> {
    let (rest, first) = factor(input)?;
    fold_many0((alt((text(Symbol, "*"), text(Symbol, "/"))), cut(factor)), || first, calc::apply).parse(rest)
}

/// factor = "-"* (number | "(" sum ")")
fn factor<'t, 'a>(input: Input<'t, 'a, Kind>) -> PResult<'t, 'a, Kind, f64> {
    let atom = alt((kind(Number).map(calc::value), delimited(text(Symbol, "("), sum, text(Symbol, ")"))));
    (many0_count(text(Symbol, "-")), atom).map(|(signs, x)| if signs % 2 == 0 { x } else { -x }).parse(input)
}

fn main() -> std::process::ExitCode {
    calc::main(|tokens| Source::new(tokens).parse(sum))
}
