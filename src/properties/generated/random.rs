//! Random and built-in grammars, on short texts and on long runs of one unit.

use proptest::prelude::*;
use proptest::sample::select;

use super::harness::{Case, assert_equal_the_engine, run};
use super::parsers;
use crate::pattern::{NomParser, Pattern};
use crate::properties::linear::{LENGTH, repeated};
use crate::properties::{arbitrary, samples};
use crate::{Draft, Grammar, Limits, Registry, Rule, nom_parser};

fn short_texts() -> impl Strategy<Value = Vec<String>> {
    prop::collection::vec((0..60usize).prop_flat_map(|most| arbitrary::small_text(most + 1)), 150)
}

/// They are long enough for debts and their checkpoints, and too short to use up a reserve.
fn long_runs() -> impl Strategy<Value = Vec<String>> {
    let run = (arbitrary::small_text(4), arbitrary::small_text(4), 40..250usize, arbitrary::small_text(4));
    let run = run.prop_map(|(before, unit, count, after)| before + &unit.repeat(count) + &after);
    prop::collection::vec(prop::collection::vec(run, 1..3).prop_map(|runs| runs.concat()), 12)
}

fn texts() -> impl Strategy<Value = Vec<String>> {
    (short_texts(), long_runs()).prop_map(|(short, long)| [short, long].concat())
}

/// Stacks that are this deep never get full on those texts.
fn deep(case: Case) -> Case {
    Case { depth: 1600, ..case }
}

#[test]
fn random_grammars() {
    let can_be_generated = |file: &String| {
        let case = deep(Case::of_file(file, Vec::new()));
        let result = case.grammar.generate(&case.options());
        let is_known = |error: &str| error.contains("is a value") || error.contains("path is not known");
        assert!(result.as_ref().err().is_none_or(|error| is_known(&error.to_string())), "{file}\n{result:?}");
        result.is_ok()
    };
    let files = samples(30, (arbitrary::grammar().prop_filter("refused", can_be_generated), texts()));
    let mut cases: Vec<Case> = files.into_iter().map(|(file, texts)| deep(Case::of_file(&file, texts))).collect();
    for (grammar, texts) in samples(10, (arbitrary::grammar_of_blocks(), texts())) {
        cases.push(Case::new(&format!("{grammar:?}"), grammar, texts));
    }
    for case in cases.iter_mut().skip(4).step_by(5) {
        case.is_bytes = true;
    }
    for some in cases.chunks(80) {
        assert_equal_the_engine(some, "2021");
    }
}

