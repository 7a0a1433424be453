//! The limit `backtracking` ends a text at the same token on every path.
//!
//! The reference counts no steps, so here the paths are held against `tokenize`.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::checks::{assert_same, document_agrees, seen};
use super::{arbitrary, for_all, nom_parsers};
use crate::lexer::{Engine, KernelChoice};
use crate::{Encoding, Grammar, Lexer, Limits, ReadError, Registry, Token};

/// Rules that read far in vain on a run of their unit, each in another way.
const WASTEFUL: [(&str, &str); 9] = [
    ("delimited = { open = '(', close = ')', nested = true }, followed_by = '!'", "(("),
    ("regex = '(?:a{50})+b'", "aa"),
    ("regex = '(ab)+c'", "ab"),
    ("regex = 'a{100}b'", "aa"),
    ("regex = 'a', before = 'a*b'", "aa"),
    ("literal = 'a', followed_by = '(?:a{30})+b'", "aa"),
    ("until = ['{{'], followed_by = '[{]'", "a{"),
    ("regex = '[ab]*a[ab]{16}!'", "aababbbabaaabbaabbbbaba"),
    ("paired = { open = '(a+)', close = 'b\\1' }, followed_by = '!'", "aa"),
];

fn with_limit(grammar: Grammar, backtracking: usize) -> Lexer {
    let limits = Limits { backtracking, ..grammar.plain.limits.unwrap_or_default() };
    grammar.limits(limits).build().unwrap()
}

fn is_overworked(token: &Token) -> bool {
    token.error().is_some_and(|error| error.contains("`backtracking`"))
}

/// Returns whether the limit has ended the text.
fn all_paths_agree(lexer: &Lexer, text: &str, places: &[Index], chunk: usize) -> bool {
    let text = text.trim_start_matches('\u{feff}');
    let list = lexer.tokenize(text);
    let whole: Vec<Token> = list.iter().collect();
    for engine in [Engine::Exact, Engine::Skip(KernelChoice::Best), Engine::Lanes(KernelChoice::Best)] {
        assert_same(&format!("{engine:?}"), lexer.with_engine(engine).tokenize(text).iter(), &whole);
    }
    assert_same("the iterator", lexer.tokens(text), &whole);
    assert_same("token by token", lexer.stepped(text), &whole);
    assert_same("in parts", lexer.tokenize_in_parts(text, 5).iter(), &whole);
    for place in places {
        let count = place.index(whole.len() + 1);
        going_on_agrees(lexer, text, count, &whole[count..]);
    }
    stream_agrees(lexer, text, chunk, &whole);
    let edits: Vec<_> =
        places.iter().zip(["", "a"]).map(|(&place, inserted)| (place, 0, inserted.to_owned())).collect();
    document_agrees(lexer, text, &edits);
    whole.iter().any(is_overworked)
}

fn going_on_agrees(lexer: &Lexer, text: &str, count: usize, rest: &[Token]) {
    let [mut ahead, mut stepped] = [lexer.tokens(text), lexer.stepped(text)].map(|mut tokens| {
        tokens.by_ref().take(count).for_each(drop);
        tokens
    });
    assert_same("a clone", ahead.clone(), rest);
    assert_same("a clone of one that goes token by token", stepped.clone(), rest);
    // A state holds the end and the steps of its debt, so this compares them even where the limit is not reached.
    let state = ahead.save();
    assert_eq!(stepped.save(), state);
    let mut resumed = lexer.resume(text, ahead.offset(), &state).unwrap();
    assert_eq!(resumed.save(), state);
    assert_same("resuming", resumed, rest);
    if lexer.program().passes.is_empty() && ahead.push_mode("main").is_ok() {
        ahead.pop_mode().unwrap();
    }
    assert_same("after a push and a pop", ahead, rest);
}

/// A stream that is still open ends with an error where a whole text has the token.
fn stream_agrees(lexer: &Lexer, text: &str, chunk: usize, whole: &[Token]) {
    let mut stream = lexer.stream().encoding(Encoding::UTF_8);
    let mut streamed = Vec::new();
    let expected: Vec<_> = whole.iter().copied().map(seen).collect();
    for chunk in text.as_bytes().chunks(chunk).map(Some).chain([None]) {
        match chunk {
            Some(chunk) => stream.push(chunk),
            None => stream.finish(),
        }
        loop {
            match stream.next_batch() {
                Ok(Some(batch)) => streamed.extend(batch.iter().map(seen)),
                Ok(None) => break,
                Err(ReadError::Limit(error)) => {
                    let overworked = lexer.scanned(text).iter().find(is_overworked).unwrap();
                    assert_eq!(error.range().unwrap().start, overworked.range().start);
                    return assert_eq!(streamed, expected[..streamed.len()]);
                }
                Err(error) => panic!("{error}"),
            }
        }
    }
    assert_eq!(streamed, expected);
}

fn places() -> impl Strategy<Value = Vec<Index>> {
    prop::collection::vec(any::<Index>(), 2)
}

#[test]
fn rules_that_read_far_in_vain() {
    let overworked = std::cell::Cell::new(0);
    let runs =
        prop::collection::vec((prop_oneof![0..100usize, 0..3000usize], select(&["", " ", "b ", "\n"][..])), 1..5);
    let passes = select(&["", "pass = [{ merge = 'space' }]"][..]);
    let cases = (select(&WASTEFUL[..]), passes, select(&[1, 8, 64][..]), runs, places(), 50..3000usize);
    for_all(60, cases, |((rule, unit), pass, limit, runs, places, chunk)| {
        let others = "{ kind = 'space', literal = ' ' }, { kind = 'y', regex = '(?s:.)' }";
        let file = format!("{pass}\nrule = [{{ kind = 'x', {rule} }}, {others}]");
        let text: String = runs.iter().map(|(length, gap)| unit.repeat(length / unit.len()) + gap).collect();
        let lexer = with_limit(Grammar::from_toml(&file).unwrap(), limit);
        overworked.set(overworked.get() + usize::from(all_paths_agree(&lexer, &text, &places, chunk)));
    });
    assert!(overworked.get() >= 5, "only {} texts reached the limit", overworked.get());
}

/// With a limit of 0, the first token that is not ordinary ends the text. So all scanners must agree on which that is.
#[test]
fn random_grammars() {
    let of_files = arbitrary::grammar().prop_map(|file| Grammar::from_toml(&file).unwrap());
    let of_parsers = nom_parsers::recipes().prop_map(nom_parsers::grammar);
    let grammars = prop_oneof![6 => of_files, 1 => arbitrary::composed_grammar(), 1 => of_parsers];
    let stretch = (arbitrary::small_text(6), prop_oneof![Just(1), 1..150usize]).prop_map(|(unit, n)| unit.repeat(n));
    let text = prop::collection::vec(stretch, 1..8).prop_map(|stretches| stretches.concat());
    let cases = (grammars, select(&[0, 0, 1, 512][..]), text, places(), 1..40usize);
    for_all(400, cases, |(grammar, limit, text, places, chunk)| {
        all_paths_agree(&with_limit(grammar, limit), &text, &places, chunk);
    });
}

#[test]
fn built_in_grammars() {
    let registry = Registry::new();
    for info in registry.list() {
        let lexer = with_limit(registry.grammar(&info.name).unwrap(), 0);
        let cases = (Just(info.name), arbitrary::source_text(150), places(), 1..40usize);
        for_all(20, cases, |(_, text, places, chunk)| {
            all_paths_agree(&lexer, &text, &places, chunk);
        });
    }
}
