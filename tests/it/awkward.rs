//! Inputs on which a quadratic or recursive lexer would never finish. How time grows is in the benchmarks.

use nom::Parser;
use nomlex::pattern::{Pattern, literal, parser};
use nomlex::{Grammar, Lexer, Registry, Rule};

use crate::support::{built_in, from_toml, kinds};

/// Lexes in each way, decodes every value, and returns the number of tokens.
fn count(lexer: &Lexer, text: &str) -> usize {
    let list = lexer.tokenize(text);
    assert_eq!(
        list.iter().inspect(|token| _ = token.value()).map(|token| token.text().len()).sum::<usize>(),
        text.len()
    );
    let (mut reader, mut streamed) = (lexer.reader(text.as_bytes()), 0);
    while let Some(batch) = reader.next_batch().unwrap() {
        streamed += batch.len();
    }
    assert_eq!([streamed, lexer.tokens(text).located().count(), lexer.tokenize_parallel(text).len()], [list.len(); 3]);
    list.len()
}

#[test]
fn longest_match_that_backs_up() {
    let lexer = from_toml("rule = [{ kind = 'long', regex = '(ab)+c' }, { kind = 'short', regex = '[ab]' }]");
    assert_eq!(count(&lexer, &"ab".repeat(300_000)), 600_000);
}

#[test]
fn look_ahead_that_never_ends() {
    let lexer = from_toml("rule = [{ kind = 'x', literal = 'a', followed_by = 'a*b' }, { kind = 'y', literal = 'a' }]");
    assert_eq!(count(&lexer, &"a".repeat(300_000)), 300_000);
}

#[test]
fn text_until_a_stop_that_never_comes() {
    let lexer = from_toml("rule = [{ kind = 'x', until = ['{{'], followed_by = '[{]' }, { kind = 'y', regex = '.' }]");
    assert_eq!(count(&lexer, &"a{".repeat(300_000)), 600_000);
}

#[test]
fn patterns_that_match_late_or_never() {
    let lexer = from_toml("tokenizer = 'patterns'\noptions.patterns = [{ kind = 'x', regex = 'a+b|c' }]");
    assert_eq!([count(&lexer, &"a".repeat(300_000)), count(&lexer, &("a".repeat(300_000) + "c"))], [1, 2]);
}

#[test]
fn unclosed_openers_in_every_grammar() {
    for info in Registry::new().list() {
        let lexer = built_in(&info.name);
        for opener in ["/*", "$a$", "<!--", "url(", "$(", "f'{", "[", "+", "@ ", "\"\\", "<<a "] {
            assert!(count(&lexer, &opener.repeat(30_000)) > 0, "{} {opener}", info.name);
        }
    }
}

#[test]
fn a_users_rule_that_consumes_nothing_is_no_match() {
    let nothing = parser(|input| nom::bytes::complete::take(0usize).parse(input));
    let lexer = Grammar::new("error").rule(Rule::new("x", nothing.many1())).rule(Rule::new("a", "a")).build().unwrap();
    assert_eq!(kinds(&lexer, "ab"), ["a", "error"]);
}

#[test]
fn a_long_chain_of_alternatives_builds() {
    let pattern = (0..2000).fold(Pattern::from("x"), |chain, n| chain.or(literal(format!("<{n}>"))));
    assert_eq!(kinds(&Grammar::new("error").rule(Rule::new("a", pattern)).build().unwrap(), "<1999>"), ["a"]);
}

#[test]
fn a_long_terminator_before_many_short_tokens() {
    let lexer = built_in("sql-mysql");
    // The second terminator nearly stands at every token.
    for (terminator, unit) in [("a".repeat(100_000), "b "), ("a+".repeat(50_000) + "b", "a+")] {
        let text = format!("delimiter {terminator}\n{}\nc{terminator}", unit.repeat(100_000));
        let tokens: Vec<_> = lexer.tokens(&text).collect();
        assert!(tokens.iter().all(|token| token.error().is_none()));
        assert_eq!(tokens.last().unwrap().text(), terminator);
        assert!(count(&lexer, &text) > 200_000);
    }
}
