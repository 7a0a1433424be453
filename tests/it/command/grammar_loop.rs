//! From `nomlex new` to a tested grammar.

use super::{Folder, Outcome};
use crate::support::{files_in, read};

fn tested_calc() -> (Folder, String) {
    let folder = Folder::new();
    folder.run("new grammars/calc").is(0, &["Wrote grammars/calc.toml"]);
    folder.run("test --update").is(0, &["2 written"]);
    let grammar = read(folder.path("grammars/calc.toml"));
    (folder, grammar)
}

#[test]
fn the_whole_round() {
    let folder = Folder::new();
    folder.run("new calc").is(0, &[]);
    folder.run("new calc").is(2, &["calc.toml already exists"]);
    assert_eq!(folder.run("check calc.toml").is(0, &["0 findings"]).stderr, "");
    folder.run("test calc.toml").is(1, &["is missing", "0 passed, 2 failed\n"]);
    folder.run("test --update calc.toml").is(0, &["2 written"]);
    folder.run("test calc.toml").is(0, &["2 passed, 0 failed\n"]);

    folder.write("calc.toml", read(folder.path("calc.toml")).replace("\"if\", ", ""));
    folder.run("test calc.toml").is(1, &["differs", "- 2:1    keyword ", "+ 2:1    name "]);
    let coloured = folder.command(&["test", "calc.toml"]).env("CLICOLOR_FORCE", "1").output().unwrap();
    Outcome::from(coloured).is(1, &["\u{1b}[31m- 2:1", "\u{1b}[32m+ 2:1"]);
    folder.run("test --update calc.toml").is(0, &["1 passed, 0 failed, 1 written"]);
    folder.run("test .").is(0, &["2 passed"]);
}

#[test]
fn errors_must_be_as_the_example_says() {
    let (folder, grammar) = tested_calc();
    folder.write("grammars/calc.toml", grammar.replace("errors = true", ""));
    folder.run("test --update").is(1, &["example `mistakes` has an error at 1:3"]);
    folder.write("grammars/calc.toml", grammar.replace("x @ \"open", "x"));
    folder.run("test").is(1, &["example `mistakes` expects errors, but has none"]);
}

#[test]
fn stale_snapshots_and_unexercised_rules_are_reported() {
    let (folder, grammar) = tested_calc();
    folder.write("grammars/calc.toml", grammar.replace("\"statement\"", "\"renamed\"").replace(" # why", ""));
    folder
        .run("test --update")
        .is(0, &["calc__statement.snap belongs to no example", "rule `comment` is exercised by no"]);
}

#[test]
fn an_examples_name_cannot_lead_out_of_the_snapshot_folder() {
    let folder = Folder::new();
    folder
        .write("g/in.txt", "1")
        .write("g/a.toml", "extends = 'json'\nexample = [{ name = '/../../../x', file = 'in.txt' }]");
    folder.run("test --update g").is(0, &["1 written"]);
    let files = files_in(&folder.path(""));
    assert_eq!((files.len(), files[2].parent().unwrap()), (3, &*folder.path("g/snapshots")));
    assert!(read(&files[2]).ends_with("1:1    number             \"1\" = 1\n"));
}

#[test]
fn files_saved_on_windows_work_unchanged() {
    let (folder, _) = tested_calc();
    for path in files_in(&folder.path("")) {
        std::fs::write(&path, format!("\u{feff}{}", read(&path).replace('\n', "\r\n"))).unwrap();
    }
    folder.run("test").is(0, &["2 passed"]);
}

#[test]
fn each_kind_of_mistake_is_reported_at_its_line() {
    let folder = Folder::new();
    folder.write("other.toml", "rule = [{ include = 'a.toml' }]");
    for (line, place, message) in [
        ("regex = 'a", "a.toml:3:11", "invalid TOML"),
        ("regx = 'a'", "a.toml:3:1", "unknown key `regx`"),
        ("regex = 'a{2,1}'", "a.toml:3:11", "invalid regex"),
        ("regex = 'a?'", "a.toml:3:9", "can match empty text"),
        ("push = 'none'\nregex = 'a'", "a.toml:3:8", "mode `none`"),
        ("parser = 'none'", "a.toml:3:10", "unknown parser `none`"),
        ("regex = 'a(?&none)'", "a.toml:3:11", "unknown fragment `none`"),
        ("regex = 'a'\n[[rule]]\ninclude = 'other.toml'", "other.toml:1:21", "a.toml -> other.toml -> a.toml"),
    ] {
        folder.write("a.toml", format!("[[rule]]\nkind = 'a'\n{line}\n"));
        for command in ["check a.toml", "test a.toml", "tokenize -g a.toml --text a"] {
            folder.run(command).is(2, &[&format!("--> {place}\n"), message, "^"]);
        }
    }
    folder.write("a.toml", "extends = './a.toml'").run("check a.toml").is(2, &["a.toml:1:11", "a cycle"]);
}

