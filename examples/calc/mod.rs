//! What the three calculators share: the lexer, the arithmetic and `main`.

use std::process::ExitCode;

use nomlex::pattern::{literals, number, whitespace};
use nomlex::{Diagnostic, Grammar, GrammarError, Lexer, Rule, Token, TokenList};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Space,
    Number,
    Symbol,
    Error,
}

fn lexer() -> Result<Lexer<Kind>, GrammarError> {
    Grammar::new(Kind::Error)
        .rule(Rule::new(Kind::Space, whitespace()).trivia())
        .rule(Rule::new(Kind::Number, number()))
        .rule(Rule::new(Kind::Symbol, literals(["+", "-", "*", "/", "(", ")"])))
        .build()
}

/// A number too large for a float has no value.
pub fn value(number: Token<Kind>) -> f64 {
    number.value().and_then(|value| value.as_f64()).unwrap_or(f64::INFINITY)
}

pub fn apply(left: f64, (operator, right): (Token<Kind>, f64)) -> f64 {
    match operator.text() {
        "+" => left + right,
        "-" => left - right,
        "*" => left * right,
        _ => left / right,
    }
}

/// The parsers recurse at each `(`, so their depth needs a bound.
fn too_deep(tokens: &TokenList<Kind>) -> Option<Diagnostic> {
    const DEEPEST: usize = 200;
    let mut depth: usize = 0;
    let culprit = tokens.iter().find(|token| {
        depth = (depth + usize::from(token.text() == "(")).saturating_sub(usize::from(token.text() == ")"));
        depth > DEEPEST
    })?;
    Some(tokens.diagnostic(format!("parentheses are nested more than {DEEPEST} deep"), culprit.range()))
}

/// Prints what `evaluate` makes of the first argument.
pub fn main(evaluate: impl Fn(TokenList<Kind>) -> Result<f64, Diagnostic>) -> ExitCode {
    let Some(expression) = std::env::args().nth(1) else {
        eprintln!("give an expression, such as '2 * (3 + 4) - 10 / 5'");
        return ExitCode::from(2);
    };
    let lexer = lexer().expect("the grammar is valid");
    let tokens = lexer.tokenize(&expression);
    let mistake = tokens.diagnostics().next().or_else(|| too_deep(&tokens));
    match mistake.map_or_else(|| evaluate(tokens), Err) {
        Ok(result) => println!("{result}"),
        Err(mistake) => {
            eprintln!("{mistake}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
