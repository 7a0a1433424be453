//! Grammars built in Rust.

use nomlex::lint::Check;
use nomlex::pass::{Indentation, Pass};
use nomlex::pattern::*;
use nomlex::{Grammar, Lexer, Matching, Mode, Registry, Rule};

use crate::support::{built_in, errors, kinds, texts};

fn grammar(rules: impl IntoIterator<Item = Rule>) -> Grammar {
    let space = Rule::new("space", class(" \t").many1()).trivia();
    rules.into_iter().chain([space]).fold(Grammar::new("error"), Grammar::rule)
}

fn lexer(rules: impl IntoIterator<Item = Rule>) -> Lexer {
    grammar(rules).build().unwrap()
}

#[test]
fn the_longest_match_wins_and_the_earlier_rule_a_tie() {
    let rules = grammar([Rule::new("if", "if"), Rule::new("name", identifier())]);
    assert_eq!(kinds(&rules.build().unwrap(), "if iffy"), ["if", "name"]);
    assert_eq!(texts(&rules.matching(Matching::First).build().unwrap(), "iffy"), ["if", "fy"]);
}

#[test]
fn keywords_rename_a_whole_match() {
    let name = Rule::new("name", identifier()).keywords([("let", "let"), ("ask", "ask")]);
    assert_eq!(kinds(&lexer([name.clone()]), "let letter LET"), ["let", "name", "name"]);
    assert_eq!(kinds(&lexer([name.ignore_keyword_case()]), "LeT aſk"), ["let", "name"]);
}

#[test]
fn a_run_that_no_rule_matches_is_one_token() {
    let rules = grammar([Rule::new("number", number())]);
    let lexer = rules.build().unwrap();
    assert_eq!((texts(&lexer, "1@é#2"), errors(&lexer, "1@é#2").len()), (vec!["1", "@é#", "2"], 1));
    let lexer = rules.unmatched("text").eof("end").build().unwrap();
    assert_eq!((kinds(&lexer, "1@é"), errors(&lexer, "1@é").len()), (vec!["number", "text", "end"], 0));
    assert_eq!(lexer.tokens("1\n2").located().last().unwrap().1.to_string(), "2:2");
}

#[test]
fn modes_nest_and_a_stray_pop_is_an_error() {
    let rules = grammar([
        Rule::new("open", "(").in_modes(["main", "inside"]).push("inside"),
        Rule::new("close", ")").in_modes(["main", "inside"]).pop(),
        Rule::new("inner", "a").in_modes(["inside"]),
        Rule::new("outer", "a"),
    ]);
    let lexer = rules.build().unwrap();
    assert_eq!(kinds(&lexer, "(()a)a"), ["open", "open", "close", "inner", "close", "outer"]);
    assert_eq!(errors(&lexer, "())("), ["there is nothing open for this to close"]);
    let strict = rules.mode(Mode::new("inside").must_close("expected `)`")).build().unwrap();
    assert_eq!(errors(&strict, "(("), ["expected `)`"]);
}

#[test]
fn conditions_see_both_sides_of_a_token() {
    let lexer = lexer([
        Rule::new("heading", "#").at_line_start(),
        Rule::new("regex", regex("/[a-z]+/")).not_after(["name"]).not_after_text([")"]),
        Rule::new("call", identifier()).followed_by(regex(r" *\(")),
        Rule::new("name", identifier()),
        Rule::new("other", class("#/()\r")),
    ]);
    assert_eq!(kinds(&lexer, "##\r#"), ["heading", "other", "other", "heading"]);
    assert_eq!(kinds(&lexer, "f (/a/"), ["call", "other", "regex"]);
    assert_eq!(texts(&lexer, "x /a/"), ["x", "/", "a", "/"]);
    assert_eq!(texts(&lexer, ") /a/"), [")", "/", "a", "/"]);
}

#[test]
fn indentation_is_suspended_by_brackets_and_must_be_consistent() {
    let lexer = grammar([Rule::new("n", "\n"), Rule::new("x", class("a()"))])
        .pass(Pass::indentation(Indentation::new("n", ">", "<").brackets("(", ")")))
        .build()
        .unwrap();
    assert_eq!(kinds(&lexer, "a\n  (\na)\n\n   a").concat(), "xn>xxxn>xn<<");
    assert_eq!(errors(&lexer, "a\n    a\n  a\n  a"), ["this line's indentation matches no outer level"]);
    assert_eq!(errors(&lexer, "a\n\ta\n        a"), ["inconsistent use of tabs and spaces in indentation"]);
}

