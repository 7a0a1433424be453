//! Grammars and texts that are made to tell a lexer with no heap from the engine.

use super::harness::{Case, assert_equal_the_engine, run};
use super::random::parsers;
use crate::generate::Options;
use crate::{Grammar, Limits, Rule, pattern};

const LONG: usize = 100_000;

/// A grammar of `rules`, and after them one for any character.
fn before_any(rules: &str, texts: &[String]) -> Case {
    Case::of_file(&format!("rule = [{rules}, {{ kind = 'y', regex = '(?s:.)' }}]"), texts.into())
}

#[test]
fn texts_that_invite_going_back_take_linear_time() {
    let run_of = |unit: &str| unit.repeat(LONG / unit.len());
    let long_opener = "a".repeat(6000);
    let cases = [
        before_any("{ kind = 'x', regex = 'a+', followed_by = 'a' }", &["a".repeat(34), run_of("a")]),
        before_any("{ kind = 'x', regex = 'a+', line_start = true }", &["b".to_owned() + &run_of("a")]),
        before_any(
            "{ kind = 'x', literal = 'a', preferred = true, followed_by = 'aa' }, { kind = 'z', regex = 'a+' }",
            &[run_of("a")],
        ),
        before_any("{ kind = 'x', until = ['{{'], followed_by = '[{]' }", &[run_of("a{")]),
        before_any("{ kind = 'x', regex = '(ab)+c' }", &[run_of("ab")]),
        before_any("{ kind = 'x', regex = '(?:a{20})+b' }", &["a".repeat(LONG / 10)]),
        before_any("{ kind = 'x', regex = 'a{100,}b' }", &[run_of("a")]),
        before_any("{ kind = 'x', literal = 'a', followed_by = 'a*b' }", &[run_of("a"), run_of("a") + "b"]),
        before_any("{ kind = 'x', regex = 'a[^x]*|b', followed_by = '.*z' }", &[run_of("ab") + "x" + &run_of("c")]),
        before_any(
            r"{ kind = 'x', paired = { open = '(a+)\(', close = '\1)' } }",
            &[format!("{long_opener}({long_opener}{long_opener})")],
        ),
        before_any(
            r"{ kind = 'x', regex = '(a+)\(', capture = 1 }, { kind = 'z', until_word = '\1é', ignore_case = true }",
            &[format!("{long_opener}({}É", run_of("A"))],
        ),
        before_any(
            "{ kind = 'x', regex = '=a*b', terminator = { kind = 'z', ends = ['y'] } }",
            &[format!("={long_opener}b{}={long_opener}b", run_of("=aaaa"))],
        ),
        Case::of_file(
            "matching = 'first'\nrule = [{ kind = 'x', literal = 'a', followed_by = 'aa' }, { kind = 'z', regex = 'a+' }]",
            vec![run_of("a")],
        ),
    ];
    for (case, outputs) in cases.iter().zip(assert_equal_the_engine(&cases, "2021")) {
        for (text, output) in case.texts.iter().zip(outputs) {
            assert!(!output.tokens.contains("backtracking"), "{}", case.name);
            assert!(output.reads <= 300 * text.len(), "{} reads by {}", output.reads, case.name);
        }
    }
}

#[test]
fn walks_that_never_meet_cost_no_more_than_their_length() {
    let cases = [before_any("{ kind = 'x', regex = 'a{1,1000}b' }", &["a".repeat(4000)])];
    let outputs = assert_equal_the_engine(&cases, "2021");
    assert!(outputs[0][0].reads <= 1001 * 4000);
}

#[test]
fn more_such_walks_than_trails_end_the_text_with_an_error() {
    let mut case = before_any("{ kind = 'x', regex = '(?:a{200})+b' }", &["a".repeat(LONG)]);
    case.grammar = case.grammar.limits(Limits { backtracking: 4, ..Limits::default() });
    let output = &run(&[case], "2021")[0][0];
    assert!(output.tokens.contains("past the limit `backtracking`") && output.reads < 40 * LONG, "{}", output.reads);
}

