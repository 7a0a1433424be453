//! What the calculators share: the tokens, the arithmetic and `main`.

use std::process::ExitCode;

use nomlex::pattern::{number, whitespace};
use nomlex::{Diagnostic, Lex};
use nomlex_derive::Lex;

#[derive(Lex, Clone, Copy, Debug, PartialEq)]
#[lex(trivia = whitespace())]
pub enum Token {
    #[pattern(number())]
    Number(f64),
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Times,
    #[token("/")]
    Slash,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
}

pub fn apply(left: f64, (operator, right): (Token, f64)) -> f64 {
    match operator {
        Token::Plus => left + right,
        Token::Minus => left - right,
        Token::Times => left * right,
        _ => left / right,
    }
}

/// Most of the parsers recurse at each `(`, so their depth needs a bound.
fn check_depth(text: &str) -> Result<(), Diagnostic> {
    const DEEPEST: usize = 200;
    let mut depth: usize = 0;
    let culprit = Token::lex(text).find(|(token, _)| {
        depth += usize::from(*token == Ok(Token::OpenParen));
        depth = depth.saturating_sub(usize::from(*token == Ok(Token::CloseParen)));
        depth > DEEPEST
    });
    culprit.map_or(Ok(()), |(_, range)| {
        Err(Diagnostic::new(format!("parentheses are nested more than {DEEPEST} deep"), text, range))
    })
}

/// Prints what `evaluate` makes of the first argument.
pub fn main(evaluate: fn(&str) -> Result<f64, Diagnostic>) -> ExitCode {
    let Some(text) = std::env::args().nth(1) else {
        eprintln!("give an expression, such as '2 * (3 + 4) - 10 / 5'");
        return ExitCode::from(2);
    };
    match check_depth(&text).and_then(|()| evaluate(&text)) {
        Ok(result) => println!("{result}"),
        Err(mistake) => {
            eprintln!("{mistake}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
