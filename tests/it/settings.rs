//! No setting is silently ignored.

use nomlex::lint::Check;
use nomlex::pattern::{delimited, line_comment, paired, quoted, until};
use nomlex::{Grammar, Lexer, Rule};

use crate::support::{from_toml, kinds, texts};

fn first(lexer: &Lexer, text: &str) -> String {
    let token = lexer.tokens(text).next().unwrap();
    format!("{}{}", token.text(), token.value().map_or(String::new(), |value| format!(" = {value}")))
}

#[test]
fn ignore_case_reaches_every_pattern_in_a_file_and_in_the_builder() {
    for (key, pattern, text, token) in [
        ("line_comment = 'rem'", line_comment("rem"), "ReM a\nb", "ReM a"),
        (
            "delimited = { open = 'begin', close = 'end' }",
            delimited("begin", "end").into(),
            "BEGIN End end",
            "BEGIN End",
        ),
        (
            "delimited = { open = 'begin', close = 'end', nested = true }",
            delimited("begin", "end").nested().into(),
            "begin BEGIN end END end",
            "begin BEGIN end END",
        ),
        ("until = ['</style>']", until(["</style>"]), "a<b</ſTYLE></style>", "a<b"),
        ("quoted = { open = 'q', doubled = true }", quoted("q").doubled().into(), "QaQqbQ q", "QaQqbQ = \"aQb\""),
        (
            r"paired = { open = '<(\w+)>', close = '</\1>' }",
            paired(r"<(\w+)>", r"</\1>"),
            "<aB></</Ab></aB>",
            "<aB></</Ab> = \"</\"",
        ),
        (
            "quoted = { prefix = 'n', open = '\"' }",
            nomlex::pattern::literal("n").then(quoted('"')),
            "N\"a\"",
            "N\"a\" = \"a\"",
        ),
    ] {
        assert_eq!(first(&from_toml(&format!("rule = [{{ kind = 'a', {key}, ignore_case = true }}]")), text), token);
        assert_eq!(
            first(&Grammar::new("error").rule(Rule::new("a", pattern).ignore_case()).build().unwrap(), text),
            token
        );
    }
}

#[test]
fn ignore_case_reaches_the_previous_tokens_text() {
    let lexer = from_toml(
        r"rule = [
          { kind = 'space', literal = ' ', trivia = true },
          { kind = 'label', regex = '\w+', after_text = 'goto', ignore_case = true },
          { kind = 'exact', regex = '[0-9]+', after_text = 'to' },
          { kind = 'name', regex = '\w+', keywords.keyword = 'goto' },
        ]",
    );
    assert_eq!(
        kinds(&lexer, "GoTo a goto b TO 1 to 2"),
        ["name", "label", "keyword", "label", "name", "name", "name", "exact"]
    );
}

#[test]
fn a_setting_that_does_nothing_is_a_finding() {
    for rule in [
        "number = true, ignore_case = true",
        "parser = 'shell-word', ignore_case = true",
        "regex = 'a', malformed_kind = 'b'",
        "regex = 'a', inherit_keywords = true",
        "regex = 'a', counts_as = 'b'",
        "regex = '[a-z]+', suffix = 'x'",
        "line_comment = '#', suffix = '!'",
        "quoted = { open = '|', escapes = 'literal' }",
        "number = { fraction = false, bare_point = true }",
        "regex = 'a', after_text = 'b'",
        "regex = 'a', not_after = []",
        "regex = 'a', error = 'no', terminator = { kind = 'b' }",
    ] {
        let findings = Grammar::from_toml(&format!("rule = [{{ kind = 'a', {rule} }}]")).unwrap().lint().unwrap();
        assert_eq!(findings.iter().filter(|finding| finding.check == Check::IdleSetting).count(), 1, "{rule}");
    }
}

#[test]
fn comments_in_verbose_fragments_are_comments() {
    let lexer = from_toml(
        r"
        fragments.own = '(?x) a + # as in (?&missing)'
        fragments.lent = 'b + # [ under the flag of its user, and not (?&lent)'
        fragments.plain = '#(?&own)'
        rule = [{ kind = 'a', regex = '(?&plain) ;' }, { kind = 'b', regex = '(?x) (?&lent) ; # (?&neither)' }]",
    );
    assert_eq!(texts(&lexer, "#aa ;bb;"), ["#aa ;", "bb;"]);
    assert_eq!(kinds(&lexer, "#aa ;bb;"), ["a", "b"]);
}

#[test]
fn a_long_chain_of_fragments_builds_or_is_refused_at_once() {
    let chain = |link: &str| {
        let links: String = (1..3000).map(|n| format!("f{n} = '(?&f{}){link}'\n", n - 1)).collect();
        Grammar::from_toml(&format!("rule = [{{ kind = 'a', regex = '(?&f2999)' }}]\n[fragments]\nf0 = 'a'\n{links}"))
    };
    assert_eq!(kinds(&chain("a").unwrap().build().unwrap(), &"a".repeat(3000)), ["a"]);
    assert!(chain("|b").unwrap_err().to_string().contains("nested"));
}