#[test]
fn parsers_that_misplace_their_rest_give_the_engines_tokens() {
    let texts = ["# a b", "# a b\nc", "12abc", "12", "ab12", "ab12 ", "-ab", "-ab c"].map(String::from);
    let long = [format!("#{}", " a".repeat(LONG / 2)), "12abc".repeat(200), "a".repeat(LONG) + "12"];
    let case = |(parser, _)| {
        let grammar = Grammar::new("error").rule(Rule::new("x", parser)).rule(Rule::new("y", pattern::regex("(?s:.)")));
        Case::new(&format!("{grammar:?}"), grammar, [&texts[..], &long].concat())
    };
    assert_equal_the_engine(&parsers().map(case), "2024");
}

#[test]
fn hidden_trivia_starts_where_the_engines_does() {
    let texts = [" \t", "a \t", "\n \t \n\t", "  a"].map(String::from);
    let rules = [r"'(?m)^[ \t]+| +'", r"' +|\b\t'", r"'\B[ \t]+| +'"];
    let cases = rules.map(|regex| before_any(&format!("{{ kind = 'x', regex = {regex}, trivia = true }}"), &texts));
    assert_equal_the_engine(&cases, "2021");
}

#[test]
fn here_documents_and_terminators_take_their_tokens_texts() {
    let file = r#"rule = [
        { kind = "newline", literal = "\n" },
        { kind = "open", literal = "<<", push = "closer" },
        { kind = "closer", mode = "closer", regex = '\w+', pop = true, here_document = { kind = "body", after = "newline", indentation = "\t", continuation = '\' } },
        { kind = "set", literal = "set ", push = "terminator" },
        { kind = "end", mode = "terminator", regex = '\S+', pop = true, terminator = { kind = "end", ends = ["word"], default = ";" } },
        { kind = "word", regex = '[\w$]+' },
        { kind = "space", literal = " ", trivia = true },
    ]"#;
    let texts = ["<<A <<é x\na\n\tA\nA\\\né\né\nb", "<<A", "<<A\nb", "set $$ a$$b $$ set ; a$$", "set aa aaaaa baab"]
        .map(String::from);
    let outputs = assert_equal_the_engine(&[Case::of_file(file, texts.into())], "2021");
    assert!(outputs[0][0].tokens.contains("(11..16, \"body\"") && outputs[0][3].tokens.contains("(8..10, \"end\""));
}

#[test]
fn a_full_stack_is_an_error_on_a_token_whatever_passes_follow() {
    let rules = r#"rule = [
        { kind = "newline", literal = "\n" }, { kind = "space", regex = ' +', trivia = true }, { kind = "word", regex = '[a-z]+' },
        { kind = "open", literal = "(", capture = 0, push = "main" }, { kind = "array-open", literal = "[" },
        { kind = "closer", literal = "<", here_document = { kind = "body", after = "newline" } },
    ]"#;
    let indented: String = (0..258).map(|level| " ".repeat(level) + "a\n").collect();
    let passes =
        "{ merge = 'word' }, { append = 'word' }, { prepend = 'word' }, { trim = 'word' }, { indentation = {} }";
    let case = |first: &str, text: String| Case::of_file(&format!("pass = [{first}, {passes}]\n{rules}"), vec![text]);
    let cases = [
        case("{ indentation = {} }", indented),
        case("{ json_structure = true }", "[".repeat(64 * 258)),
        case("{ merge = 'space' }", "(".repeat(257)),
        case("{ merge = 'space' }", "<".repeat(257) + &"\n<".repeat(257)),
    ];
    let last_texts = cases.map(|case| Case { depth: 4, ..case });
    for (case, outputs) in last_texts.iter().zip(run(&last_texts, "2021")) {
        assert!(
            outputs[0].tokens.contains("nested past the lexer's depth of 4"),
            "{}: {}",
            case.name,
            outputs[0].tokens
        );
    }
}

