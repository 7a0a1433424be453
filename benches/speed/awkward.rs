//! Inputs that make a careless lexer quadratic, at two sizes a factor of ten apart.

use nomlex::Lexer;

use crate::suite::{Suite, built_in, from_toml};

pub fn run(suite: &mut Suite) {
    let backs_up = from_toml("rule = [{ kind = 'long', regex = '(ab)+c' }, { kind = 'short', regex = '[ab]' }]");
    let search = |regex: &str| {
        from_toml(&format!("tokenizer = 'patterns'\noptions.patterns = [{{ kind = 'found', regex = '{regex}' }}]"))
    };
    suite.table("Time for a million repeats as a multiple of that for 100,000", &["Input", "Growth"]);
    growth(suite, "`ab`, with rules `(ab)+c` and `[ab]`", &backs_up, "ab", "");
    growth(suite, "`a`, with `patterns` that never match", &search("a+b"), "a", "");
    growth(suite, "`a`, with `patterns` that match late", &search("a+b|c"), "a", "c");
    for (grammar, piece) in [
        ("sql", "/*"),
        ("css", "/*"),
        ("sql-postgres", "$a$"),
        ("xml", "<!--"),
        ("css", "url("),
        ("shell", "$("),
        ("python", "f'{"),
        ("json-strict", "["),
        ("sql-server", "["),
        ("sql-postgres", "+"),
        ("shell", "(("),
        ("javascript", "=/["),
        ("rust", "r#"),
        ("c", "\"\\"),
    ] {
        growth(suite, &format!("`{piece}` in `{grammar}`"), &built_in(grammar), piece, "");
    }
    growth(suite, "errors on one line in `json`", &built_in("json"), "@ ", "");
}

/// Positions are included, as they are where one long line would hurt.
fn growth(suite: &mut Suite, name: &str, lexer: &Lexer, piece: &str, end: &str) {
    let [small, large] = [100_000, 1_000_000].map(|count| piece.repeat(count) + end);
    let lex = |text: &str| lexer.tokens(text).located().last().map(|(_, position)| position);
    let ratio = suite.ratio(&format!("awkward {name}"), ("large", || lex(&large)), ("small", || lex(&small)));
    suite.row(name, [ratio]);
}
