//! Measures generated lexers beside logos, with the same rules and the same tokens.
#![allow(dead_code, reason = "the files that are shared with the engine's benchmarks have more")]

mod cost;
#[path = "../speed/inputs.rs"]
mod inputs;
#[path = "../speed/logos_peer.rs"]
mod logos_peer;
#[path = "../speed/payloads.rs"]
mod payloads;
#[path = "../speed/report.rs"]
mod report;
#[path = "../speed/suite.rs"]
mod suite;

use std::path::Path;

use inputs::{Input, Inputs};
use logos::Logos;
use payloads::{pieces, pull_logos, weight_of};
use suite::Suite;

macro_rules! lexers {
    ($($name:ident)*) => { $(mod $name { include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs")); })* };
}

lexers!(json sql css rust pulled);

/// Both loops take each token's kind and range, and nothing else.
macro_rules! iterated {
    ($suite:ident, $ours:ident, $peer:ident, $input:expr) => {{
        let Input { name, text } = $input;
        let peer = || logos_peer::$peer::lexer(text).spanned();
        let ours = $ours::Lexer::new(text).map(|token| (format!("Ok({:?})", token.kind()), token.range()));
        assert!(ours.eq(peer().map(|(kind, range)| (format!("{kind:?}"), range))), "{name}");
        let ratio = $suite.ratio(
            &format!("iterated {name}"),
            ("logos", || logos_peer::iterate::<logos_peer::$peer>(text)),
            ("generated", || {
                for token in $ours::Lexer::new(text) {
                    logos_peer::take(token.kind(), token.range());
                }
            }),
        );
        $suite.row(name, [ratio]);
    }};
}

fn main() {
    let project = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let (mut suite, inputs) = (Suite::from_arguments(), Inputs::load(&project));
    suite.table("Generated lexers iterated, as a multiple of logos's speed", &["Input", "Speed"]);
    for input in inputs.json.iter().chain([&inputs.minified_json]) {
        iterated!(suite, json, Json, input);
    }
    iterated!(suite, sql, Sql, &inputs.sql);
    iterated!(suite, css, Css, &inputs.css);
    iterated!(suite, rust, Rust, &inputs.rust);
    iterated!(suite, rust, Rust, &inputs.cyrillic_rust);
    suite.mean_row();

    suite.table(
        "Rust source pulled with payloads from a generated lexer, as a multiple of logos's speed",
        &["Use", "Speed"],
    );
    for (name, size) in
        [("texts of 40 bytes", 40), ("texts of 300 bytes", 300), ("texts of 2 KB", 2_000), ("one text", 0)]
    {
        let texts = if size == 0 { vec![&*inputs.rust.text] } else { pieces(&inputs.rust.text, size) };
        let all = |pull: fn(&str) -> u64| texts.iter().map(|text| pull(text)).fold(0, u64::wrapping_add);
        assert_eq!(all(pull), all(pull_logos), "{name}");
        let ratio = suite.ratio(&format!("pulled {name}"), ("logos", || all(pull_logos)), ("generated", || all(pull)));
        suite.row(name, [ratio]);
    }
    cost::run(&mut suite);
    report::publish(&suite.finish(), &project, "`cargo bench -p generated-speed`");
}

#[inline(never)]
fn pull(text: &str) -> u64 {
    use pulled::Kind;
    let mut sum = 0u64;
    for token in pulled::Lexer::new(text).without_trivia() {
        sum = sum.wrapping_add(match token.kind() {
            _ if token.error().is_some() => 0,
            Kind::String | Kind::Char | Kind::Lifetime | Kind::Name | Kind::Operator => weight_of(token.text()),
            Kind::Integer => token.text().parse().unwrap_or(0),
            Kind::OpenParen | Kind::OpenBrace => 1,
            _ => 2,
        });
    }
    sum
}
