//! Settings of a rule that make no difference.

use crate::grammar::{Condition, Grammar, Matching, Rule};
use crate::source::{Diagnostic, quote};
use crate::token::{TokenKind, kind_name};
use nomlex_compiler::automaton::questions::can_follow;

pub(super) fn settings<K: TokenKind>(grammar: &Grammar<K>, rule: &Rule<K>) -> Vec<Diagnostic> {
    let plain = &rule.plain;
    let is_trivia = |rule: &Rule<K>| {
        !rule.plain.is_seen && (rule.plain.trivia || (rule.keywords.is_empty() && grammar.trivia.contains(&rule.kind)))
    };
    let mut conditions = grammar.rules.iter().flat_map(|rule| &rule.conditions);
    let takes_a_word = rule.here_document.is_some() || rule.terminator.is_some();
    let needs_word = |rule: &Rule<K>| rule.plain.pattern.form().is_ok_and(|form| form.needs_word);
    let faults = [
        (
            rule.malformed_kind.is_some() && plain.pattern.form().is_ok_and(|form| form.errors().next().is_none()),
            "`malformed_kind`, but its pattern has no malformed tokens",
        ),
        (plain.is_longest && plain.pattern.longest().is_none(), "`longest`, but its pattern is no plain regex"),
        (
            plain.priority != 0
                && (plain.is_preferred
                    || plain.modes.iter().all(|mode| grammar.settings_of(mode).matching == Some(Matching::First))),
            "a `priority`, but meets no tie, as the first match wins",
        ),
        (
            plain.capture.is_some() && !grammar.rules.iter().any(needs_word),
            "`capture`, but no rule has `word` or `until_word`",
        ),
        (
            needs_word(rule) && grammar.rules.iter().all(|rule| rule.plain.capture.is_none()),
            "a word to match, but no rule has `capture`",
        ),
        (plain.inherits_keywords, "`inherit_keywords`, but no inherited rule of its kind has keywords"),
        (
            rule.counts_as.is_some() && is_trivia(rule),
            "`counts_as`, but no condition sees trivia, unless that has `seen_as`",
        ),
        (
            rule.counts_as.is_some() && !conditions.any(|condition| matches!(condition, Condition::AfterKind { .. })),
            "`counts_as`, but no rule has `after` or `not_after`",
        ),
        (
            takes_a_word && plain.error.is_some(),
            "`here_document` or `terminator`, which a token with an `error` does not set",
        ),
        (takes_a_word && plain.capture.is_some(), "`capture`, which `here_document` and `terminator` overrule"),
        (rule.here_document.is_some() && rule.terminator.is_some(), "`terminator`, which `here_document` overrules"),
        (
            rule.conditions.iter().any(|condition| match condition {
                Condition::AfterKind { kinds, .. } => kinds.is_empty(),
                Condition::AfterText { texts, .. } => texts.is_empty(),
                _ => false,
            }),
            "a condition with an empty list",
        ),
    ];
    let mut found: Vec<Diagnostic> =
        faults.into_iter().filter(|fault| fault.0).map(|(_, what)| rule.report(&format!("has {what}"))).collect();
    found.extend(plain.idle.iter().map(|(origin, why)| origin.diagnostic(*why)));
    found.extend(plain.suffix.iter().filter_map(|(pattern, suffix, origin)| {
        let form = pattern.form().ok()?;
        let suffix = suffix.form().ok()?;
        (form.is_regular() && !can_follow(form, suffix, true)).then(|| {
            origin.diagnostic(format!("the suffix of rule `{}` can never follow its match", kind_name(rule.kind)))
        })
    }));
    let texts = rule.conditions.iter().flat_map(|condition| match condition {
        Condition::AfterText { texts, .. } => &texts[..],
        _ => &[],
    });
    // Only a pattern that needs nothing around it can be tried on a text alone.
    let may_match = |other: &Rule<K>, text: &str| {
        let pattern =
            if plain.ignores_case { &other.plain.pattern.clone().ignore_case() } else { &other.plain.pattern };
        let is_local =
            |form: &crate::pattern::Form| form.is_regular() && form.prefix().properties().look_set().is_empty();
        pattern.scan(text, 0).found.is_some_and(|found| found.end == text.len()) || !pattern.form().is_ok_and(is_local)
    };
    let never = texts
        .take(MOST_TEXTS)
        .filter(|text| !grammar.rules.iter().any(|other| !is_trivia(other) && may_match(other, text)));
    found
        .extend(never.map(|text| {
            rule.report(&format!("asks about the text {}, which no token but trivia can be", quote(text)))
        }));
    found
}

/// Texts of one rule that are tried on every other.
const MOST_TEXTS: usize = 64;
