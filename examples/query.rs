//! A query language made of `expr` and two more rules: `cargo run --example query 'day >= 2024-05-01 and by = $me'`

use nomlex::pattern::{identifier, literal, regex};
use nomlex::tokenizers::{ExprKind, expr};
use nomlex::{GrammarError, Rule};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Date,
    Variable,
    Expr(ExprKind),
}

fn main() -> Result<(), GrammarError> {
    // These rules come before the tokenizer's own, so a date is not split at its minus signs.
    let lexer = expr()
        .grammar()
        .map_kinds(Kind::Expr)
        .rule(Rule::new(Kind::Date, regex(r"[0-9]{4}-[0-9]{2}-[0-9]{2}\b")))
        .rule(Rule::new(Kind::Variable, literal("$").then(identifier())))
        .build()?;
    let query = std::env::args().nth(1).unwrap_or_else(|| "day >= 2024-05-01 and by = $me".to_owned());
    lexer.tokens(&query).without_trivia().for_each(|token| println!("{token:<14}"));
    Ok(())
}
