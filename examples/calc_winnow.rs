//! A calculator that parses tokens with winnow: `cargo run --example calc_winnow '2 * (3 + 4) - 10 / 5'`

mod calc;

use calc::Kind;
use nomlex::Token;
use winnow::combinator::{alt, cut_err, delimited, repeat};
use winnow::error::{ContextError, ErrMode, StrContext, StrContextValue};
use winnow::prelude::*;
use winnow::stream::TokenSlice;
use winnow::token::any;

type Input<'t, 'a> = TokenSlice<'t, Token<'a, Kind>>;

fn symbol<'t, 'a: 't>(texts: &'static str) -> impl Parser<Input<'t, 'a>, Token<'a, Kind>, ErrMode<ContextError>> {
    any.map(|token: &Token<Kind>| *token).verify(|token: &Token<Kind>| texts.contains(token.text()))
}

fn expected(what: &'static str) -> StrContext {
    StrContext::Expected(StrContextValue::Description(what))
}

/// sum = product (("+" | "-") product)*
fn sum(input: &mut Input) -> ModalResult<f64> {
    let first = product(input)?;
    repeat(0.., (symbol("+-"), product)).fold(|| first, calc::apply).parse_next(input)
}

/// product = factor (("*" | "/") factor)*
fn product(input: &mut Input) -> ModalResult<f64> {
    let first = factor(input)?;
    repeat(0.., (symbol("*/"), factor)).fold(|| first, calc::apply).parse_next(input)
}

/// factor = "-"* (number | "(" sum ")")
fn factor(input: &mut Input) -> ModalResult<f64> {
    let sign = repeat(0.., symbol("-")).fold(|| 1.0, |sign: f64, _| -sign).parse_next(input)?;
    let number = any.verify_map(|token: &Token<Kind>| (*token == Kind::Number).then(|| calc::value(*token)));
    let group = delimited(symbol("("), sum, cut_err(symbol(")")).context(expected("`)`")));
    cut_err(alt((number, group))).context(expected("number or `(`")).map(|x| sign * x).parse_next(input)
}

fn main() -> std::process::ExitCode {
    calc::main(|list| {
        let tokens: Vec<_> = list.iter().filter(|token| !token.is_trivia()).collect();
        sum.parse(TokenSlice::new(&tokens)).map_err(|error| {
            let end = tokens.last().map_or(0, |last| last.range().end);
            let message = error.inner().context().next().map_or("an operator".to_owned(), StrContext::to_string);
            let message = format!("expected {}", message.trim_start_matches("expected "));
            list.diagnostic(message, tokens.get(error.offset()).map_or(end..end, Token::range))
        })
    })
}
