//! The methods of a rule can be called in any order, but for those that its docs name.

use nomlex::lint::Check;
use nomlex::pattern::{number, regex};
use nomlex::{Grammar, HereDocument, Rule, Terminator};

type Method = fn(Rule) -> Rule;

/// Each method, with the groups in which the last call counts, or the first.
const METHODS: [(&str, &[&str], Method); 36] = [
    ("trivia", &[], Rule::trivia),
    ("preferred", &[], Rule::preferred),
    ("id", &[], |rule| rule.id(7)),
    ("error", &[], |rule| rule.error("wrong")),
    ("malformed_kind", &[], |rule| rule.malformed_kind("malformed")),
    ("keywords", &[], |rule| rule.keywords([("ab", "keyword")])),
    ("ignore_keyword_case", &[], Rule::ignore_keyword_case),
    ("ignore_case", &[], Rule::ignore_case),
    ("inherit_keywords", &[], Rule::inherit_keywords),
    ("refine", &["refinement"], |rule| rule.refine("refined", "a")),
    ("refine_if_value", &["refinement"], |rule| rule.refine_if_value("valued", regex("a").value(|_| Some("v".into())))),
    ("invalid", &["refinement"], |rule| rule.invalid("a", "invalid")),
    ("in_modes", &[], |rule| rule.in_modes(["main", "one", "two"])),
    ("push", &["action", "push"], |rule| rule.push("one")),
    ("switch", &["action", "switch"], |rule| rule.switch("one")),
    ("pop", &["action"], Rule::pop),
    ("push_current", &["action", "push"], Rule::push_current),
    ("pop_if_pushed", &["action"], Rule::pop_if_pushed),
    ("pop_many", &["action"], |rule| rule.pop_many(2)),
    ("and_switch", &["switch"], |rule| rule.and_switch("two")),
    ("and_push", &["push"], |rule| rule.and_push("two")),
    ("capture", &[], |rule| rule.capture(0)),
    ("priority", &[], |rule| rule.priority(-1)),
    ("longest", &[], Rule::longest),
    ("read_on", &[], |rule| rule.read_on(|_, rest| usize::from(rest.starts_with('!')))),
    ("followed_by", &[], |rule| rule.followed_by(regex("[x!b]"))),
    ("not_followed_by", &[], |rule| rule.not_followed_by("x")),
    ("at_line_start", &[], Rule::at_line_start),
    ("not_after", &[], |rule| rule.not_after(["number"])),
    ("counts_as", &["kind"], |rule| rule.counts_as("number")),
    ("seen_as", &["kind"], |rule| rule.seen_as("other")),
    ("not_after_text", &[], |rule| rule.not_after_text(["x"])),
    ("starts_where", &[], |rule| rule.starts_where(|_, before| before != Some('('))),
    ("here_document", &[], |rule| rule.here_document(HereDocument::new("body", "number"))),
    ("terminator", &[], |rule| rule.terminator(Terminator::new("terminator"))),
    ("allow", &[], |rule| rule.allow(Check::HiddenAlternative)),
];

/// All that can be seen of the rule that these methods make.
fn behaviour(methods: &[Method]) -> Vec<String> {
    let modes = ["main", "one", "two"];
    let grammar = Grammar::new("error")
        .rule(methods.iter().fold(Rule::new("tested", regex("a|ab")), |rule, method| method(rule)))
        .rule(Rule::new("number", number()).in_modes(modes))
        .rule(Rule::new("open", "(").push("main").in_modes(modes))
        .rule(Rule::new("close", ")").pop().in_modes(modes))
        .rule(Rule::new("other", regex("(?s:.)")).in_modes(modes));
    let lexer = grammar.build().unwrap();
    let mut seen = vec![format!("{} findings", grammar.lint().unwrap().len())];
    for start in ["", "((\n", "1", "x", "X"] {
        for text in ["a", "ab", "AB", "ab!", "aB!", "ax", "aX", "AX", "abX", "ab1\nab\n"] {
            let text = format!("{start}{text}))a");
            let mut tokens = lexer.tokens(&text);
            while let Some(token) = tokens.next() {
                seen.push(format!("{token:?} {} {}", token.rule_id(), tokens.mode()));
            }
        }
    }
    seen
}

#[test]
fn each_pair_of_methods_gives_the_same_rule_in_both_orders() {
    for (index, (first_name, first_groups, first)) in METHODS.into_iter().enumerate() {
        for (second_name, second_groups, second) in METHODS.into_iter().take(index) {
            if !first_groups.iter().any(|group| second_groups.contains(group)) {
                assert!(behaviour(&[first, second]) == behaviour(&[second, first]), "{first_name} and {second_name}");
            }
        }
    }
}

fn named(names: &[&str]) -> Vec<String> {
    let method = |name: &&str| METHODS.iter().find(|method| method.0 == *name).unwrap().2;
    behaviour(&names.iter().map(method).collect::<Vec<_>>())
}

#[test]
fn longest_ignore_case_and_read_on_hold_in_any_order() {
    let all = named(&["longest", "ignore_case", "read_on"]);
    assert!(all.iter().any(|token| token.starts_with("0..3 tested \"aB!\"")));
    assert_eq!(named(&["read_on", "longest", "ignore_case"]), all);
    assert_eq!(named(&["read_on", "ignore_case", "longest"]), all);
    assert_eq!(named(&["longest", "read_on", "ignore_case"]), all);
}

#[test]
fn of_two_changes_of_the_same_sort_the_last_counts() {
    assert_ne!(named(&["and_push", "pop"]), named(&["pop"]));
    for (earlier, last) in [("push", "pop"), ("pop", "switch"), ("and_push", "push"), ("switch", "and_switch")] {
        assert_eq!(named(&[earlier, last]), named(&[last]), "{earlier} and {last}");
    }
    assert_eq!(named(&["and_push", "push", "pop"]), named(&["pop"]));
}
