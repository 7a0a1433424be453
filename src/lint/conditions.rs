//! Conditions that can make no difference, or never hold.

use std::collections::BTreeMap;

use crate::grammar::{Condition, Grammar, Rule};
use crate::source::{Diagnostic, Origin, nearest};
use crate::token::{TokenKind, kind_name};
use nomlex_compiler::automaton::questions::can_follow;

/// Each kind that a condition could see, by name, and whether any token of it is no trivia.
pub(super) struct GivenKinds(BTreeMap<String, bool>);

impl GivenKinds {
    pub fn of<K: TokenKind>(grammar: &Grammar<K>) -> Self {
        let mut kinds: BTreeMap<String, bool> = BTreeMap::new();
        let mut give = |kind: K, is_trivia: bool| {
            *kinds.entry(kind_name(kind).into_owned()).or_default() |= !is_trivia && !grammar.trivia.contains(&kind)
        };
        for rule in &grammar.rules {
            let renamed = rule
                .keywords
                .iter()
                .map(|keyword| keyword.kind)
                .chain(rule.refinements.iter().map(|refinement| refinement.kind));
            for kind in renamed.chain(rule.malformed_kind).chain([rule.kind]) {
                give(rule.counts_as.unwrap_or(kind), rule.plain.trivia && !rule.plain.is_seen);
            }
            let others = rule
                .here_document
                .iter()
                .map(|body| body.kind)
                .chain(rule.terminator.iter().map(|terminator| terminator.kind));
            for kind in others {
                give(kind, false);
            }
        }
        let unmatched = grammar.modes.iter().filter_map(|mode| mode.unmatched).chain(grammar.unmatched);
        for kind in unmatched.chain([grammar.error]) {
            give(kind, false);
        }
        GivenKinds(kinds)
    }

    pub fn unknown_in<K: TokenKind>(&self, rule: &Rule<K>) -> Vec<Diagnostic> {
        let kinds = rule
            .conditions
            .iter()
            .flat_map(|condition| if let Condition::AfterKind { kinds, .. } = condition { &kinds[..] } else { &[] });
        let report = |&kind: &K| {
            let name = kind_name(kind);
            let (fault, help) = match self.0.get(&*name) {
                Some(true) => return None,
                Some(false) => {
                    ("is trivia", "a condition sees the last token that is not trivia; remove the kind".to_owned())
                }
                None => match nearest(&name, self.0.keys().map(String::as_str)) {
                    Some(near) => ("no rule gives", format!("did you mean `{near}`?")),
                    None => ("no rule gives", "remove the kind, or give it a rule".to_owned()),
                },
            };
            let origin = rule.plain.kind_origins.iter().find(|(written, _)| *written == name).map(|(_, origin)| origin);
            let message =
                format!("a condition of rule `{}` names the kind `{name}`, which {fault}", kind_name(rule.kind));
            Some(Origin::report(origin.or(rule.plain.origin.as_ref()), message).with_help(help))
        };
        kinds.filter_map(report).collect()
    }
}

pub(super) fn impossible_look_aheads<K: TokenKind>(rule: &Rule<K>) -> Vec<Diagnostic> {
    let aheads = rule.conditions.iter().filter_map(|condition| match condition {
        Condition::FollowedBy { pattern, wanted } => Some((pattern.form(), *wanted)),
        _ => None,
    });
    let report = |(index, (ahead, wanted)): (usize, (Result<_, String>, bool))| {
        let token = rule.plain.pattern.form().ok()?;
        let ahead: &crate::pattern::Form = ahead.ok()?;
        if !token.is_regular() || !ahead.is_regular() || can_follow(token, ahead, wanted) {
            return None;
        }
        let help = match wanted {
            true => {
                "the rule takes all that it can and gives nothing back; `before` is the look-ahead that it gives text back to"
            }
            false => "this matches whatever follows the token; make it need a character that can be absent",
        };
        let message = format!("the look-ahead of rule `{}` can never hold after its match", kind_name(rule.kind));
        Some(
            Origin::report(rule.plain.ahead_origins.get(index).or(rule.plain.origin.as_ref()), message).with_help(help),
        )
    };
    aheads.enumerate().filter_map(report).collect()
}
