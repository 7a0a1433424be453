//! Mistakes in a grammar that still builds.

use nomlex::Grammar;

fn findings(rules: &str) -> String {
    let grammar = Grammar::from_toml(&format!("rule = [{rules}]")).unwrap();
    let findings = grammar.lint().unwrap().into_iter().filter(|finding| !finding.is_note());
    findings.map(|finding| finding.diagnostic.to_string()).collect::<Vec<_>>().join("\n")
}

#[test]
fn an_alternative_that_can_never_win() {
    insta::assert_snapshot!(findings(r"{ kind = 'n', regex = '[0-9]+|[0-9]+\.[0-9]+' }"), @r#"
    error: the alternative `[0-9]+\.[0-9]+` of rule `n` can never win: an earlier one always matches first, so of "0.0" it takes "0"
     --> <grammar>:1:39
      |
    1 | rule = [{ kind = 'n', regex = '[0-9]+|[0-9]+\.[0-9]+' }]
      |                                       ^^^^^^^^^^^^^^ a regex takes the first alternative that matches, so put the longer one first, or give the rule `longest`
    "#);
    for hidden in ["=|<|<=", "x(?:a|ab)", "(?i)if|IFS", "a|a", r"(?:\w|ab)+"] {
        assert!(findings(&format!("{{ kind = 'n', regex = '{hidden}' }}")).contains("never"), "{hidden}");
    }
    for good in [r"[0-9]+\.[0-9]+|[0-9]+", "=|<=|<", "(?:a|ab)c", r"(?:if|ifs)\b", r#""(?:\\.|[^"])*""#] {
        assert_eq!(findings(&format!("{{ kind = 'n', regex = '{good}' }}")), "");
    }
}

#[test]
fn a_kind_that_no_rule_gives() {
    let rules = |kind: &str| {
        format!(
            "{{ kind = 'name', regex = 'a', keywords.k = ['a'] }},\n{{ kind = 'b', regex = 'b', not_after = ['{kind}'] }}"
        )
    };
    insta::assert_snapshot!(findings(&rules("nmae")), @r#"
    error: a condition of rule `b` names the kind `nmae`, which no rule gives
     --> <grammar>:2:41
      |
    2 | { kind = 'b', regex = 'b', not_after = ['nmae'] }]
      |                                         ^^^^^^ did you mean `name`?
    "#);
    assert_eq!(["name", "k", "error"].map(|kind| findings(&rules(kind))), ["", "", ""]);
}

#[test]
fn a_look_ahead_that_can_never_hold() {
    insta::assert_snapshot!(findings("{ kind = 'n', regex = '[0-9]+', followed_by = '0' }"), @r#"
    error: the look-ahead of rule `n` can never hold after its match
     --> <grammar>:1:55
      |
    1 | rule = [{ kind = 'n', regex = '[0-9]+', followed_by = '0' }]
      |                                                       ^^^ the rule takes all that it can and gives nothing back; `before` is the look-ahead that it gives text back to
    "#);
    assert!(findings("{ kind = 'n', regex = 'a', not_followed_by = 'b*' }").contains("never"));
    assert_eq!(
        findings("{ kind = 'n', regex = '[0-9]+', before = '0' }, { kind = 'm', regex = 'a+', followed_by = 'b' }"),
        ""
    );
}

/// The names of the checks that find something, with `?` after that of a note.
fn checks(file: &str) -> Vec<String> {
    let findings = Grammar::from_toml(file).unwrap().lint().unwrap();
    findings.iter().map(|found| format!("{}{}", found.check.name(), if found.is_note() { "?" } else { "" })).collect()
}

#[test]
fn a_fragment_inside_a_class() {
    let file = "fragments.sep = '[,;]'\nrule = [{ kind = 'field', regex = '[^(?&sep)]+' }]";
    let found = Grammar::from_toml(file).unwrap().lint().unwrap();
    insta::assert_snapshot!(found[0].diagnostic, @r"
    error: this is `(?&sep)` inside a class, where it is no fragment but just those characters
     --> <grammar>:2:38
      |
    2 | rule = [{ kind = 'field', regex = '[^(?&sep)]+' }]
      |                                      ^^^^^^^ write `[,;]` in its place, as a class may stand inside a class
    ");
    assert_eq!(checks(file), ["fragment-in-class"]);

    let with_rule = |rule: &str| checks(&format!("fragments = {{ a = 'a', b = '[(?&a)]' }}\nrule = [{rule}]"));
    let uses_both = "{ kind = 'x', regex = '(?&b)(?&a)' }";
    assert_eq!(with_rule(&format!("{uses_both}, {{ kind = 'y', regex = '!(?&b)' }}")), ["fragment-in-class"]);
    assert_eq!(with_rule("{ kind = 'x', regex = '(?&b)', allow = 'fragment-in-class' }"), [""; 0]);
    for (rule, expected) in [
        ("literal = 'x', not_followed_by = '[[:alpha:](?&a)]'", &["fragment-in-class"][..]),
        ("regex = '(?&a)[(?&other)]'", &["fragment-in-class?"]),
        ("regex = '(?&a)[(?&|)]'", &[]),
        (r"regex = '(?&a)[\(?&a)]\[(?&a)]'", &[]),
    ] {
        assert_eq!(checks(&format!("fragments.a = 'a'\nrule = [{{ kind = 'x', {rule} }}]")), expected, "{rule}");
    }
}

#[test]
fn a_literal_of_trivia_that_looks_like_a_regex() {
    let of_trivia = |text: &str| checks(&format!("rule = [{{ kind = 'x', literal = {text:?}, trivia = true }}]"));
    for surely in [r"[ \t]+", "[ \t\n]+", r"\s+", r"\s", " +", "[ \t]", r"//[^\n]*", "#.*", "\r?\n", r"\n|\r\n"] {
        assert_eq!(of_trivia(surely), ["regex-as-literal"], "{surely}");
    }
    for perhaps in [r"\n", " *", "[ ]", "[ab]", r"[ \t]*"] {
        assert_eq!(of_trivia(perhaps), ["regex-as-literal?"], "{perhaps}");
    }
    for literal in [" ", "\r\n", "\\\n", "/*", "(*", "++", "--", "...", "|", " | ", "?", "$", ",", "[]", "{}"] {
        assert_eq!(of_trivia(literal), [""; 0], "{literal}");
    }
    assert_eq!(checks("rule = [{ kind = 'x', literal = '[a-z]+' }]"), [""; 0]);
}

#[test]
fn a_rule_or_a_file_can_allow_a_finding() {
    let file = |top: &str, second: &str| {
        format!(
            "{top}
            fragments.spare = 'x'
            rule = [
                {{ kind = 'name', regex = '[a-z]+' }},
                {{ kind = 'if', literal = 'if', {second} }},
                {{ kind = 'do', literal = 'do' }},
                {{ kind = 'quote', literal = '1', mode = 'steered', push = 'inner', {second} }},
                {{ kind = 'text', literal = '2', mode = 'inner' }},
            ]"
        )
    };
    let all = ["hidden-rule", "hidden-rule", "unentered-mode", "unentered-mode", "unused-fragment"];
    assert_eq!(checks(&file("", "allow = []")), all);
    assert_eq!(checks(&file("", "allow = ['hidden-rule', 'unentered-mode']")), ["hidden-rule", "unused-fragment"]);
    assert_eq!(checks(&file("allow = ['hidden-rule', 'unused-fragment']", "allow = []")), ["unentered-mode"; 2]);
    let error = Grammar::from_toml(&file("", "allow = 'hidden'")).unwrap_err();
    assert!(error.to_string().contains("`allow` needs `hidden-rule`,"), "{error}");
}
