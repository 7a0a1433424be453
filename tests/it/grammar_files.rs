//! Grammar files and the registry.

use nomlex::pattern::parser;
use nomlex::{Grammar, Registry, Rule};

use crate::support::{files_in, from_toml, kinds, project, texts};

/// Each mistake as `line:column message (help)`.
fn mistakes(file: &str) -> Vec<String> {
    let error = Grammar::from_toml(file).and_then(|grammar| grammar.build()).unwrap_err();
    let line = |error: &nomlex::Diagnostic| {
        format!("{} {} ({})", error.position().unwrap(), error.message(), error.help().unwrap_or_default())
    };
    error.diagnostics().iter().map(line).collect()
}

#[test]
fn a_report_marks_the_line() {
    let error = Grammar::from_toml("[[rule]]\nkind = 'number'\nregex = '[0-9]*'").unwrap().build().unwrap_err();
    insta::assert_snapshot!(error, @r"
    error: rule `number` can match empty text
     --> <grammar>:3:9
      |
    3 | regex = '[0-9]*'
      |         ^^^^^^^^ a token needs at least one character, as `+` requires and `*` and `?` do not
    ");
}

#[test]
fn several_mistakes_are_reported_at_once() {
    let file = "rule = [
{ kind = 'a', regx = 'a' },
{ kind = 'b', regex = 'b(' },
{ kind = 'c', regex = '(?&digit)' },
{ kind = 'd', parser = 'shell-wrd' },
{ kind = 'e', literal = 'e', push = 'mian' },
{ kind = 'f', literal = 'f', trivia = 'yes' },
]
fragments.digits = '[0-9]'";
    insta::assert_snapshot!(mistakes(file).join("\n"), @r#"
    2:15 unknown key `regx` (did you mean `regex`?)
    3:25 invalid regex: unclosed group ()
    4:24 unknown fragment `digit` (did you mean `digits`?)
    5:24 unknown parser `shell-wrd` (did you mean `shell-word`?)
    7:39 `trivia` needs `true` or `false`, not the text "yes" ()
    6:37 rule `e` enters the mode `mian`, which has no rules (did you mean `main`?)
    "#);
}

#[test]
fn a_wrong_option_lists_the_valid_ones() {
    let valid = "an option of `words` is `whitespace` or `trim`";
    assert_eq!(
        mistakes("extends = 'words'\n[options]\ntrimm = true\ntrim = 1"),
        [
            format!("3:1 unknown option `trimm` (did you mean `trim`? {valid})"),
            format!("4:8 `trim` needs `true` or `false`, not an integer ({valid})")
        ]
    );
}

#[test]
fn options_come_from_the_call_then_the_file_then_its_base() {
    let mut registry = Registry::new();
    registry.add_toml("pipes", "extends = 'split'\noptions = { delimiters = ['|'], merge = true }").unwrap();
    let lexer = |options: &[(&str, &str)]| registry.grammar_with_options("pipes", options.to_vec()).unwrap().build();
    assert_eq!(texts(&lexer(&[]).unwrap(), "a||b,c"), ["a", "||", "b,c"]);
    assert_eq!(texts(&lexer(&[("merge", "false")]).unwrap(), "a||b"), ["a", "|", "|", "b"]);
}

#[test]
fn an_included_grammar_keeps_its_own_modes() {
    let lexer = from_toml(
        "rule = [{ kind = 'go', literal = '%', push = 'data' }, { kind = 'back', literal = '%', pop = true, mode = 'data' },
                 { include = 'xml', mode = 'data' }]",
    );
    assert_eq!(kinds(&lexer, "%<a b>%"), ["go", "<", "tag-name", "attribute-name", ">", "back"]);
}

#[test]
fn a_registry_takes_folders_grammars_parsers_and_values() {
    let folder = tempfile::tempdir().unwrap();
    let file = "extensions = ['Cnt']\nextends = 'base'\nrule = [{ kind = 'n', parser = 'digits', value = 'length' }]";
    std::fs::write(folder.path().join("counts.toml"), file).unwrap();
    let mut registry = Registry::new();
    registry.add_path(folder.path()).unwrap();
    registry.add_grammar("base", Grammar::new("error").rule(Rule::new("comma", ",")));
    registry.add_parser("digits", parser(|input| nom::character::complete::digit1(input)));
    registry.add_value("length", |text| Some(text.len().to_string().into()));

    let lexer = registry.grammar(registry.name_for_extension("CNT").unwrap()).unwrap().build().unwrap();
    assert_eq!(kinds(&lexer, "123,"), ["n", "comma"]);
    assert_eq!(lexer.tokens("123").next().unwrap().value(), Some("3".into()));
    assert_eq!(registry.grammar("cuonts").unwrap_err().diagnostics()[0].help(), Some("did you mean `counts`?"));
}

#[test]
fn every_file_in_grammars_is_built_in_and_described() {
    let files = files_in(&project("grammars")).into_iter().filter(|path| path.extension().unwrap() == "toml");
    let mut names: Vec<_> = files.map(|path| path.file_stem().unwrap().to_str().unwrap().to_owned()).collect();
    names.sort();
    let described = Registry::new().list().into_iter().filter(|info| !info.description.is_empty());
    assert_eq!(described.map(|info| info.name).collect::<Vec<_>>(), names);
}

#[test]
fn a_neighbour_is_still_meant_by_a_name_that_is_built_in_now() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("rust.toml"), "extends = 'rust'\nrule = [{ kind = 'own', literal = 'a' }]")
        .unwrap();
    std::fs::write(folder.path().join("mine.toml"), "extends = 'rust'").unwrap();
    let grammar = nomlex::Registry::new().grammar(folder.path().join("mine.toml").to_str().unwrap()).unwrap();
    assert_eq!(crate::support::kinds(&grammar.build().unwrap(), "a fn"), ["own", "keyword"]);
}

#[test]
fn a_built_in_grammar_builds_without_any_one_of_its_kinds() {
    let registry = nomlex::Registry::new();
    for name in registry.list().into_iter().filter(|info| !info.extensions.is_empty()).map(|info| info.name) {
        let kinds = registry.source(&name).unwrap().lines().filter_map(|line| line.strip_prefix("kind = "));
        for kind in kinds.collect::<std::collections::BTreeSet<_>>() {
            let grammar = nomlex::Grammar::from_toml(&format!("extends = '{name}'\nwithout = [{kind}]"));
            grammar
                .and_then(|grammar| grammar.build())
                .unwrap_or_else(|error| panic!("{name} without {kind}: {error}"));
        }
    }
}
