//! A calculator that parses tokens with winnow: `cargo run --example calc_winnow '2 * (3 + 4) - 10 / 5'`

mod calc;

use calc::Token::{self, *};
use nomlex::{Diagnostic, Lex};
use winnow::combinator::{alt, cut_err, delimited, repeat};
use winnow::error::{ContextError, ErrMode, StrContext, StrContextValue};
use winnow::prelude::*;
use winnow::token::any;

fn one_of<'t>(tokens: &'static [Token]) -> impl Parser<&'t [Token], Token, ErrMode<ContextError>> {
    any.verify(|token| tokens.contains(token))
}

fn expected(what: &'static str) -> StrContext {
    StrContext::Expected(StrContextValue::Description(what))
}

/// sum = product (("+" | "-") product)*
fn sum(input: &mut &[Token]) -> ModalResult<f64> {
    let first = product(input)?;
    repeat(0.., (one_of(&[Plus, Minus]), product)).fold(|| first, calc::apply).parse_next(input)
}

/// product = factor (("*" | "/") factor)*
fn product(input: &mut &[Token]) -> ModalResult<f64> {
    let first = factor(input)?;
    repeat(0.., (one_of(&[Times, Slash]), factor)).fold(|| first, calc::apply).parse_next(input)
}

/// factor = "-"* (number | "(" sum ")")
fn factor(input: &mut &[Token]) -> ModalResult<f64> {
    let sign = repeat(0.., one_of(&[Minus])).fold(|| 1.0, |sign: f64, _| -sign).parse_next(input)?;
    let number = any.verify_map(|token| if let Number(x) = token { Some(x) } else { None });
    let group = delimited(one_of(&[OpenParen]), sum, cut_err(one_of(&[CloseParen])).context(expected("`)`")));
    cut_err(alt((number, group))).context(expected("number or `(`")).map(|x| sign * x).parse_next(input)
}

fn main() -> std::process::ExitCode {
    calc::main(|text| {
        let (tokens, ranges) = Token::lex(text).split().map_err(|error| error.diagnostic(text))?;
        sum.parse(&tokens).map_err(|error| {
            let message =
                error.inner().context().next().map_or("expected an operator".to_owned(), StrContext::to_string);
            Diagnostic::new(message, text, ranges.get(error.offset()).cloned().unwrap_or(text.len()..text.len()))
        })
    })
}
