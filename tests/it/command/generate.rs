use super::Folder;

#[test]
fn check_tells_a_stale_file_from_a_fresh_one_and_writes_nothing() {
    let folder = Folder::new();
    folder.write("g.toml", "rule = [{ kind = 'a', literal = 'a' }]");
    let check = || folder.run("generate -g g.toml -o lexer.rs --check").status;
    assert_eq!((check(), folder.path("lexer.rs").exists()), (1, false));
    assert_eq!((folder.run("generate -g g.toml -o lexer.rs").status, check()), (0, 0));
    let written = std::fs::read_to_string(folder.path("lexer.rs")).unwrap();
    assert!(written.lines().nth(1).unwrap().contains("nomlex generate -g g.toml"));

    folder.write("g.toml", "rule = [{ kind = 'a', literal = 'b' }]");
    assert_eq!((check(), std::fs::read_to_string(folder.path("lexer.rs")).unwrap()), (1, written));
}

#[test]
fn a_refusal_names_the_rule_and_says_what_to_do() {
    let folder = Folder::new();
    let outcome = folder.run("generate -g sql-mysql -o lexer.rs");
    assert_eq!((outcome.status, folder.path("lexer.rs").exists()), (2, false));
    assert!(
        outcome.stderr.contains("rule `punctuation`") && outcome.stderr.contains("leave out `value`"),
        "{outcome:?}"
    );
}