#[test]
fn a_grammar_extends_another_and_its_own_rules_come_first() {
    let sql = || Registry::new().grammar("sql").unwrap();
    let own = Grammar::new("error").rule(Rule::new("star", "*"));
    assert_eq!(kinds(&own.extends(sql()).build().unwrap(), "select * + 1"), ["keyword", "star", "operator", "number"]);
    assert_eq!(kinds(&sql().without("number").build().unwrap(), "select 1"), ["keyword", "error"]);
}

#[test]
fn mistakes_fail_the_build_and_name_their_rules() {
    let error = grammar([Rule::new("digits", regex("[0-9]*")), Rule::new("open", "(").push("nowhere")]).build();
    let messages: Vec<_> = error.unwrap_err().diagnostics().iter().map(|error| error.message().to_owned()).collect();
    assert_eq!(
        messages,
        ["rule `digits` can match empty text", "rule `open` enters the mode `nowhere`, which has no rules"]
    );
}

#[test]
fn a_name_without_a_variant_is_an_error() {
    let json = Registry::new().grammar("json").unwrap();
    let error = json.try_map_kinds(|name| (name != "colon").then_some(name.len())).unwrap_err();
    assert_eq!(error.to_string(), "error: the kind `colon` has no variant to map to");
}

#[test]
fn a_kind_that_is_mapped_with_the_error_kind_gets_no_error() {
    let lexer = Registry::new().grammar("json").unwrap().map_kinds(|name| name == "number").build().unwrap();
    assert_eq!(errors(&lexer, "[1, @]"), ["no rule matches this text"]);
}

#[test]
fn the_linter_serves_grammars_built_in_rust() {
    let findings = grammar([
        Rule::new("name", identifier()).keywords([("not-a-name", "keyword")]),
        Rule::new("if", "if"),
        Rule::new("lost", "x").in_modes(["island"]),
        Rule::new("comment", delimited("(*", "*)").nested()),
    ]);
    let checks: Vec<_> = findings.lint().unwrap().iter().map(|finding| finding.check).collect();
    assert_eq!(checks, [Check::UnmatchedKeyword, Check::HiddenRule, Check::NotCompiled, Check::UnenteredMode]);
}

#[test]
fn every_line_break_works_in_every_grammar() {
    for info in Registry::new().list() {
        let (lexer, file) = (built_in(&info.name), crate::support::project(&format!("grammars/{}.toml", info.name)));
        let file = crate::support::read(file);
        let samples =
            ["a -- b\n# c\n// d\n'e'\n  1 \\\n2\n", "cat <<E\nx\nE\nif a:\n b\nc", "{\"a\":\n[1,\n2]}\n", &file];
        for (sample, line_break) in samples.into_iter().flat_map(|sample| [(sample, "\r\n"), (sample, "\r")]) {
            let lines = |text: &str| -> Vec<_> {
                let tokens = lexer.tokens(text).without_trivia().located();
                tokens.map(|(token, position)| (token.kind(), position, token.error().is_some())).collect()
            };
            assert_eq!(lines(&sample.replace('\n', line_break)), lines(sample), "{} {line_break:?}", info.name);
        }
    }
}

#[test]
fn the_operator_rules_of_postgres_take_what_its_parser_does() {
    let by_parser = crate::support::from_toml(
        r#"
        extends = "sql-postgres"
        without = ["operator"]
        rule = [{ kind = "operator", parser = "postgres-operator", starts_with = '[-+*/<>=~!@#%^&|`?]' }]"#,
    );
    let by_rules = built_in("sql-postgres");
    let mut runs = vec![String::new()];
    for _ in 0..6 {
        runs = runs.iter().flat_map(|run| "+-*/=@".chars().map(move |c| format!("{run}{c}"))).collect();
        runs.iter().for_each(|run| assert_eq!(texts(&by_rules, run), texts(&by_parser, run)));
    }
}
