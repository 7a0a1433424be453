//! Tries every rule at the token, to say why the others lost. Who won is the scanner's word.

use std::cmp::Ordering;

use nomlex_compiler::automaton::questions;
use nomlex_runtime::ids::RuleId;

use super::answer::{Closest, Loss, Rival, Source};
use super::replay::Replay;
use crate::grammar::Condition;
use crate::pattern::Form;
use crate::source::{LineIndex, quote};
use crate::token::{KindId, Token, TokenKind, kind_name};

/// A grammar could have thousands, each with a place to find in its file.
const MOST_RIVALS: usize = 100;

pub(super) fn rivals<'a, K: TokenKind>(replay: &Replay<'a, K>) -> Vec<Rival<'a, K>> {
    let Some(token) = replay.token else { return Vec::new() };
    if matches!(replay.source(), Source::ByteOrderMark | Source::Limit | Source::End) {
        return Vec::new();
    }
    let program = replay.program();
    let text = &replay.job.text[replay.job.floor..];
    let start = token.range().start - replay.job.floor;
    let own_rules = &program.modes[replay.state.mode.index()].rules;
    let others = (0..program.rules.len() as RuleId).filter(|id| !own_rules.contains(id));
    let rivals = own_rules.iter().copied().chain(others).filter_map(|id| {
        let end = program.functions[id as usize].pattern.scan_window(replay.window(), start).found?.end;
        if end == start {
            return None;
        }
        let loss = match failed_condition(replay, id, start, end) {
            // A rule of another mode would not have matched there either.
            Some(_) if !own_rules.contains(&id) => return None,
            Some(condition) => Loss::Condition(condition),
            None if !own_rules.contains(&id) => other_modes(replay, id),
            None => loss_in_contest(replay, &token, id, end - start)?,
        };
        Some(Rival { rule: replay.place_of(id), text: &text[start..end], loss })
    });
    rivals.take(MOST_RIVALS).collect()
}

fn other_modes<K: TokenKind>(replay: &Replay<K>, id: RuleId) -> Loss {
    let program = replay.program();
    let modes = program.modes.iter().zip(&program.spec.modes).filter(|(mode, _)| mode.rules.contains(&id));
    Loss::OtherMode(modes.map(|(_, spec)| spec.name.clone()).collect())
}

/// Why the match of the rule `id`, which has `length` bytes, is not `token`. `None` if it is.
fn loss_in_contest<K: TokenKind>(replay: &Replay<K>, token: &Token<K>, id: RuleId, length: usize) -> Option<Loss> {
    let winner = match replay.winner() {
        Some(winner) if replay.source() == Source::Rule => winner,
        _ => return Some(Loss::Overruled),
    };
    let program = replay.program();
    let mode = &program.modes[replay.state.mode.index()];
    let rule = &program.rules[id as usize];
    let is_later = mode.rank(winner) < mode.rank(id);
    Some(match length.cmp(&token.text().len()) {
        Ordering::Equal if winner == id => {
            let is_renamed = token.error().is_none() && token.info().kind != program.tags[rule.tag].kind;
            return if is_renamed { Some(Loss::Keyword) } else { None };
        }
        _ if is_later && program.rules[winner as usize].is_preferred && !rule.is_preferred => Loss::NotPreferred,
        _ if is_later && (mode.first_wins || rule.is_preferred) => Loss::Later,
        Ordering::Less if winner != id => Loss::Shorter,
        Ordering::Equal if is_later => Loss::Later,
        _ => Loss::Overruled,
    })
}

/// The first condition of the rule `id` that does not hold. `start` and `end` count from after a byte-order mark.
fn failed_condition<K: TokenKind>(replay: &Replay<K>, id: RuleId, start: usize, end: usize) -> Option<String> {
    let job = &replay.job;
    let rule = &job.program.rules[id as usize];
    let functions = &job.program.functions[id as usize];
    for (condition, question) in functions.after.iter().zip(&rule.questions) {
        if !job.program.classes.allows(replay.state.previous, std::slice::from_ref(question)) {
            return Some(written(replay, condition));
        }
    }
    if let Some(condition) = functions.before.iter().find(|condition| !job.holds_at(condition, job.floor + start)) {
        return Some(written(replay, condition));
    }
    for (ahead, pattern) in rule.look_aheads.iter().zip(&functions.look_aheads) {
        if pattern.scan_window(replay.window(), end).found.is_some() != ahead.wanted {
            return Some(key(ahead.wanted, "followed_by"));
        }
    }
    None
}

/// A condition as a grammar file has it.
fn written<K: TokenKind>(replay: &Replay<K>, condition: &Condition<KindId>) -> String {
    let listed = |key: String, items: Vec<String>| format!("{key} = [{}]", items.join(", "));
    let name = |&kind: &KindId| {
        let meaning = replay.meanings.iter().find(|meaning| meaning.info.kind == kind);
        meaning.map(|meaning| quote(&kind_name(meaning.kind)))
    };
    match condition {
        Condition::AfterKind { kinds, wanted } => {
            listed(key(*wanted, "after"), kinds.iter().filter_map(name).collect())
        }
        Condition::AfterText { texts, wanted } => {
            listed(key(*wanted, "after_text"), texts.iter().map(|text| quote(text)).collect())
        }
        Condition::FollowedBy { wanted, .. } => key(*wanted, "followed_by"),
        Condition::LineStart => "line_start".to_owned(),
        Condition::StartsWhere(_) => "starts_where".to_owned(),
    }
}

fn key(wanted: bool, key: &str) -> String {
    if wanted { key.to_owned() } else { format!("not_{key}") }
}

/// The rule that has got furthest into a token with an error.
pub(super) fn closest<K: TokenKind>(replay: &Replay<K>, lines: &LineIndex) -> Option<Closest<K>> {
    let token = replay.token?;
    if token.error().is_none() || !matches!(replay.source(), Source::Rule | Source::Unmatched) {
        return None;
    }
    let job = &replay.job;
    let program = replay.program();
    let start = token.range().start;
    let onward = token.onward();
    let mut ids: Vec<RuleId> = program.modes[replay.state.mode.index()].rules.clone();
    ids.retain(|&id| program.tags[program.rules[id as usize].tag].error.is_none());
    let forms: Vec<&Form> = ids.iter().map(|&id| program.rules[id as usize].pattern.form()).collect();
    let reaches = questions::reaches(&forms, onward, job.char_before(start));

    let mut best: Option<(RuleId, usize)> = None;
    for ((id, form), mut reach) in ids.into_iter().zip(forms).zip(reaches) {
        let pattern = &program.functions[id as usize].pattern;
        let found = pattern.scan_window(replay.window(), start - job.floor).found;
        if replay.winner() == Some(id) && found.is_some_and(|found| found.error.is_none()) {
            // The match is good, and the error is that of a push or a pop.
            return None;
        }
        if !form.is_regular() {
            let by_nom = pattern.cause(onward, 0).and_then(|cause| cause.at);
            reach = reach.max(by_nom.or(found.map(|found| job.floor + found.end - start)).unwrap_or(0));
        }
        if reach > best.map_or(0, |(_, furthest)| furthest) {
            best = Some((id, reach));
        }
    }
    best.map(|(id, reach)| Closest {
        rule: replay.place_of(id),
        offset: start + reach,
        position: lines.position(start + reach),
        found: onward.get(reach..).and_then(|rest| rest.chars().next()),
    })
}