#[test]
fn check_fails_on_findings_and_not_on_notes() {
    let folder = Folder::new();
    let nested = "{ kind = 'c', delimited = { open = '(', close = ')', nested = true } }";
    folder.write("a.toml", format!("rule = [{nested}]"));
    folder.run("check a.toml").is(0, &["note: rule `c` runs outside the compiled automaton"]);
    folder.write(
        "a.toml",
        "fragments.spare = 'x'\nrule = [\n{ kind = 'name', regex = '[a-z]+', keywords.k = ['a1'] },\n\
         { kind = 'if', literal = 'if' },\n{ kind = 'x', literal = 'x', mode = 'island' }]",
    );
    folder.run("check a.toml").is(
        1,
        &[
            "rule `if` can never win: rule `name` takes its text, such as \"if\"\n --> a.toml:4:26",
            "keyword `a1` never applies",
            "mode `island` is never entered",
            "fragment `spare` is never used",
            "4 findings",
        ],
    );
}

#[test]
fn the_built_in_grammars_are_clean_and_every_rule_is_exercised() {
    let (folder, grammars) = (Folder::new(), crate::support::project("grammars"));
    let run = |command| Outcome::from(folder.command(&[command]).arg(&grammars).output().unwrap());
    let tested = run("test").is(0, &[" passed, 0 failed\n"]);
    assert!(tested.stderr.is_empty() && !tested.stdout.contains("stale"), "{tested:?}");
    run("check").is(0, &["0 findings"]);
}

#[test]
fn a_snapshot_that_differs_only_in_line_ends_says_so() {
    let folder = Folder::new();
    folder.write("a.toml", "extends = 'json'\nexample = [{ name = 'e', file = 'e.json' }]").write("e.json", "1\n2\n");
    folder.run("test --update a.toml").is(0, &["1 written"]);
    folder.write("e.json", "1\r\n2\r\n").run("test a.toml").is(1, &["line ends", ".gitattributes"]);
    assert!(!folder.write("e.json", "1\r\n3\r\n").run("test a.toml").is(1, &["differs"]).stdout.contains("line ends"));
}

#[test]
fn explain_names_the_file_and_the_line_of_each_rule() {
    let folder = Folder::new();
    folder.write("base.toml", "\n\nrule = [{ kind = 'name', regex = '[a-z]+' }]").write("a.json", b"\xff\xfe\n\x001\0");
    folder.write("a.toml", "extends = 'base.toml'\nrule = [{ kind = 'if', literal = 'if' }]");
    folder
        .run("explain -g a.toml --at 1:1 --text iffy")
        .is(0, &["`name` (base.toml:3) won", "`if` (a.toml:2)", "longer"]);
    folder.pipe("if", "explain -g a.toml --at 1:2").is(0, &["`if` (a.toml:2) won", "later"]);
    folder.run("explain --at 2:1 a.json").is(0, &["`number` (<built-in json>:"]);
    folder.run("explain --at 3:1 a.json").is(2, &["no token at 3:1: the text ends at 2:2"]);
    folder.run("explain --at 3 a.json").is(2, &["12:5"]);
}

#[test]
fn test_and_check_go_into_inner_folders() {
    let folder = Folder::new();
    let example = "example = [{ name = 'e', input = 'a' }]";
    folder.write("base/common.toml", format!("rule = [{{ kind = 'a', regex = 'a+' }}]\n{example}"));
    folder.write("main.toml", format!("extends = 'base/common'\n{example}"));
    folder.write("Cargo.toml", "[package]").write("rustfmt.toml", "max_width = 1").write("app/settings.toml", "a = 1");
    folder.write("target/a.toml", "rule = 1").write(".hidden/a.toml", "rule = 1").write("app/snapshots/its.snap", "");
    folder.run("test .").is(1, &["base/common.toml: e", "0 passed, 2 failed"]);
    assert!(!folder.run("test --update .").is(0, &["2 written"]).stdout.contains("stale"));
    folder.write("base/snapshots/gone__e.snap", "").run("test .").is(0, &["gone__e.snap belongs to no", "2 passed"]);
    folder.run("check .").is(0, &["2 grammars checked"]);

    folder.write("base/deep/hidden.toml", "rule = [{ kind = 'a', regex = 'a+' }, { kind = 'b', literal = 'a' }]");
    folder.run("check .").is(1, &["base/deep/hidden.toml:1:", "allow = [\"hidden-rule\"]"]);
    folder.write("slip.toml", "[[rules]]").run("check .").is(2, &["did you mean `rule`?"]);
}

#[test]
fn a_snapshot_passes_after_an_update_whatever_its_errors_end_in() {
    let folder = Folder::new();
    let file = |message: &str| {
        let rules = format!("rule = [{{ kind = 'a', literal = 'a', error = \"{message}\" }}]");
        format!("{rules}\nexample = [{{ name = 'e', input = 'aa', errors = true }}]")
    };
    for message in ["expected: ", "", "tab\\t", "wide\\u3000", "line\\n", "return\\r"] {
        folder.write("a.toml", file(message)).run("test --update a.toml").is(0, &["1 written"]);
        folder.run("test a.toml").is(0, &["1 passed"]);
    }
    folder.write("a.toml", file("other ")).run("test a.toml").is(1, &["differs"]);
}
