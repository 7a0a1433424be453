//! A template language that includes `json` in a mode: `cargo run --example template 'Hi <% {"a": "%>"} %>!'`

use nomlex::pattern::until;
use nomlex::{Grammar, GrammarError, Mode, Registry, Rule};

fn main() -> Result<(), GrammarError> {
    let lexer = Grammar::new("error")
        .rule(Rule::new("text", until(["<%"])))
        .rule(Rule::new("data-start", "<%").push("data"))
        .rule(Rule::new("data-end", "%>").in_modes(["data"]).pop())
        .include("data", Registry::new().grammar("json")?)
        .mode(Mode::new("data").must_close("expected `%>`"))
        .build()?;
    let template = std::env::args().nth(1).unwrap_or_else(|| r#"Hi <% {"a": "%>"} %>!"#.to_owned());
    lexer.tokens(&template).without_trivia().for_each(|token| println!("{token:<14}"));
    Ok(())
}
