use super::{Condition, Grammar, MOST_MISTAKES, Mode, Rule};
use crate::pattern::{Form, Pattern};
use crate::source::{Diagnostic, Origin, nearest};
use crate::token::{TokenKind, kind_name};

/// Each rule takes a few of the 65,535 tags.
pub(crate) const MOST_RULES: usize = 10_000;

/// A pass has a table over all tags, and goes over all tokens.
const NODES_PER_PASS: usize = 10_000;

impl<K: TokenKind> Grammar<K> {
    /// Everything that keeps the grammar from being built.
    pub(crate) fn mistakes(&self) -> Vec<Diagnostic> {
        let mut mistakes = self.plain.mistakes.clone();
        let modes = self.mode_names();
        if self.rules.len().max(modes.len()) > MOST_RULES {
            mistakes.push(Origin::report(
                self.plain.origin.as_ref(),
                format!("a grammar can have at most {MOST_RULES} rules and as many modes"),
            ));
            return mistakes;
        }
        let of_rules =
            self.rules.iter().flat_map(|rule| self.pattern_mistake(rule).into_iter().chain(mode_mistake(rule, &modes)));
        mistakes.extend(of_rules.take(MOST_MISTAKES));
        mistakes.extend(self.modes.iter().flat_map(|mode| inheritance_mistake(mode, &modes)).take(MOST_MISTAKES));
        let limits = self.plain.limits.unwrap_or_default();
        if mistakes.is_empty() && self.is_larger_than(limits.grammar_size) {
            let report = Origin::report(self.plain.origin.as_ref(), limits.grammar_too_large());
            mistakes.push(report.with_help("use fewer or smaller rules, or raise the limit"));
        }
        mistakes
    }

    /// Counts each pattern and keyword once, and each place where a mode starts one.
    fn is_larger_than(&self, limit: usize) -> bool {
        let of_rules = self.rules.iter().flat_map(|rule| {
            let ahead = rule.conditions.iter().filter_map(|condition| match condition {
                Condition::FollowedBy { pattern, .. } => Some(pattern),
                _ => None,
            });
            let refinements = rule.refinements.iter().map(|refinement| &refinement.pattern);
            let patterns = ahead.chain(refinements).chain([&rule.plain.pattern]);
            let words = rule.keywords.iter().map(|keyword| keyword.word.len() + 1);
            patterns.map(|pattern| pattern.form().map_or(0, Form::size)).chain(words)
        });
        let starts = |&rule: &usize| 1 + self.rules[rule].keywords.len() + self.rules[rule].refinements.len();
        let of_modes = self.rules_by_mode().map(|rules| rules.iter().map(starts).sum());
        let mut sizes = of_rules.chain(of_modes).chain([self.passes.len() * NODES_PER_PASS]);
        sizes.try_fold(limit, usize::checked_sub).is_none()
    }

    fn pattern_mistake(&self, rule: &Rule<K>) -> Option<Diagnostic> {
        let limit = self.plain.limits.unwrap_or_default().regex_size;
        let usable = |pattern| match Pattern::form(pattern) {
            Err(mistake) => Err(rule.report(&format!("cannot be used: {mistake}"))),
            Ok(form) if form.size() > limit => Err(rule
                .report(&format!("is past the limit `regex_size` of {limit}"))
                .with_help("use smaller counts in `{}`, or raise the limit")),
            Ok(form) => Ok::<&Form, Diagnostic>(form),
        };
        let check = || {
            let form = usable(&rule.plain.pattern)?;
            if form.can_be_empty() {
                return Err(rule
                    .report("can match empty text")
                    .with_help("a token needs at least one character, as `+` requires and `*` and `?` do not"));
            }
            if !form.can_match() {
                return Err(rule.report("can match no text at all"));
            }
            let groups = rule.plain.pattern.written().map_or(0, |_| form.prefix().properties().explicit_captures_len());
            if let Some(group) = rule.plain.capture.filter(|&group| group as usize > groups) {
                return Err(rule
                    .report(&format!("captures the group {group}, which its pattern does not have"))
                    .with_help("a group needs a `regex` with no `suffix` or `before`; 0 is the whole token"));
            }
            for condition in &rule.conditions {
                if let Condition::FollowedBy { pattern, .. } = condition {
                    usable(pattern)?;
                }
            }
            for refinement in &rule.refinements {
                if !usable(&refinement.pattern)?.is_regular() {
                    return Err(rule.report("is refined by a pattern that is not regular"));
                }
            }
            Ok(())
        };
        check().err()
    }
}

fn mode_mistake<K: TokenKind>(rule: &Rule<K>, modes: &[&str]) -> Option<Diagnostic> {
    if rule.plain.modes.is_empty() {
        return Some(rule.report("is in no mode"));
    }
    let mode = rule.plain.action.as_ref()?.entered().find(|mode| !modes.contains(&mode.as_str()))?;
    let message = format!("rule `{}` enters the mode `{mode}`, which has no rules", kind_name(rule.kind));
    Some(Origin::report(rule.plain.action_origin.as_ref(), message).with_help(mode_help(mode, modes)))
}

fn inheritance_mistake<K>(mode: &Mode<K>, modes: &[&str]) -> Option<Diagnostic> {
    let missing = mode.inherits.iter().find(|name| !modes.contains(&name.as_str()))?;
    let message = format!("mode `{}` inherits the mode `{missing}`, which has no rules", mode.name);
    Some(Origin::report(mode.origin.as_ref(), message).with_help(mode_help(missing, modes)))
}

fn mode_help(missing: &str, modes: &[&str]) -> String {
    nearest(missing, modes.iter().copied())
        .map_or_else(|| format!("put a rule in the mode `{missing}`"), |near| format!("did you mean `{near}`?"))
}
