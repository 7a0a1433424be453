//! Seeded property tests: every way of lexing gives the reference's tokens, and they make up the input.
//!
//! `NOMLEX_FUZZ_ROUNDS` multiplies the number of cases, and `NOMLEX_FUZZ_SEED` chooses others.

mod arbitrary;
mod checks;
mod damage;
mod debts;
mod generated;
mod linear;
mod nom_parsers;
mod table;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::{Grammar, Lexer, Limits, Registry};

fn runner(cases: u32) -> TestRunner {
    let setting = |name| std::env::var(name).map_or(1, |value| value.parse::<u32>().unwrap());
    TestRunner::new(Config {
        cases: cases * setting("NOMLEX_FUZZ_ROUNDS"),
        rng_seed: RngSeed::Fixed(setting("NOMLEX_FUZZ_SEED").into()),
        failure_persistence: None,
        max_shrink_iters: 3000,
        ..Config::default()
    })
}

/// For a check that takes all cases at once, and so cannot shrink one.
fn samples<S: Strategy>(cases: u32, strategy: S) -> Vec<S::Value> {
    let mut runner = runner(cases);
    (0..runner.config().cases).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

fn for_all<S: Strategy>(cases: u32, strategy: S, check: impl Fn(S::Value)) {
    let outcome = runner(cases).run(&strategy, |value| {
        check(value);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

/// The lexer, and the same one with its automaton built on demand.
fn both_automata(grammar: &Grammar) -> [Lexer; 2] {
    let limits = Limits { automaton_states: 0, ..grammar.plain.limits.unwrap_or_default() };
    [grammar.build().unwrap(), grammar.clone().limits(limits).build().unwrap()]
}

fn built_in_lexers() -> impl Iterator<Item = (String, [Lexer; 2])> {
    let registry = Registry::new();
    let plain = registry.list().into_iter().map(|info| (info.name, Vec::new()));
    let with_passes = [
        ("words", vec![("whitespace", "append")]),
        ("words", vec![("whitespace", "prepend"), ("trim", "false")]),
        ("split", vec![("delimiters", "['a', 'ab', 'É']"), ("merge", "true"), ("case_sensitive", "false")]),
    ];
    plain.chain(with_passes.map(|(name, options)| (name.to_owned(), options))).map(move |(name, options)| {
        let lexers = both_automata(&registry.grammar_with_options(&name, options).unwrap());
        (name, lexers)
    })
}

/// For each built-in grammar, with its name in the message of a failure.
fn for_all_built_in<S: Strategy>(cases: u32, strategy: impl Fn() -> S, check: impl Fn(&[Lexer; 2], S::Value)) {
    for (name, lexers) in built_in_lexers() {
        for_all(cases, (Just(name), strategy()), |(_, value)| check(&lexers, value));
    }
}

#[test]
fn every_scanner_equals_the_reference_on_random_grammars() {
    for_all(400, (arbitrary::grammar(), prop::collection::vec(arbitrary::small_text(40), 6)), |(grammar, texts)| {
        let lexers = both_automata(&Grammar::from_toml(&grammar).unwrap());
        for text in texts.iter() {
            checks::scanners_agree(&lexers, text);
        }
    });
}

#[test]
fn every_scanner_equals_the_reference_on_random_grammars_and_long_texts() {
    for_all(80, (arbitrary::grammar(), arbitrary::long(arbitrary::small_text(12))), |(grammar, text)| {
        checks::scanners_agree(&both_automata(&Grammar::from_toml(&grammar).unwrap()), &text);
    });
}

#[test]
fn more_kinds_than_the_table_has_codes_equal_the_reference() {
    let word = || "[a-dé]{1,6}";
    let piece = prop_oneof![4 => word(), 4 => Just(" ".to_owned()), 1 => "[(){}'!]"];
    let text = arbitrary::long(prop::collection::vec(piece, 1..40).prop_map(|pieces| pieces.concat()));
    for_all(6, (prop::collection::btree_set(word(), 300..700), text), |(words, text)| {
        let keywords: String = words.iter().enumerate().map(|(kind, word)| format!("k{kind} = ['{word}'], ")).collect();
        let grammar = format!(
            "rule = [
                {{ kind = 'call', regex = 'a[a-d]', followed_by = '\\(' }},
                {{ kind = 'name', regex = '[a-dé]+', keywords = {{ {keywords} }} }},
                {{ kind = 'space', literal = ' ', trivia = true }},
                {{ kind = 'open', literal = ['(', '{{'], push = 'main' }},
                {{ kind = 'close', literal = [')', '}}'], pop_if_pushed = true }},
            ]"
        );
        let lexers = both_automata(&Grammar::from_toml(&grammar).unwrap());
        assert!(lexers[0].program().table.as_ref().unwrap().has_tags_by_row());
        checks::scanners_agree(&lexers, &text);
    });
}

#[test]
fn composed_patterns_equal_the_reference() {
    for_all(
        300,
        (arbitrary::composed_grammar(), arbitrary::small_text(60), arbitrary::cuts()),
        |(grammar, text, cuts)| {
            let lexers = both_automata(&grammar);
            checks::scanners_agree(&lexers, &text);
            checks::stream_agrees(&lexers[0], &text, &cuts);
        },
    );
}

#[test]
fn random_nom_parsers_give_the_same_tokens_on_every_path() {
    let pieces = prop::collection::vec((arbitrary::small_text(12), prop_oneof![Just(0), 4000..6000usize]), 1..5);
    for_all(150, (nom_parsers::recipes(), pieces, 200..3000usize), |(recipes, pieces, cut)| {
        let text: String = pieces.iter().map(|(piece, gap)| format!("{piece}{}", "1".repeat(*gap))).collect();
        let lexers = both_automata(&nom_parsers::grammar(recipes));
        checks::scanners_agree(&lexers, &text);
        checks::stream_agrees(&lexers[0], &text, &[cut]);
    });
}

#[test]
fn steering_a_run_that_reads_ahead_equals_steering_one_that_does_not() {
    let moves = prop::collection::vec((0..60usize, 0..5u8), 1..12);
    for_all(200, (arbitrary::grammar(), arbitrary::small_text(900), moves), |(grammar, text, moves)| {
        checks::steering_agrees(&Grammar::from_toml(&grammar).unwrap().build().unwrap(), &text, &moves);
    });
}

#[test]
fn streams_and_resumed_runs_equal_the_whole_on_random_grammars() {
    for_all(300, (arbitrary::grammar(), arbitrary::small_text(200), arbitrary::cuts()), |(grammar, text, cuts)| {
        for lexer in both_automata(&Grammar::from_toml(&grammar).unwrap()) {
            checks::stream_agrees(&lexer, &text, &cuts);
            checks::resuming_agrees(&lexer, &text, cuts[0]);
        }
    });
}

#[test]
fn every_scanner_equals_the_reference_on_built_in_grammars() {
    for_all_built_in(100, || arbitrary::source_text(40), |lexers, text| checks::scanners_agree(lexers, &text));
}

#[test]
fn every_scanner_equals_the_reference_on_built_in_grammars_and_long_texts() {
    let long = || arbitrary::long(arbitrary::source_text(8));
    for_all_built_in(4, long, |lexers, text| checks::scanners_agree(lexers, &text));
}

#[test]
fn streams_and_resumed_runs_equal_the_whole_on_built_in_grammars() {
    let cases = || (arbitrary::source_text(150), arbitrary::cuts());
    for_all_built_in(60, cases, |[lexer, _], (text, cuts)| {
        checks::stream_agrees(lexer, &text, &cuts);
        checks::resuming_agrees(lexer, &text, cuts[0]);
    });
}

#[test]
fn guesses_that_all_start_inside_a_string_or_comment_change_nothing() {
    let lexers = both_automata(&Registry::new().grammar("sql").unwrap());
    for unit in ["'\n' a ", "/* \n'a' b\n*/ c ", "'\n''\n' \"\n\" "] {
        checks::scanners_agree(&lexers, &unit.repeat(9_000));
    }
    checks::scanners_agree(&lexers, &format!("a '{}' b", "select 1,\n".repeat(9_000)));
}

#[test]
fn a_damaged_grammar_file_gives_a_report_or_a_working_lexer() {
    for_all(400, (damage::grammar_file(), arbitrary::source_text(20)), |(file, text)| {
        match Grammar::from_toml(&file).and_then(|grammar| grammar.lint().map(|_| grammar)) {
            Ok(grammar) => checks::scanners_agree(&both_automata(&grammar), &text),
            Err(error) => {
                assert!(error.diagnostics().iter().all(|mistake| mistake.position().is_some()), "{error}");
                assert!(error.to_string().contains("--> <"), "{error}");
            }
        }
    });
}

#[test]
fn documents_equal_fresh_runs_on_random_grammars() {
    let of_files = arbitrary::grammar().prop_map(|file| Grammar::from_toml(&file).unwrap());
    let grammars = prop_oneof![4 => of_files, 1 => arbitrary::composed_grammar(), 1 => nom_parsers::recipes().prop_map(nom_parsers::grammar)];
    for_all(
        500,
        (grammars, arbitrary::small_text(400), arbitrary::edits(arbitrary::small_text(4))),
        |(grammar, text, edits)| {
            checks::document_agrees(&grammar.build().unwrap(), &text, &edits);
        },
    );
}

#[test]
fn documents_equal_fresh_runs_on_built_in_grammars() {
    let cases = || (arbitrary::source_text(300), arbitrary::edits(arbitrary::source_text(3)));
    for_all_built_in(30, cases, |[lexer, _], (text, edits)| checks::document_agrees(lexer, &text, &edits));
}

#[test]
fn an_explanation_has_the_token_that_was_given() {
    let places = || prop::collection::vec(any::<prop::sample::Index>(), 4);
    for_all(300, (arbitrary::grammar(), arbitrary::small_text(40), places()), |(grammar, text, places)| {
        checks::explanations_agree(&Grammar::from_toml(&grammar).unwrap().build().unwrap(), &text, &places);
    });
    let cases = || (arbitrary::source_text(30), places());
    for_all_built_in(10, cases, |[lexer, _], (text, places)| checks::explanations_agree(lexer, &text, &places));
}

/// The grammar has regexes for the words in which nothing nests, and only for speed.
#[test]
fn a_shell_word_ends_where_the_parser_says() {
    let of_file = |file: &str| Grammar::from_toml(file).unwrap().build().unwrap();
    let (shell, by_parser) =
        (of_file("extends = 'shell'"), of_file("rule = [{ kind = 'word', parser = 'shell-word' }]"));
    for_all(5000, arbitrary::source_text(8), |rest| {
        for text in [format!("-{rest}"), format!("a={rest}")] {
            assert_eq!(shell.tokens(&text).next(), by_parser.tokens(&text).next());
        }
    });
}