/// Each parser, with a regex for what it starts with.
pub fn parsers() -> [(NomParser, &'static str); 6] {
    [
        (nom_parser!(parsers::to_line_end).path("crate::parsers::to_line_end"), "#"),
        (nom_parser!(parsers::two_digits_and_more).path("crate::parsers::two_digits_and_more"), "[0-9]"),
        (nom_parser!(parsers::letters_and_digits).path("super::parsers::letters_and_digits"), r"\b[a-z]"),
        (nom_parser!(parsers::letters_and_point).path("crate::parsers::letters_and_point"), "-a?"),
        (nom_parser!(parsers::in_brackets).path("crate::parsers::in_brackets").counted(), r"\("),
        (nom_parser!(parsers::comment).path("crate::parsers::comment"), r"/\*"),
    ]
}

#[test]
fn random_grammars_with_nom_rules() {
    let parser = (select(parsers().to_vec()), any::<bool>()).prop_map(|((parser, prefix), has_prefix)| {
        Pattern::from(if has_prefix { parser.starts_with(crate::pattern::regex(prefix)) } else { parser })
    });
    let other = select(vec![Pattern::from("a"), crate::pattern::regex("[ab01]+"), crate::pattern::until(["*/"])]);
    let pattern = prop_oneof![
        4 => parser.clone(),
        1 => other.clone(),
        1 => (other.clone(), parser.clone()).prop_map(|(first, next)| first.then(next)),
        1 => (parser.clone(), other).prop_map(|(first, other)| Pattern::or(first, other)),
        1 => parser.prop_map(Pattern::many1),
    ];
    let grammar = prop::collection::vec((select(&["k0", "k1"][..]), pattern, any::<bool>()), 1..5).prop_map(|rules| {
        let rules = rules.into_iter().map(|(kind, pattern, has_keyword)| {
            Rule::new(kind, pattern).keywords([("ab", "keyword")].into_iter().filter(|_| has_keyword))
        });
        rules.fold(Grammar::new("error"), Grammar::rule)
    });
    let with_hashes = texts().prop_map(|texts| texts.iter().map(|text| text.replace('_', "#")).collect());
    let cases = samples(10, (grammar, with_hashes)).into_iter();
    let cases: Vec<Case> = cases.map(|(grammar, texts)| Case::new(&format!("{grammar:?}"), grammar, texts)).collect();
    assert_equal_the_engine(&cases, "2021");
}

/// With the smallest limit, work that is counted ends soon. So much work shows that some is not.
#[test]
fn all_that_blocks_read_in_vain_is_counted() {
    let comment = Rule::new("comment", crate::pattern::delimited("/*", "*/").nested().then("!"));
    let mut grammars = vec![(Grammar::new("error").rule(comment), vec![("/*a".to_owned(), "*/a".to_owned())])];
    let units = prop::collection::vec((arbitrary::small_text(4), arbitrary::small_text(4)), 6);
    grammars.extend(samples(8, (arbitrary::grammar_of_blocks(), units)));
    let case = |(grammar, units): (Grammar, Vec<(String, String)>)| {
        let grammar = grammar.limits(Limits { backtracking: 1, ..Limits::default() });
        Case::new(&format!("{grammar:?}"), grammar, units.iter().map(|units| repeated(units, LENGTH)).collect())
    };
    let cases: Vec<Case> = grammars.into_iter().map(case).collect();
    for (case, outputs) in cases.iter().zip(run(&cases, "2024")) {
        for (text, output) in case.texts.iter().zip(outputs) {
            assert!(
                output.reads < 200 * LENGTH,
                "{} characters were read of {text:.20} by {}",
                output.reads,
                case.name
            );
        }
    }
}

#[test]
fn built_in_grammars() {
    let names =
        "json json-strict json5 css xml sql sql-sqlite sql-server toml c rust javascript python tsx words split";
    let mut texts = samples(400, arbitrary::source_text(30));
    let units = samples(4, (arbitrary::source_text(5), arbitrary::source_text(3)));
    let first_run = texts.len();
    texts.extend(units.iter().flat_map(|units| [repeated(units, LENGTH / 4), repeated(units, LENGTH)]));
    let case = |name: &str| {
        let path = format!("{}/grammars/{name}.toml", env!("CARGO_MANIFEST_DIR"));
        let Draft { grammar, examples, .. } =
            Registry::new().draft(&path, &std::fs::read_to_string(&path).unwrap()).unwrap();
        let mut texts = texts.clone();
        // Each example also comes with its start or its end cut off.
        for (_, example) in examples {
            let example = example.unwrap();
            for (at, _) in example.char_indices().step_by(7) {
                texts.extend([example[..at].to_owned(), example[at..].to_owned()]);
            }
        }
        Case::new(name, grammar.limits(Limits { mode_depth: 256, ..Limits::default() }), texts)
    };
    let cases: Vec<Case> = names.split(' ').map(case).collect();
    for (case, outputs) in cases.iter().zip(assert_equal_the_engine(&cases, "2024")) {
        for (pair, units) in outputs[first_run..].chunks(2).zip(&units) {
            let short = pair[0].reads;
            let long = pair[1].reads;
            assert!(long <= 6 * short + 64 * LENGTH, "{}: {short} reads became {long} on {units:?}", case.name);
        }
    }
}
