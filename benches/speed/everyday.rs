//! Tokens as a parser takes them: pulled one by one, without trivia, with their payloads used.

use std::collections::BTreeMap;

use nomlex::pattern::{identifier, regex};
use nomlex::{Grammar, Lex, Lexer, Rule};

use crate::inputs::Inputs;
use crate::payloads::{self, Derived, Kind, pieces, pull_logos};
use crate::suite::Suite;

pub fn run(suite: &mut Suite, inputs: &Inputs) {
    let (lexer, rust) = (payloads::grammar().build().expect("the grammar builds"), inputs.rust.text.as_str());
    suite.table("Rust source pulled with payloads, as a multiple of logos's speed", &["Use", "Speed"]);
    pulled(suite, &format!("one text of {} KB", rust.len() / 1000), &[rust], |text| pull(&lexer, text));
    for (name, size) in [("texts of 16 KB", 16_000), ("texts of 2 KB", 2_000), ("texts of 300 bytes", 300)] {
        pulled(suite, name, &pieces(rust, size), |text| pull(&lexer, text));
    }
    pulled(suite, "after a `save`", &[rust], |text| {
        let mut tokens = lexer.tokens(text).without_trivia();
        let mut sum = tokens.next().map_or(0, payloads::weight);
        std::hint::black_box(tokens.save());
        for token in tokens {
            sum = sum.wrapping_add(payloads::weight(token));
        }
        sum
    });
    pulled(suite, "with Cyrillic names", &[&inputs.cyrillic_rust.text], |text| pull(&lexer, text));

    let call = Rule::new(Kind::WithText, regex("[A-Z][A-Za-z0-9_]*")).followed_by("(").not_after([Kind::Fn]);
    let with_calls =
        Grammar::new(Kind::Other).rule(call).extends(payloads::grammar()).build().expect("the grammar builds");
    pulled(
        suite,
        "with a rule for `Name(` that has `followed_by` and `not_after`, which logos is spared",
        &[rust],
        |text| pull(&with_calls, text),
    );
    let call = Rule::new(Kind::WithText, identifier()).followed_by("(").not_after([Kind::Fn]);
    let call = call.keywords([
        ("fn", Kind::Fn),
        ("let", Kind::Other),
        ("if", Kind::Other),
        ("pub", Kind::Other),
        ("self", Kind::Other),
        ("match", Kind::Other),
        ("mut", Kind::Other),
        ("else", Kind::Other),
    ]);
    let with_calls =
        Grammar::new(Kind::Other).rule(call).extends(payloads::grammar()).build().expect("the grammar builds");
    pulled(suite, "the same for every call", &[rust], |text| pull(&with_calls, text));

    let derived = |text: &str| {
        let mut sum = 0u64;
        for (token, _) in Derived::lex(text) {
            sum = sum.wrapping_add(token.map_or(0, Derived::weight));
        }
        sum
    };
    pulled(suite, "by the derive", &[rust], derived);
    pulled(suite, "by the derive, texts of 300 bytes", &pieces(rust, 300), derived);
    many_kinds(suite, rust);
}

fn pulled(suite: &mut Suite, name: &str, texts: &[&str], ours: impl Fn(&str) -> u64) {
    let peer = || texts.iter().map(|text| pull_logos(text)).fold(0, u64::wrapping_add);
    let ours = || texts.iter().map(|text| ours(text)).fold(0, u64::wrapping_add);
    assert_eq!(ours(), peer(), "{name}");
    let ratio = suite.ratio(&format!("pulled {name}"), ("logos", peer), ("nomlex", ours));
    suite.row(name, [ratio]);
}

#[inline(never)]
fn pull(lexer: &Lexer<Kind>, text: &str) -> u64 {
    let mut sum = 0u64;
    for token in lexer.tokens(text).without_trivia() {
        sum = sum.wrapping_add(payloads::weight(token));
    }
    sum
}

fn many_kinds(suite: &mut Suite, rust: &str) {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for (token, _) in Derived::lex(rust) {
        if let Ok(Derived::Name(name)) = token {
            *counts.entry(name).or_default() += 1;
        }
    }
    let mut words: Vec<&str> = counts.keys().copied().collect();
    words.sort_by_key(|word| std::cmp::Reverse(counts[word]));
    let with_kinds = |kind_of: fn(u16) -> u16| {
        let keywords = (0..500).zip(&words).map(|(index, &word)| (word, kind_of(index)));
        let names = Grammar::new(0).rule(Rule::new(1, regex(r"[A-Za-z_][A-Za-z_0-9]*")).keywords(keywords));
        let others = names.rule(Rule::new(2, regex(r"\s+")).trivia()).rule(Rule::new(3, regex("[0-9]+|(?s:.)")));
        others.build().expect("the grammar builds")
    };
    let (each, one) = (with_kinds(|index| 4 + index), with_kinds(|_| 4));
    let pull =
        |lexer: &Lexer<u16>| lexer.tokens(rust).without_trivia().map(|token| u64::from(token.kind())).sum::<u64>();
    suite.table(
        "The 500 commonest names as keywords with a kind each, as a multiple of the speed with one kind",
        &["Use", "Speed"],
    );
    let ratio =
        suite.ratio("keywords collected", ("one kind", || one.tokenize(rust)), ("a kind each", || each.tokenize(rust)));
    suite.row("collected", [ratio]);
    let ratio = suite.ratio("keywords pulled", ("one kind", || pull(&one)), ("a kind each", || pull(&each)));
    suite.row("pulled", [ratio]);
}
