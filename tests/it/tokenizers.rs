//! The ready-made tokenizers from Rust. Their options by name are in `tests/cases/`.

use nom::Parser;
use nom::bytes::complete::tag;
use nom::multi::many1;
use nomlex::tokenizers::*;
use nomlex::{Rule, Span, Value};

use crate::support::{errors, kinds, texts};

#[test]
fn words_attach_their_spaces() {
    let lexer = |whitespace, trim| words().whitespace(whitespace).trim(trim).build().unwrap();
    assert_eq!(texts(&lexer(Whitespace::Tokenize, true), " a b "), ["a", " ", "b"]);
    assert_eq!(texts(&lexer(Whitespace::Append, false), " a b "), [" ", "a ", "b "]);
    assert_eq!(texts(&lexer(Whitespace::Prepend, true), " a b "), ["a", " b"]);
    let joined = lexer(Whitespace::Prepend, false);
    assert_eq!(joined.tokens(r"  'a\'b'").next().unwrap().value(), Some("a'b".into()));
}

#[test]
fn split_takes_plain_strings_and_refuses_an_empty_one() {
    let lexer = split().delimiters([".", ".*", "É"]).case_sensitive(false).build().unwrap();
    assert_eq!(texts(&lexer, "a.*bé."), ["a", ".*", "b", "é", "."]);
    assert_eq!(lexer.pieces("a..bé").collect::<Vec<_>>(), ["a", "b"]);
    assert!(split().delimiters([""]).build().unwrap_err().to_string().contains("a delimiter cannot be empty"));
}

#[test]
fn code_takes_predicates_that_see_the_previous_character() {
    use CodeKind::*;
    let lexer = code()
        .delimiters_where(|c, before| "(→".contains(c) && before != Some('\\'))
        .quotes_where(|c, before| c == '\'' && !before.is_some_and(char::is_alphabetic))
        .whitespace_where(|c| c == '_')
        .build()
        .unwrap();
    let text = r"it's\(__('a\'b'→'c";
    assert_eq!(texts(&lexer, text), [r"it's\(", "(", r"'a\'b'", "→", "'c"]);
    assert_eq!(kinds(&lexer, text), [Text, Delimiter('('), String, OtherDelimiter, UnclosedString]);
    assert_eq!(lexer.tokens(text).nth(3).unwrap().value(), Some("a'b".into()));
}

#[test]
fn code_prefers_the_longer_comment_opener() {
    let lexer = code().line_comments(["--"]).block_comments([("--[[", "]]")]).build().unwrap();
    assert_eq!(texts(&lexer, "a--[[\n]]b--c\nd"), ["a", "b", "d"]);
}

#[test]
fn expr_tells_a_strings_quote_and_never_converts_it() {
    let lexer = expr().build().unwrap();
    let token = lexer.tokens("`1`").next().unwrap();
    assert_eq!((token.kind(), token.quote(), token.value()), (ExprKind::Quoted, Some("`"), Some("1".into())));
    assert_eq!(kinds(&expr().convert(false).build().unwrap(), "1 true"), [ExprKind::Word; 2]);
    assert_eq!(errors(&expr().escape(None).build().unwrap(), r"'a\'"), [""; 0]);
}

#[test]
fn the_presets_are_the_same_in_rust_and_in_files() {
    let text = "<?a b='c'/>{\"d\":-1,e;f<>g||h}";
    for (name, preset) in [("expr-json", expr_json()), ("expr-xml", expr_xml()), ("expr-sql", expr_sql())] {
        let (typed, from_file) = (preset.grammar().named().build().unwrap(), crate::support::built_in(name));
        assert!(typed.tokens(text).eq(from_file.tokens(text)), "{name}");
    }
}

#[test]
fn patterns_make_values_from_groups() {
    let lexer = patterns()
        .patterns([("size", r"(\d+)x(\d+)"), ("tag", r"\B#(\w+)(!?)")])
        .value("size", |groups| {
            Some(Value::Integer(groups[1]?.parse::<i128>().ok()? * groups[2]?.parse::<i128>().ok()?))
        })
        .build()
        .unwrap();
    let values: Vec<_> = lexer.tokens("a#b #c 3x4").filter_map(|token| token.value()).collect();
    assert_eq!(values, ["c".into(), Value::Integer(12)]);
}

#[test]
fn a_search_resolves_serializes_and_traces() {
    let search = patterns().search().unwrap();
    assert_eq!(
        serde_json::to_string(&search.resolve("b 1 a")).unwrap(),
        r#"{"source":"b 1 a","values":{"number":["1"],"word":["b","a"]}}"#
    );
    let placed = &search.resolve_with_positions("a\n 12").values["number"][0];
    assert_eq!((placed.range.clone(), placed.position.to_string()), (3..5, "2:2".to_owned()));
    let trace: Vec<_> = search.trace("-ab").iter().map(|tried| (tried.kind.name(), tried.offset, tried.end)).collect();
    assert_eq!(trace, [("number", 0, None), ("word", 0, None), ("number", 1, None), ("word", 1, Some(3))]);
}

#[test]
fn a_rejected_match_leaves_its_place_to_the_other_patterns() {
    let search = patterns().search().unwrap();
    let kept = search.walk("12ab 3", |token| token.text() != "12");
    assert_eq!(kept.iter().map(|token| token.text()).collect::<Vec<_>>(), ["12ab", "3"]);
}

#[test]
fn a_tokenizer_is_a_nom_parser() {
    let lexer = words().build().unwrap();
    let (_, (_, tokens)) = (tag("say:"), many1(&lexer)).parse(Span::new("say:a 'b c'")).unwrap();
    assert_eq!(tokens.iter().map(|token| token.range()).collect::<Vec<_>>(), [4..5, 5..6, 6..11]);

    let json = json_strict().build().unwrap();
    let (rest, value) = json.until(tag(";")).parse(Span::new(r#"{"a": ";"}; rest"#)).unwrap();
    assert_eq!((*rest.fragment(), value.last().unwrap().kind()), ("; rest", JsonKind::ObjectClose));
    assert!(matches!(json.until(tag(";")).parse(Span::new("[1 2];")), Err(nom::Err::Failure(_))));
}

#[test]
fn json_strict_takes_further_rules() {
    let comment = Rule::new(JsonKind::Whitespace, nomlex::pattern::line_comment("//")).trivia();
    let lexer = json_strict().grammar().rule(comment).rule(Rule::new(JsonKind::Number, "NaN")).build().unwrap();
    assert_eq!(errors(&lexer, "[NaN, // a\n1]"), [""; 0]);
    assert_eq!(errors(&lexer, "[NaN NaN]"), ["expected `,` or `]`"]);
}

#[test]
fn empty_input_has_no_tokens_but_in_json_strict() {
    for info in nomlex::Registry::new().list() {
        let expected: &[&str] = if info.name == "json-strict" { &["error", "eof"] } else { &[] };
        assert_eq!(kinds(&crate::support::built_in(&info.name), ""), expected);
    }
}
