use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use super::{Folder, Outcome};

#[test]
fn json_lines_have_each_key_only_where_it_applies() {
    let outcome = Folder::new().pipe("\u{feff}\"é\\n\"\r\n@", "tokenize -g json --format jsonl").is(1, &[]);
    insta::assert_snapshot!(outcome.stdout, @r#"
    {"kind":"string","text":"\"é\\n\"","start":0,"end":6,"line":1,"column":1,"value":"é\n"}
    {"kind":"whitespace","text":"\r\n","start":6,"end":8,"line":1,"column":6,"trivia":true}
    {"kind":"error","text":"@","start":8,"end":9,"line":2,"column":1,"error":"no rule matches this text"}
    "#);
    assert_eq!(outcome.stderr, "error: no rule matches this text\n --> <stdin>:2:1\n  |\n2 | @\n  | ^\n\n");
}

#[test]
fn counts_cover_all_files_and_an_unreadable_one_stops_nothing() {
    let folder = Folder::new();
    folder.write("a.JSON", "1 2").write("b.sql", "3");
    let outcome = folder.run("tokenize --format count a.JSON missing.json b.sql").is(2, &["cannot read missing.json"]);
    assert_eq!(outcome.stdout, "number 3\nwhitespace 1\n");
    folder.run("tokenize --format jsonl a.JSON b.sql").is(0, &[r#""value":3,"file":"b.sql"}"#]);
}

#[test]
fn after_twenty_errors_the_rest_are_counted() {
    let outcome = Folder::new().pipe(&"@ ".repeat(25), "tokenize -g json --no-trivia").is(1, &["5 more errors"]);
    assert_eq!((outcome.stderr.matches("-->").count(), outcome.stdout.lines().count()), (20, 25));
}

#[test]
fn a_wrong_call_says_what_to_do() {
    let folder = Folder::new();
    folder.run("tokenize -g jsno --text 1").is(2, &["did you mean `json`?"]);
    folder.write("a.unknown", "").run("tokenize a.unknown").is(2, &["name one with -g"]);
    folder.run("tokenize -g split --set merge=3 --text a").is(2, &["`delimiters`, `case_sensitive` or `merge`"]);
    folder.run("tokenize -g json --encoding klingon -").is(2, &["unknown encoding"]);
}

#[test]
fn options_and_limits_can_be_set() {
    let folder = Folder::new();
    folder.run(r#"tokenize -g split --set 'delimiters=["|"]' --format count --text 'a|b,c'"#).is(0, &["text 2"]);
    folder.pipe("123456", "tokenize -g json --limit token_size=4").is(2, &["`token_size` of 4", "<stdin>:1:1"]);
}

#[test]
fn bytes_that_are_not_utf8_suggest_an_encoding() {
    let folder = Folder::new();
    folder.write("a.sql", b"1\n'caf\xe9'").run("tokenize a.sql").is(2, &["a.sql:2:5", "--encoding"]);
    folder.run("tokenize --encoding latin1 a.sql").is(0, &["= \"café\""]);
}

#[test]
fn no_format_passes_a_control_sequence_on() {
    let folder = Folder::new();
    folder.write("a.sql", "'\u{1b}[2J\u{9b}\u{202e}\x07' \u{1b}]0;x");
    for format in ["table", "jsonl", "color", "html", "count"] {
        let output = folder.command(&["tokenize", "--format", format, "a.sql"]).env("NO_COLOR", "1").output();
        let outcome = Outcome::from(output.unwrap()).is(1, &[]);
        assert!(!(outcome.stdout + &outcome.stderr).contains(['\u{1b}', '\u{9b}', '\u{202e}', '\x07']), "{format}");
    }
}

#[test]
fn the_source_is_highlighted_and_stays_text() {
    let folder = Folder::new();
    let coloured = folder.run("tokenize -g sql --format color --text \"a 'b'\"").is(0, &[]);
    assert_eq!(coloured.stdout, "a \u{1b}[32m'b'\u{1b}[0m");
    let page = folder.pipe("'<script>&' #", "tokenize -g sql --format html").is(
        1,
        &[r#"<span class="string" data-token="string at 1:1">'&lt;script&gt;&amp;'</span>"#, r#"class="error""#],
    );
    assert!(page.stdout.starts_with("<!DOCTYPE html>") && page.stdout.ends_with("</html>\n"));
}

#[test]
fn threads_change_nothing_in_the_output() {
    let folder = Folder::new();
    folder.write("a.sql", "select 'a long text, é\r\nof two lines' /* and a comment\n*/ from t #\n".repeat(40_000));
    for format in ["jsonl", "count"] {
        let [one, three] = [1, 3].map(|n| folder.run(&format!("tokenize --format {format} --threads {n} a.sql")));
        assert!(one.status == 1 && (one.status, one.stdout, one.stderr) == (three.status, three.stdout, three.stderr));
    }
}

#[test]
fn a_slow_pipe_gets_its_tokens_at_once_and_a_closed_one_ends_quietly() {
    let folder = Folder::new();
    let mut command = folder.command(&["tokenize", "-g", "json"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut input, mut first) = (child.stdin.take().unwrap(), String::new());
    input.write_all(b"[1,").unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut first).unwrap();
    assert!(first.contains("open-bracket"));
    while input.write_all(b"2,").is_ok() {}
    assert_eq!(Outcome::from(child.wait_with_output().unwrap()).is(0, &[]).stderr, "");
}

#[test]
fn invalid_bytes_stop_the_run_or_are_replaced() {
    let folder = Folder::new();
    folder.write("a.sql", b"'\xff' b");
    folder.run("tokenize a.sql").is(2, &["0xFF", "--invalid-bytes replace"]);
    folder.run("tokenize --invalid-bytes replace a.sql").is(1, &["\"'\u{fffd}'\"", "\"b\"\n"]);
}

#[test]
fn a_related_grammar_is_named_if_it_has_no_errors() {
    let folder = Folder::new();
    let outcome = folder.write("a.json", "{a: 1, // b\n}").run("tokenize a.json");
    assert!(outcome.status == 1 && outcome.stderr.contains("json5"), "{outcome:?}");
    assert!(!folder.write("b.json", "{@}").run("tokenize b.json").stderr.contains("json5"));
}

#[test]
fn only_a_grammar_that_the_user_names_can_be_a_file_in_the_working_folder() {
    let folder = Folder::new();
    folder.write("main.rs", "fn").write("a.cpp", "int").write("a.h", "namespace a {}").write("a.ts", "let");
    let own = "rule = [{ kind = 'own', regex = '(?s:.+)' }]";
    for content in [own, "edition = 2024", "not toml ["] {
        for name in ["rust", "c", "javascript", "json"] {
            folder.write(&format!("{name}.toml"), content);
        }
        for arguments in ["main.rs", "a.cpp", "a.ts", "-g cpp a.cpp", "-g tsx a.ts"] {
            folder.run(&format!("tokenize {arguments}")).is(0, &["keyword"]);
        }
        folder.run("tokenize a.h").is(0, &["reading a.h as cpp"]);
        folder.run("explain --at 1:1 main.rs").is(0, &["<built-in rust>"]);
        folder.run("tokenize -g json --text 1").is(0, &["number"]);
    }
    folder.write("mine.toml", "extends = 'rust'");
    for arguments in ["tokenize -g rust main.rs", "tokenize -g mine main.rs"] {
        folder.write("rust.toml", own).run(arguments).is(0, &["own"]);
        folder.write("rust.toml", "[toolchain]\ndescription = 'a'").run(arguments).is(0, &["keyword"]);
        folder.write("rust.toml", "rule = [").run(arguments).is(2, &["invalid TOML"]);
    }
}
