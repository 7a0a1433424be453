//! A calculator that parses tokens with chumsky: `cargo run --example calc_chumsky '2 * (3 + 4) - 10 / 5'`

mod calc;

use calc::Kind;
use chumsky::prelude::*;
use nomlex::Token;

type Extra<'t, 'a> = extra::Err<Rich<'t, Token<'a, Kind>>>;

fn parser<'t, 'a: 't>() -> impl Parser<'t, &'t [Token<'a, Kind>], f64, Extra<'t, 'a>> {
    let symbol = |text: &'static str| {
        any().filter(move |token: &Token<Kind>| token.text() == text).labelled(format!("`{text}`"))
    };
    let number = any().filter(|token: &Token<Kind>| *token == Kind::Number).map(calc::value).labelled("number");
    recursive(|sum| {
        let atom = number.or(sum.delimited_by(symbol("("), symbol(")")));
        let factor = symbol("-").repeated().foldr(atom, |_, x: f64| -x);
        let product = factor.clone().foldl(symbol("*").or(symbol("/")).then(factor).repeated(), calc::apply);
        product.clone().foldl(symbol("+").or(symbol("-")).then(product).repeated(), calc::apply)
    })
}

fn main() -> std::process::ExitCode {
    calc::main(|list| {
        let tokens: Vec<_> = list.iter().filter(|token| !token.is_trivia()).collect();
        parser().parse(&tokens).into_result().map_err(|errors| {
            let end = tokens.last().map_or(0, |last| last.range().end);
            let expected: Vec<String> = errors[0].expected().map(ToString::to_string).collect();
            let range = tokens.get(errors[0].span().start).map_or(end..end, Token::range);
            list.diagnostic(format!("expected {}", expected.join(" or ")), range)
        })
    })
}
