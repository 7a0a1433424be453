//! Tries every rule at the token, to say why the others lost. Who won is the scanner's word.

use super::answer::{Closest, Loss, Rival, Source};
use super::replay::Replay;
use crate::grammar::Condition;
use crate::lexer::{CompiledRule, questions};
use crate::source::{LineIndex, quote};
use crate::token::{KindId, TokenKind, kind_name};

/// A grammar could have thousands, each with a place to find in its file.
const MOST_RIVALS: usize = 100;

pub(super) fn rivals<'a, K: TokenKind>(replay: &Replay<'a, K>) -> Vec<Rival<'a, K>> {
    let (job, program, source) = (&replay.job, replay.program(), replay.source());
    let is_contested = !matches!(source, Source::ByteOrderMark | Source::Limit | Source::End);
    let Some(token) = replay.token.filter(|_| is_contested) else { return Vec::new() };
    let (text, start) = (&job.text[job.floor..], token.range().start - job.floor);
    let mode = &program.modes[replay.state.mode.index()];
    let winner = replay.winner().filter(|_| source == Source::Rule);

    let loss = |index: u32, rule: &CompiledRule, end: usize| {
        if !mode.rules.contains(&index) {
            let modes = program.modes.iter().filter(|mode| mode.rules.contains(&index));
            return Some(Loss::OtherMode(modes.map(|mode| mode.name.clone()).collect()));
        }
        if let Some(condition) = failed_condition(replay, rule, start, end) {
            return Some(Loss::Condition(condition));
        }
        let Some(winner) = winner else { return Some(Loss::Overruled) };
        let (length, is_earlier) = (token.text().len(), mode.rank(winner) < mode.rank(index));
        Some(match (end - start).cmp(&length) {
            std::cmp::Ordering::Equal if winner == index => {
                let is_renamed = token.error().is_none() && token.info().kind != program.tags[rule.tag].kind;
                is_renamed.then_some(Loss::Keyword)?
            }
            _ if is_earlier && program.rules[winner as usize].is_preferred && !rule.is_preferred => Loss::NotPreferred,
            _ if is_earlier && (mode.first_wins || rule.is_preferred) => Loss::Later,
            std::cmp::Ordering::Less if winner != index => Loss::Shorter,
            std::cmp::Ordering::Equal if is_earlier => Loss::Later,
            _ => Loss::Overruled,
        })
    };
    let others = (0..program.rules.len() as u32).filter(|index| !mode.rules.contains(index));
    let rivals = mode.rules.iter().copied().chain(others).filter_map(|index| {
        let rule = &program.rules[index as usize];
        let end = rule.pattern.scan_window(replay.window(), start).found.filter(|found| found.end > start)?.end;
        let loss = loss(index, rule, end)?;
        // A rule of another mode would not have matched there either.
        let is_idle = matches!(loss, Loss::OtherMode(_)) && failed_condition(replay, rule, start, end).is_some();
        (!is_idle).then(|| Rival { rule: replay.place_of(index), text: &text[start..end], loss })
    });
    rivals.take(MOST_RIVALS).collect()
}

/// `start` and `end` count from after a byte-order mark.
fn failed_condition<K: TokenKind>(replay: &Replay<K>, rule: &CompiledRule, start: usize, end: usize) -> Option<String> {
    let job = &replay.job;
    let key = |wanted: bool, key: &str| if wanted { key.to_owned() } else { format!("not_{key}") };
    let listed = |key: String, items: Vec<String>| format!("{key} = [{}]", items.join(", "));
    let name = |&kind: &KindId| {
        let meaning = replay.meanings.iter().find(|meaning| meaning.info.kind == kind);
        meaning.map(|meaning| quote(&kind_name(meaning.kind)))
    };
    let is_met = |question| job.program.classes.allows(replay.state.previous, std::slice::from_ref(question));
    let after =
        rule.after.iter().zip(&rule.questions).find(|(_, question)| !is_met(*question)).map(|(condition, _)| condition);
    let behind = after.or_else(|| rule.before.iter().find(|condition| !job.holds_at(condition, job.floor + start)));
    let behind = behind.map(|behind| match behind {
        Condition::AfterKind { kinds, wanted } => {
            listed(key(*wanted, "after"), kinds.iter().filter_map(name).collect())
        }
        Condition::AfterText { texts, wanted } => {
            listed(key(*wanted, "after_text"), texts.iter().map(|text| quote(text)).collect())
        }
        Condition::LineStart => "line_start".to_owned(),
        Condition::StartsWhere(_) | Condition::FollowedBy { .. } => "starts_where".to_owned(),
    });
    let mut ahead = rule
        .ahead
        .iter()
        .filter(|ahead| ahead.pattern.scan_window(replay.window(), end).found.is_some() != ahead.wanted);
    behind.or_else(|| ahead.next().map(|ahead| key(ahead.wanted, "followed_by")))
}

pub(super) fn closest<K: TokenKind>(replay: &Replay<K>, lines: &LineIndex) -> Option<Closest<K>> {
    let (job, program) = (&replay.job, replay.program());
    let token = replay.token.filter(|token| token.error().is_some())?;
    matches!(replay.source(), Source::Rule | Source::Unmatched).then_some(())?;
    let (start, onward) = (token.range().start, token.onward());
    let rules =
        program.modes[replay.state.mode.index()].rules.iter().map(|&index| (index, &program.rules[index as usize]));
    let rules = rules.filter(|(_, rule)| program.tags[rule.tag].error.is_none());
    let (rules, forms): (Vec<_>, Vec<_>) =
        rules.filter_map(|(index, rule)| Some(((index, rule), rule.pattern.form().ok()?))).unzip();
    let reaches = questions::reaches(&forms, onward, job.char_before(start));

    let mut best: Option<(u32, usize)> = None;
    for (((index, rule), form), mut reach) in rules.into_iter().zip(forms).zip(reaches) {
        let found = rule.pattern.scan_window(replay.window(), start - job.floor).found;
        if replay.winner() == Some(index) && found.is_some_and(|found| found.error.is_none()) {
            // The match is good, and the error is that of a push or a pop.
            return None;
        }
        if !form.is_regular() {
            let by_nom = rule.pattern.cause(onward, 0).and_then(|cause| cause.at);
            reach = by_nom.or(found.map(|found| job.floor + found.end - start)).map_or(reach, |far| far.max(reach));
        }
        best = best.filter(|best| best.1 >= reach).or((reach > 0).then_some((index, reach)));
    }
    best.map(|(index, reach)| Closest {
        rule: replay.place_of(index),
        offset: start + reach,
        position: lines.position(start + reach),
        found: onward.get(reach..).and_then(|rest| rest.chars().next()),
    })
}
