//! A calculator with a parser that LALRPOP generates: `cargo run -p calc-lalrpop --example calc_lalrpop '2 * (3 + 4)'`

#[path = "../calc/mod.rs"]
mod calc;

use lalrpop_util::{ParseError, lalrpop_mod};
use nomlex::{Diagnostic, Lex};

lalrpop_mod!(arithmetic);

fn evaluate(text: &str) -> Result<f64, Diagnostic> {
    arithmetic::SumParser::new().parse(calc::Token::lex(text).spanned()).map_err(|error| {
        let (range, expected) = match error {
            ParseError::User { error } => return error.diagnostic(text),
            ParseError::UnrecognizedToken { token: (start, _, end), expected } => (start..end, expected),
            ParseError::UnrecognizedEof { location, expected } => (location..location, expected),
            _ => (0..text.len(), vec!["an expression".to_owned()]),
        };
        Diagnostic::new(format!("expected {}", expected.join(" or ")), text, range)
    })
}

fn main() -> std::process::ExitCode {
    calc::main(evaluate)
}

#[test]
fn it_calculates_and_points_at_mistakes() {
    assert_eq!(evaluate("2 * (3 + 4) - -10 / 5"), Ok(16.0));
    for (mistake, range) in [("2 * * 3", 4..5), ("(1 + 2", 6..6), ("1 @", 2..3)] {
        assert_eq!(evaluate(mistake).unwrap_err().range(), Some(range));
    }
}
