//! The compiler by itself, on specs that are written out. `nomlex` tests what the results do to texts.

use std::collections::HashSet;

use nomlex_compiler::build::{Target, compile};
use nomlex_compiler::generate::{Settings, generate};
use nomlex_compiler::pattern::{Form, parse_regex};
use nomlex_compiler::spec::{RuleSpec, Site, Spec};

const SETTINGS: Settings = Settings { is_bytes: false, depth: 8, description: "", command: "" };

fn spec(rules: &[(&str, &str)]) -> Spec {
    let mut spec = Spec::new();
    for (kind, regex) in rules {
        let form = Form::regular(parse_regex(regex, false).ok().unwrap());
        spec.rules.push(RuleSpec::new(spec.kinds.len() as u32, Ok(form.into())));
        spec.kinds.push(kind.to_string());
    }
    spec
}

#[test]
fn specs_are_equal_if_they_say_the_same() {
    let specs = [spec(&[("name", "[a-c]+")]), spec(&[("name", "[abc]+")]), spec(&[("name", "[a-d]+")])];
    assert_eq!(specs[0], specs[1]);
    assert_eq!(specs.iter().collect::<HashSet<_>>().len(), 2);
}

#[test]
fn every_mistake_is_reported_at_its_rule() {
    let spec = spec(&[("blank", "a*"), ("fine", "b"), ("optional", "c?")]);
    let mistakes = compile(spec, Target { reserved_tags: 0, depth: None }).err().unwrap();
    assert!(
        matches!(mistakes[..], [ref first, ref last] if matches!((&first.site, &last.site), (Site::Rule(0), Site::Rule(2))))
    );
    assert!(mistakes[0].message.contains("empty"), "{}", mistakes[0].message);
}

#[test]
fn a_file_has_no_code_for_what_its_grammar_lacks() {
    let plain = generate(spec(&[("number", "[0-9]+")]), SETTINGS).ok().unwrap();
    assert!(plain.contains("Kind::Number") && !plain.contains("mod debt") && !plain.contains("mod modes"));
    let going_back = generate(spec(&[("pairs", "(ab)+c"), ("letter", "[ab]")]), SETTINGS).ok().unwrap();
    assert!(going_back.contains("mod debt"));
}

#[test]
fn one_more_keyword_changes_few_lines() {
    let mut rules = vec![("if", "if"), ("while", "while"), ("name", "[a-z]+"), ("number", r"[0-9]+(\.[0-9]+)?")];
    let before = generate(spec(&rules), SETTINGS).ok().unwrap();
    rules.insert(0, ("else", "else"));
    let after = generate(spec(&rules), SETTINGS).ok().unwrap();
    let old_lines: HashSet<&str> = before.lines().collect();
    let changed = after.lines().filter(|line| !old_lines.contains(line)).count();
    assert!((1..40).contains(&changed), "{changed}");
}