/// The greatest depth that is not refused.
fn deepest(file: &str) -> usize {
    match Grammar::from_toml(file).unwrap().generate(&Options::new().depth(1 << 16)) {
        Ok(_) => 1 << 16,
        Err(error) => {
            error.to_string().split_once("a depth of ").unwrap().1.split(' ').next().unwrap().parse().unwrap()
        }
    }
}

/// The harness runs each lexer on just the stack that its file states.
#[test]
fn the_largest_lexers_that_are_not_refused_fit_their_stack() {
    let pushes = "limits = { mode_depth = 65536 }\nrule = [{ kind = 'x', literal = 'a', push = 'main' }, { kind = 'z', regex = 'b+c' }]";
    let files = [
        pushes.to_owned(),
        pushes.replace("push =", "capture = 0, push ="),
        format!("pass = [{{ merge = 'z' }}, {{ indentation = {{}} }}]\n{pushes}"),
        format!("pass = [{{ indentation = {{}} }}]\n{}", pushes.replace(", push = 'main'", "")),
        pushes.replace("push = 'main'", "here_document = { kind = 'z', after = 'z' }"),
    ];
    let texts = vec!["a".repeat(1000) + &"b".repeat(1000)];
    let mut cases: Vec<Case> =
        files.iter().map(|file| Case { depth: deepest(file), ..Case::of_file(file, texts.clone()) }).collect();
    assert_eq!(cases[0].depth, 1 << 16);
    assert!(cases[1..].iter().all(|case| (1000..1 << 16).contains(&case.depth)));

    let groups = "(a)".repeat(300);
    cases.push(before_any(
        &format!("{{ kind = 'x', regex = '{groups}', capture = 300 }}, {{ kind = 'z', word = '\\1' }}"),
        &texts,
    ));
    cases.push(before_any(
        &format!(
            r"{{ kind = 'x', paired = {{ open = '{groups}{groups}{groups}{groups}', close = '\1\2\3\4\5\6\7\8\9' }} }}"
        ),
        &texts,
    ));
    let mut nested = pattern::until(["bb"]);
    for _ in 0..140 {
        nested = nested.then("b").repeat(1..=2);
    }
    cases.push(Case::new("nested", Grammar::new("error").rule(Rule::new("x", nested)), vec!["ab".into()]));
    assert_equal_the_engine(&cases, "2024");
}

#[test]
fn a_regex_whose_threads_would_not_fit_is_refused() {
    let open = "(a)".repeat(1800);
    let case =
        before_any(&format!(r"{{ kind = 'x', paired = {{ open = '{open}', close = '\1\2\3\4\5\6\7\8\9' }} }}"), &[]);
    let error = case.grammar.generate(&Options::new()).unwrap_err().to_string();
    assert!(error.contains("KiB of stack") && error.contains("smaller regexes"), "{error}");
}

#[test]
fn names_that_are_code_stay_text() {
    let file = r##"
        description = "*/ \" \n fn f() {} \u202e"
        limits = { mode_depth = 256 }
        rule = [
            { kind = "self", regex = '(ab)+c', error = "\"#\\ {} \n \u202e" },
            { kind = "Self", regex = '[ab]' },
            { kind = "a-b", delimited = { open = "(", close = ")", nested = true }, followed_by = "!" },
            { kind = "a_b", literal = "(" },
            { kind = "AB", literal = ")" },
            { kind = "1é", literal = "x", followed_by = "x*y" },
            { kind = "ALL", literal = "x" },
            { kind = "open", literal = "{", push = "main" },
        ]"##;
    assert_equal_the_engine(&[Case::of_file(file, vec!["abcab((x))!(xxy)".to_owned(), "{".repeat(300)])], "2021");
}

#[test]
fn a_file_holds_only_what_its_grammar_uses() {
    let lines = |file: &str| Grammar::from_toml(file).unwrap().generate(&Options::new()).unwrap().lines().count();
    assert!(lines("rule = [{ kind = 'x', literal = 'a' }]") <= 400);
    assert!(lines("rule = [{ kind = 'x', literal = 'while' }]") <= 400);
}
