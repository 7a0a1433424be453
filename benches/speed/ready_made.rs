//! The ready-made tokenizers, the language grammars and the JSON example, each beside what a user would otherwise take.

use std::hint::black_box;

use crate::inputs::{Input, Inputs};
use crate::json_example;
use crate::peers::{nom_json, nom_lexer};
use crate::suite::{Suite, built_in};

const TOKENIZERS: [&str; 6] = ["words", "split", "code", "expr", "patterns", "json-strict"];

pub fn run(suite: &mut Suite, inputs: &Inputs) {
    suite.table(
        "Tokenizers' speed as a multiple of the plain nom JSON lexer's",
        &["Input", "`words`", "`split`", "`code`", "`expr`", "`patterns`", "`json-strict`"],
    );
    for Input { name, text } in &inputs.json[1..] {
        let count = nom_lexer::collect(text, nom_lexer::json, 0).len();
        let nom = ("nom alt", || nom_lexer::collect(text, nom_lexer::json, count));
        let ratios = TOKENIZERS.map(|tokenizer| {
            let lexer = built_in(tokenizer);
            suite.ratio(&format!("{tokenizer} on {name}"), nom, ("nomlex", || lexer.tokenize(text)))
        });
        suite.row(name, ratios);
    }
    json(suite, inputs);

    suite.table(
        "Language grammars' speed as a multiple of a dedicated tokenizer's",
        &["Grammar and peer", "`tokenize`"],
    );
    language(suite, "xml", "xmlparser", &inputs.xml, |text| {
        xmlparser::Tokenizer::from(text).for_each(|token| _ = black_box(token.expect("the XML is well formed")))
    });
    language(suite, "css", "cssparser", &inputs.css, |text| {
        css_block(&mut cssparser::Parser::new(text));
    });
    language(suite, "sql-postgres", "sqlparser", &inputs.sql, |text| {
        let mut tokenizer = sqlparser::tokenizer::Tokenizer::new(&sqlparser::dialect::PostgreSqlDialect {}, text);
        black_box(tokenizer.tokenize_with_location().expect("the SQL is well formed"));
    });
}

fn json(suite: &mut Suite, inputs: &Inputs) {
    suite.table(
        "JSON, as a multiple of the peer's speed",
        &["Input", "`json-strict` to serde_json's `Value`", "the JSON example to nom on a `LocatedSpan`"],
    );
    let (strict, lexer) = (built_in("json-strict"), json_example::lexer().expect("the grammar builds"));
    for Input { name, text } in &inputs.json {
        assert_eq!(strict.tokenize(text).errors().count(), 0);
        assert!(Some(json_example::parse(&lexer, text).expect("the text is JSON")) == nom_json::parse(text));
        let serde = ("serde_json", || serde_json::from_str::<serde_json::Value>(text));
        let checking = suite.ratio(&format!("checking {name}"), serde, ("json-strict", || strict.tokenize(text)));
        let on_tokens = ("nom on tokens", || json_example::parse(&lexer, text));
        let parsing = suite.ratio(&format!("parsing {name}"), ("nom on text", || nom_json::parse(text)), on_tokens);
        suite.row(name, [checking, parsing]);
    }
    suite.mean_row();
}

fn language(suite: &mut Suite, grammar: &str, peer_name: &str, Input { name, text }: &Input, peer: fn(&str)) {
    let (lexer, group) = (built_in(grammar), format!("{grammar} on {name}"));
    assert_eq!(lexer.tokenize(text).errors().count(), 0);
    let ratio = suite.ratio(&group, (peer_name, || peer(text)), ("nomlex", || lexer.tokenize(text)));
    suite.row(&format!("`{grammar}` and {peer_name}, {name}"), [ratio]);
}

/// cssparser's tokenizer is private. Its parser passes over a block by running it, without giving
/// the tokens, so this is the least work that makes it read everything.
fn css_block(parser: &mut cssparser::Parser) {
    while let Ok(token) = parser.next_including_whitespace_and_comments() {
        black_box(token);
    }
}
