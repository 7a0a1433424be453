//! Which grammar a file gets.

use nomlex::Registry;

#[test]
fn the_name_the_first_line_and_the_text_choose() {
    let registry = Registry::new();
    for (path, head, expected) in [
        ("Cargo.lock", "", Some("toml")),
        ("tsconfig.json", "", Some("json5")),
        ("home/.bashrc", "", Some("shell")),
        ("A.JSON", "", Some("json")),
        ("run", "#!/bin/sh\n", Some("shell")),
        ("run", "#!/usr/bin/env -u A B=c node --x\n", Some("javascript")),
        ("run.ts", "#!/usr/bin/env node\n", Some("typescript")),
        ("run", "#!/usr/bin/pythonista\n", None),
        ("a.h", "int class; /* namespace a { */", Some("c")),
        ("a.h", "namespace a {\n}", Some("cpp")),
        ("a.sql", "-- `a`\nselect 1", Some("sql")),
        ("a.sql", "select 1\nGO\n", Some("sql-server")),
        ("a.sql", "create function f() returns int as $$ select 1 $$;", Some("sql-postgres")),
    ] {
        let choice = registry.choose(path, head.as_bytes());
        assert_eq!(choice.as_ref().map(|choice| &*choice.name), expected, "{path} {head:?}");
    }
}

#[test]
fn a_registered_grammar_has_the_same_keys() {
    let mut registry = Registry::new();
    let rule = "rule = [{ kind = 'a', regex = '.' }]";
    registry.add_toml("mine", &format!("file_names = ['*.mine.json']\ninterpreters = ['mine']\n{rule}")).unwrap();
    registry.add_toml("dialect", &format!("signs = {{ of = 'json', regex = 'NaN' }}\n{rule}")).unwrap();
    let name = |path, head: &str| registry.choose(path, head.as_bytes()).unwrap().name;
    assert_eq!([name("a.mine.json", ""), name("run", "#!/bin/mine2")], ["mine"; 2]);
    assert_eq!([name("a.json", "[NaN]"), name("a.json", "[\"NaN\"]")], ["dialect", "json"]);
}
