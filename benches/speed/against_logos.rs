//! The same rules and the same tokens in nomlex, logos and plain nom.

use std::hint::black_box;

use nom::IResult;
use nomlex::{Lexer, Span};

use crate::inputs::{Input, Inputs};
use crate::logos_peer::{self as logos, Css, Json, Kind, Rust, Sql};
use crate::peers::nom_lexer;
use crate::suite::{Suite, built_in, from_toml};

type NomLexer<K> = Option<fn(Span) -> IResult<Span, K>>;

pub fn run(suite: &mut Suite, inputs: &Inputs) {
    let (json, sql) = (built_in("json"), from_toml(include_str!("rules/sql.toml")));
    let (css, rust) = (from_toml(include_str!("rules/css.toml")), from_toml(include_str!("rules/rust.toml")));

    suite.table("Speed as a multiple of logos's", &["Input", "`tokenize`", "`tokens`", "plain nom `alt`"]);
    inputs.json.iter().for_each(|input| file::<Json>(suite, &json, input, Some(nom_lexer::json)));
    file::<Json>(suite, &json, &inputs.minified_json, Some(nom_lexer::json));
    file::<Sql>(suite, &sql, &inputs.sql, Some(nom_lexer::sql));
    file::<Css>(suite, &css, &inputs.css, None);
    file::<Rust>(suite, &rust, &inputs.rust, None);
    file::<Rust>(suite, &rust, &inputs.cyrillic_rust, None);
    suite.mean_row();

    suite.table("`json` as a share of the speed of a plain pass over the bytes", &["Input", "`tokenize`"]);
    for Input { name, text } in &inputs.json {
        let share = suite.ratio(
            &format!("limit {name}"),
            ("plain pass", || structure(text)),
            ("nomlex", || json.tokenize(text)),
        );
        suite.row(name, [share]);
    }

    suite.table("Time for a 60-byte line as a multiple of logos's", &["Line", "`tokens`"]);
    line::<Json>(suite, &json, "JSON", r#"{"id": 1234, "name": "Ada Lovelace", "tags": ["a", 1, null]}"#);
    line::<Sql>(suite, &sql, "SQL", "SELECT name, total FROM orders WHERE id = 42 AND note <> 'x'");
}

fn file<K: Kind>(suite: &mut Suite, lexer: &Lexer, Input { name, text }: &Input, nom: NomLexer<K>) {
    let count = assert_same(lexer, text, logos::collect::<K>(text, 0));
    nom.inspect(|&token| _ = assert_same(lexer, text, nom_lexer::collect(text, token, count)));

    let collected = ("logos", || logos::collect::<K>(text, count));
    let tokenize = suite.ratio(&format!("tokenize {name}"), collected, ("nomlex", || lexer.tokenize(text)));
    let iterated = ("logos", || logos::iterate::<K>(text));
    let tokens = suite.ratio(&format!("tokens {name}"), iterated, ("nomlex", || iterate(lexer, text)));
    let nom = nom.map_or(f64::NAN, |token| {
        suite.ratio(&format!("baseline {name}"), collected, ("nom alt", || nom_lexer::collect(text, token, count)))
    });
    suite.row(name, [tokenize, tokens, nom]);
}

fn line<K: Kind>(suite: &mut Suite, lexer: &Lexer, name: &str, text: &str) {
    assert_eq!(text.len(), 60);
    assert_same(lexer, text, logos::collect::<K>(text, 0));
    let ours = ("nomlex", || iterate(lexer, black_box(text)));
    let ratio = suite.ratio(&format!("a line of {name}"), ours, ("logos", || logos::iterate::<K>(black_box(text))));
    suite.row(name, [ratio]);
}

/// How many bytes are quotes or punctuation, which the compiler counts with vectors.
fn structure(text: &str) -> usize {
    let is_structure = |byte: u8| {
        u8::from((byte == b'"') | (byte == b',') | (byte == b':') | (byte | 0x20 == b'{') | (byte | 0x20 == b'}'))
    };
    text.as_bytes().chunks(128).map(|chunk| usize::from(chunk.iter().map(|&byte| is_structure(byte)).sum::<u8>())).sum()
}

fn iterate(lexer: &Lexer, text: &str) {
    for token in lexer.tokens(text) {
        logos::take(token.kind(), token.range());
    }
}

/// Returns how many tokens there are.
fn assert_same<K: Kind>(lexer: &Lexer, text: &str, peer: Vec<(Option<K>, u32)>) -> usize {
    let list = lexer.tokenize(text);
    for (token, (kind, end)) in list.iter().zip(&peer) {
        let kind = kind.map_or("error".to_owned(), |kind| format!("{kind:?}").to_lowercase());
        assert_eq!((token.kind().replace('-', ""), token.range().end), (kind, *end as usize));
    }
    assert_eq!((list.len(), list.errors().next()), (peer.len(), None));
    assert!(lexer.tokens(text).eq(&list));
    list.len()
}
