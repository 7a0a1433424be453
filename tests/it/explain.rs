use nomlex::explain::{Loss, Source};
use nomlex::{Grammar, Lex, Position, Rule};

use crate::support::{built_in, from_toml};

/// The report, without the lines of built-in rules, which move.
fn report(lexer: &nomlex::Lexer, text: &str, offset: usize) -> String {
    let report = lexer.explain(text, offset).unwrap().to_string();
    let mut pieces = report.split(" (<built-in ");
    pieces.next().unwrap().to_owned() + &pieces.map(|piece| piece.split_once(')').unwrap().1).collect::<String>()
}

#[test]
fn each_rival_has_its_reason() {
    let lexer = from_toml(
        "rule = [
        { kind = 'i', literal = 'i' },
        { kind = 'call', regex = '[a-z]+', followed_by = '\\(' },
        { kind = 'first', regex = '[a-z]+', not_after = ['space', 'open'] },
        { kind = 'name', regex = '[a-z]+', keywords.keyword = ['if'] },
        { kind = 'word', regex = '\\w+' },
        { kind = 'open', literal = '(', push = 'inner' },
        { kind = 'text', regex = '.+', mode = 'other' }]
        modes.inner.inherits = 'main'",
    );
    insta::assert_snapshot!(report(&lexer, "((if!", 3), @r#"
    token      keyword "if" at 1:3
    rule       `name` (<grammar>:5) won with "if"
    rivals     `i` (<grammar>:2) matched "i", but that is shorter: `name` is longer
               `call` (<grammar>:3) matched "if", but its condition `followed_by` fails
               `first` (<grammar>:4) matched "if", but its condition `not_after = ["open"]` fails
               `name` (<grammar>:5) matched "if", but that is a keyword of it, of the kind `keyword`
               `word` (<grammar>:6) matched "if", but it comes later: `name` is first
    elsewhere  `text` (<grammar>:8) would match "if!" in mode `other`
    modes      `inner`, pushed by open "(" at 1:2
               `inner`, pushed by open "(" at 1:1
               `main`
    "#);
}

#[test]
fn a_preferred_or_a_first_rule_beats_a_longer_one() {
    let rules = |short: Rule| Grammar::new("error").rule(short).rule(Rule::new("long", "ab"));
    let preferred = rules(Rule::new("short", "a").preferred());
    let first = rules(Rule::new("short", "a")).matching(nomlex::Matching::First);
    for (grammar, loss) in [(preferred, Loss::NotPreferred), (first, Loss::Later)] {
        let lexer = grammar.build().unwrap();
        let rivals = lexer.explain("ab", 0).unwrap().rivals;
        assert_eq!((rivals.len(), rivals[0].text, &rivals[0].loss, &*rivals[0].rule.file), (1, "ab", &loss, file!()));
    }
}

#[test]
fn a_derived_rule_has_the_line_of_its_variant() {
    #[derive(nomlex_derive::Lex)]
    enum Token {
        #[token("a")]
        A,
    }
    let rule = Token::lexer().explain("a", 0).unwrap().rule.unwrap();
    assert_eq!((rule.kind, &*rule.file, rule.line), ("a", file!(), line!() as usize - 4));
}

#[test]
fn an_error_has_the_rule_that_came_closest() {
    insta::assert_snapshot!(report(&built_in("json"), "[\"a\\qb\"]", 1), @r#"
    token      string "\"a\\qb\"" at 1:2
    error      invalid escape or control character in string
    rule       `string` won with "\"a\\qb\""
    closest    `string` stopped at 1:5, before "q"
    modes      `main`
    "#);
    insta::assert_snapshot!(report(&built_in("json"), "[tru]", 2), @r#"
    token      error "tru" at 1:2
    error      no rule matches this text
    rule       none matches here
    closest    `boolean` stopped at 1:5, before "]"
    modes      `main`
    "#);
    insta::assert_snapshot!(report(&built_in("json"), "@", 0), @r#"
    token      error "@" at 1:1
    error      no rule matches this text
    rule       none matches here
    closest    no rule of this mode starts with this character
    modes      `main`
    "#);
    let (lexer, text) = (built_in("rust"), "r#\"a\nb");
    assert_eq!(lexer.explain(text, 0).unwrap().closest.unwrap().offset, text.len());
}

#[test]
fn passes_say_what_they_did() {
    let lexer = built_in("python");
    assert!(
        report(&lexer, "if a:\n  b", 8).ends_with("`indentation` turned name \"b\" into indent \"\", name \"b\"\n")
    );
    let merged = &lexer.explain("f'a\\nb'", 3).unwrap().passes[0];
    assert_eq!((merged.name, merged.before.len(), merged.after[0].text()), ("merge", 3, "a\\nb"));
}

#[test]
fn every_token_is_explained_by_its_index_and_a_marker_has_no_rule() {
    let (lexer, text) = (built_in("python"), "if a:\n  if b:\n    c\nd");
    let mut markers = 0;
    for (index, token) in lexer.tokens(text).enumerate() {
        let why = lexer.explain_nth(text, index).unwrap();
        assert_eq!(why.token, token);
        if ["indent", "dedent"].contains(&token.kind()) {
            markers += 1;
            assert_eq!((why.source, why.scanned, why.rule, why.rivals), (Source::Marker, None, None, Vec::new()));
            assert_eq!(why.passes[0].name, "indentation");
        } else if !token.text().is_empty() {
            assert_eq!(why.to_string(), lexer.explain(text, token.range().start).unwrap().to_string());
        }
    }
    assert_eq!(markers, 4);
    assert!(lexer.explain_nth(text, 99).unwrap_err().message().contains("no token at the index 99"));
}

#[test]
fn tokens_that_no_rule_matched_say_what_made_them() {
    for (grammar, text, offset, source, rule) in [
        ("shell", "cat <<E\na\nE\n", 8, Source::HereDocument, Some("word")),
        ("sql-mysql", "DELIMITER $$\nEND$$", 16, Source::Terminator, Some("punctuation")),
        ("json", "\u{feff}1", 0, Source::ByteOrderMark, None),
        ("xml", "<a", 2, Source::End, None),
    ] {
        let lexer = built_in(grammar);
        let why = lexer.explain(text, offset).unwrap();
        assert_eq!((why.source, why.rule.map(|rule| rule.kind)), (source, rule));
    }
}

#[test]
fn a_place_outside_the_text_is_an_error() {
    let lexer = built_in("json");
    let at = |line, column| lexer.explain_at("\u{feff}\"é\" 1\r\n2", Position { line, column });
    assert_eq!(
        [(1, 1), (1, 5), (1, 7), (2, 1)].map(|(line, column)| at(line, column).unwrap().token.text()),
        ["\"é\"", "1", "\r\n", "2"]
    );
    for (line, column, why) in
        [(1, 8, "line ends at 1:7"), (2, 2, "text ends"), (3, 1, "text ends at 2:2"), (0, 1, "from 1")]
    {
        assert!(at(line, column).unwrap_err().message().contains(why), "{:?}", at(line, column));
    }
    assert!(at(usize::MAX, usize::MAX).is_err() && lexer.explain("", 0).is_err());
}
