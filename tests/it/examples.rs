//! The programs in `examples/`, run as a user would.

#[path = "../../examples/json/parser.rs"]
mod json;

use std::process::Command;

use json::Json;

pub fn command(example: &str, argument: &str) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(env!("CARGO_MANIFEST_DIR")).args(["run", "--quiet", "--example", example]);
    cargo.args((!cfg!(feature = "cli")).then_some("--no-default-features")).args(["--", argument]);
    cargo
}

/// The exit status, standard output and standard error.
fn run(example: &str, argument: &str) -> (i32, String, String) {
    let (output, text) = (command(example, argument).output().unwrap(), |bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

pub fn json_as_serde(text: &str) -> Result<serde_json::Value, nomlex::Diagnostic> {
    fn convert(json: Json) -> serde_json::Value {
        match json {
            Json::Scalar(value) => serde_json::to_value(value).unwrap(),
            Json::Array(elements) => elements.into_iter().map(convert).collect(),
            Json::Object(members) => members.into_iter().map(|(key, value)| (key, convert(value))).collect(),
        }
    }
    json::parse(&json::lexer().unwrap(), text).map(convert)
}

#[test]
fn the_calculators_agree() {
    for example in ["calc_nom", "calc_winnow", "calc_chumsky"] {
        assert_eq!(run(example, "2 * (3 + 4) - 10 / 5").1, "12\n");
        assert_eq!(run(example, "-8 / 2 / 2 - -1").1, "-1\n");
        let deep = "(".repeat(10_000);
        for (mistake, place) in
            [("2 * * 3", "1:5"), ("(1 +\n2", "2:2"), ("1 2", "1:3"), ("1 @", "1:3"), (&deep, "1:201")]
        {
            let (status, printed, report) = run(example, mistake);
            assert!(status == 1 && printed.is_empty() && report.contains(&format!("--> {place}\n")), "{report}");
            assert!(report.contains('^'), "{report}");
        }
    }
}

#[test]
fn the_rowan_tree_keeps_trivia_and_errors() {
    insta::assert_snapshot!(run("rowan_tree", "(a ?);b").1, @r#"
    Root@0..7
      List@0..5
        Open@0..1 "("
        Atom@1..2 "a"
        Space@2..3 " "
        Error@3..4 "?"
        Close@4..5 ")"
      Comment@5..7 ";b"
    "#);
}

#[test]
fn the_json_parser_reads_values_and_limits_depth() {
    let text = r#"{"a": [1, -2.5e1, "\u00e9\n", true, null], "": {}}"#;
    assert_eq!(json_as_serde(text).unwrap(), serde_json::from_str::<serde_json::Value>(text).unwrap());
    assert_eq!(json_as_serde("[1,]").unwrap_err().message(), "expected a value, found `]`");
    assert_eq!(json_as_serde(&"[".repeat(1_000_000)).unwrap_err().range(), Some(json::DEEPEST..json::DEEPEST + 1));
    assert!(run("json", "examples/samples/order.json").1.contains("café"));
}

#[test]
fn the_select_parser_reports_two_errors_in_one_run() {
    let (_, clauses, _) = run("select", "select t.a, b from t where a < 1 and b = 'x';");
    assert_eq!(clauses, "columns: [\"t.a\", \"b\"]\ntables: [\"t\"]\nconditions: [\"a < 1\", \"b = 'x'\"]\n");
    let (status, _, report) = run("select", "SELECT a, FROM t WHERE b = ");
    let messages: Vec<_> = report.lines().filter_map(|line| line.strip_prefix("error: ")).collect();
    assert_eq!((status, messages), (1, vec!["expected a name, found `FROM`", "expected a value, found end of input"]));
}

#[test]
fn the_small_languages_give_their_tokens() {
    let kinds = |example, text| -> Vec<String> {
        run(example, text).1.lines().map(|line| line.split(' ').next().unwrap().to_owned()).collect()
    };
    assert_eq!(kinds("query", "2024-05-01>$a-1"), ["date", "expr(symbol)", "variable", "expr(symbol)", "expr(number)"]);
    assert_eq!(kinds("template", r#"a<% "%>" %>1"#), ["text", "data-start", "string", "data-end", "text"]);
    assert_eq!(run("html_walker", "<p>1 <2</p>").1, "StartTag(\"p\")\nText(\"1 \")\nText(\"<2\")\nEndTag(\"p\")\n");
}

#[test]
fn lua_has_the_values_of_its_strings_and_numbers() {
    let (_, tokens, report) = run("lua", "if iffy--[[a]] '\\65\\z \n\\xff'..[=[\n]]]=] 0x.8p1 3 '\\q' -- b");
    insta::assert_snapshot!(tokens, @r#"
    Keyword("if")
    Name("iffy")
    String("A\xff")
    Symbol("..")
    String("]]")
    Number(Float(1.0))
    Number(Integer(3))
    "#);
    assert!(report.contains("invalid escape in string"), "{report}");
}

#[test]
fn a_pass_of_ones_own_inserts_the_semicolons_of_go() {
    assert_eq!(
        run("go_semicolons", "if a {\n\treturn\n}\nb := a +\n\t1 // one").1,
        "if a { return ; } ; b := a + 1 ;\n"
    );
}
