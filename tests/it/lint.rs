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
