//! A calculator that parses tokens with chumsky: `cargo run --example calc_chumsky '2 * (3 + 4) - 10 / 5'`

mod calc;

use calc::Token::{self, *};
use chumsky::prelude::*;
use nomlex::{Diagnostic, Lex};

fn parser<'t>() -> impl Parser<'t, &'t [Token], f64, extra::Err<Rich<'t, Token>>> {
    recursive(|sum| {
        let atom =
            select! { Number(x) => x }.labelled("number").or(sum.delimited_by(just(OpenParen), just(CloseParen)));
        let factor = just(Minus).repeated().foldr(atom, |_, x: f64| -x);
        let product = factor.clone().foldl(one_of([Times, Slash]).then(factor).repeated(), calc::apply);
        product.clone().foldl(one_of([Plus, Minus]).then(product).repeated(), calc::apply)
    })
}

fn main() -> std::process::ExitCode {
    calc::main(|text| {
        let (tokens, ranges): (Vec<Token>, Vec<_>) =
            Token::lex(text).split().map_err(|error| error.diagnostic(text))?;
        parser().parse(&tokens).into_result().map_err(|errors| {
            let expected: Vec<String> = errors[0].expected().map(|expected| format!("{expected:?}")).collect();
            let range = ranges.get(errors[0].span().start).cloned().unwrap_or(text.len()..text.len());
            Diagnostic::new(format!("expected {}", expected.join(" or ")), text, range)
        })
    })
}
