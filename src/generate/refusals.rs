//! What a generated lexer could not do exactly as the engine does.

use crate::grammar::{Condition, Grammar, Rule};
use crate::pattern::{Outline, Pattern};
use crate::source::Diagnostic;
use crate::token::TokenKind;

/// What is in the way, and what to do.
type Refusal = (&'static str, &'static str);

pub(super) fn of_rules<K: TokenKind>(grammar: &Grammar<K>, is_bytes: bool) -> Vec<Diagnostic> {
    let report = |rule: &Rule<K>| {
        let (what, help) = of_settings(rule).or_else(|| of_pattern(&rule.plain.pattern, is_bytes))?;
        Some(rule.report(&format!("cannot be generated, as it {what}")).with_help(help))
    };
    grammar.rules.iter().filter_map(report).collect()
}

fn of_settings<K>(rule: &Rule<K>) -> Option<Refusal> {
    const USE_A_WORD: &str = "a generated lexer decodes no values; say it with `capture` and `word`, or run the engine";
    let of_condition = |condition: &Condition<K>| match condition {
        Condition::StartsWhere(_) => {
            Some(("has `starts_where`, which is a closure", "use a class, or `\\b` in a regex"))
        }
        Condition::FollowedBy { pattern, .. } if !matches!(pattern.outline(), Outline::Regular) => {
            Some(("looks ahead with a pattern that is not regular", "look ahead with a regex"))
        }
        _ => None,
    };
    match rule {
        Rule { here_document: Some(_), .. } => Some(("has `here_document`", USE_A_WORD)),
        Rule { terminator: Some(_), .. } => Some(("has `terminator`", USE_A_WORD)),
        _ if rule.plain.head.is_some() => {
            Some(("has `read_on`, which is a closure", "use a block such as `paired`, or a nom parser with a `path`"))
        }
        _ if rule.refinements.iter().any(|refinement| refinement.needs_value) => {
            Some(("has a kind that depends on a value", "a generated lexer decodes no values; use `refine`"))
        }
        _ => rule.conditions.iter().find_map(of_condition),
    }
}

fn of_pattern(pattern: &Pattern, is_bytes: bool) -> Option<Refusal> {
    let is_name = |name: &str| {
        let name = name.strip_prefix("r#").unwrap_or(name);
        name.starts_with(|c: char| !c.is_numeric()) && name.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    match pattern.outline() {
        Outline::Then(first, next) | Outline::Or(first, next) => {
            of_pattern(first, is_bytes).or_else(|| of_pattern(next, is_bytes))
        }
        Outline::Repeat(inner, ..) | Outline::Guarded { inner, .. } => of_pattern(inner, is_bytes),
        Outline::Parser { is_built_in: true, .. } => Some((
            "calls a parser that is part of nomlex",
            "replace the rule by patterns or by a parser of your own, or run the engine",
        )),
        Outline::Parser { .. } if is_bytes => {
            Some(("calls a parser, which takes text", "replace the rule by patterns, or leave out `bytes`"))
        }
        Outline::Parser { path: None, .. } => Some((
            "calls a parser whose path is not known",
            "give its path from the crate's root: with `.path(..)` on the parser, `path = ..` in the derive, or `--parser NAME=PATH`",
        )),
        Outline::Parser { path: Some(path), .. } if !path.trim_start_matches("::").split("::").all(is_name) => {
            Some(("calls a parser by something that is no path", "a path is names with `::` between them"))
        }
        _ => None,
    }
}
