//! Alternatives that an earlier one of the same regex hides, wholly or in part, as the first that matches is taken.

use std::ops::Range;

use regex_automata::Span;
use regex_automata::util::captures::Captures;
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{Capture, Hir, HirKind, Look};

use crate::grammar::Rule;
use crate::pattern::{LazyRegex, Written, parse_regex};
use crate::source::{Diagnostic, Origin, quote};
use crate::token::{TokenKind, kind_name};
use nomlex_compiler::automaton::questions::{cut_short, passes_through, winning_arms};

/// Alternatives of one regex that are looked into, as each takes an automaton.
const MOST_SUSPECTS: usize = 24;

const GROUP: &str = "__alternative_";

const CURE: &str =
    "a regex takes the first alternative that matches, so put the longer one first, or give the rule `longest`";

pub(super) fn hidden<K: TokenKind>(rule: &Rule<K>) -> Vec<Diagnostic> {
    let written = rule.plain.pattern.written().filter(|written| written.source.contains('|') && !rule.plain.is_longest);
    let Some((written, (whole, arms))) = written.and_then(|written| Some((written, with_named_arms(written)?))) else {
        return Vec::new();
    };
    let cut = cut_arm(&whole, arms.len());
    let never = never_winning(&whole);
    let report = |arm: usize| {
        let text = &written.source[arms[arm].clone()];
        let kind = kind_name(rule.kind);
        let how =
            if never.contains(&arm) { "can never win: an earlier one always" } else { "is cut short: an earlier one" };
        let shown = cut.as_ref().filter(|cut| cut.arm == arm).map(|cut| cut.shown.clone());
        let shown = shown.or_else(|| Some(cut_through(&whole, arm)?.shown)).unwrap_or_default();
        let origin = rule.plain.origin.as_ref().map(|origin| place(origin, &written.source, arms[arm].clone()));
        Origin::report(origin.as_ref(), format!("the alternative `{text}` of rule `{kind}` {how} matches first{shown}"))
            .with_help(CURE)
    };
    match &cut {
        Some(cut) if never.is_empty() => vec![report(cut.arm)],
        _ => never.iter().copied().map(report).collect(),
    }
}

/// An alternative through which the regex could match all of some text, but does not.
struct Cut {
    arm: usize,
    /// The end of a sentence that gives that text.
    shown: String,
}

/// A lazy repeat is meant to stop early, so a regex with one has no such alternative.
fn cut_arm(whole: &Hir, arms: usize) -> Option<Cut> {
    let text = (!has_lazy_repeat(whole)).then(|| cut_short(whole, whole))??;
    cut_of(whole, whole, &text).or_else(|| (1..arms.min(MOST_SUSPECTS)).find_map(|arm| cut_through(whole, arm)))
}

fn cut_through(whole: &Hir, arm: usize) -> Option<Cut> {
    let wanted = through(whole, arm)?;
    cut_of(whole, &wanted, &cut_short(whole, &wanted)?)
}

/// On a `text` that `wanted` matches and `whole` takes only a part of.
fn cut_of(whole: &Hir, wanted: &Hir, text: &str) -> Option<Cut> {
    let all = Hir::concat(vec![wanted.clone(), Hir::look(Look::End)]);
    let [taken, all] = [whole.clone(), all].map(|hir| LazyRegex::with_groups(vec![hir]).captures(text, 0));
    let taken = taken?;
    let all = all?;
    let arms_of = |groups: &Captures| -> Vec<(usize, Span)> {
        let names = groups.group_info().all_names().filter_map(|(.., name)| name);
        names.filter_map(|name| arm_named(name).zip(groups.get_group_by_name(name))).collect()
    };
    // An earlier arm has taken less at the same place. A later one that would read the same text otherwise is no loss.
    let earlier = arms_of(&taken);
    let later = arms_of(&all);
    let is_lost = |&(arm, lost): &(usize, Span)| {
        earlier.iter().all(|&(other, own)| (other, own.start) != (arm, lost.start))
            && earlier.iter().any(|&(other, own)| other < arm && own.start == lost.start && own.end < lost.end)
    };
    let (arm, _) = later.into_iter().find(is_lost)?;
    let part = &text[..taken.get_match()?.end()];
    (part != text).then(|| Cut { arm, shown: format!(", so of {} it takes {}", quote(text), quote(part)) })
}

/// `hir` without the alternatives beside `arm`, if that is in it.
fn through(hir: &Hir, arm: usize) -> Option<Hir> {
    let subs = hir.kind().subs();
    let inner = || subs.iter().enumerate().find_map(|(index, sub)| Some((index, through(sub, arm)?)));
    match hir.kind() {
        HirKind::Capture(group) if group.name.as_deref().and_then(arm_named) == Some(arm) => Some(hir.clone()),
        HirKind::Concat(_) => inner().map(|(at, sub)| Hir::concat([&subs[..at], &[sub], &subs[at + 1..]].concat())),
        HirKind::Repetition(many) => inner().map(|(_, sub)| Hir::repetition(many.with(sub))),
        _ => inner().map(|(_, sub)| sub),
    }
}

fn has_lazy_repeat(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(many) if !many.greedy) || hir.kind().subs().iter().any(has_lazy_repeat)
}

fn arm_named(name: &str) -> Option<usize> {
    name.strip_prefix(GROUP)?.parse().ok()
}

/// An alternative is hidden if it loses among its own, and what follows them in the regex does not save it.
fn never_winning(whole: &Hir) -> Vec<usize> {
    let mut suspects = Vec::new();
    collect_suspects(whole, &mut suspects);
    let hidden = suspects.into_iter().take(MOST_SUSPECTS).filter(|group| !passes_through(whole, group.index));
    hidden.filter_map(|group| arm_named(group.name.as_ref()?)).collect()
}

/// The regex, and where each of its alternatives is written.
fn with_named_arms(Written { source, ignore_case }: &Written) -> Option<(Hir, Vec<Range<usize>>)> {
    let mut arms = Vec::new();
    collect_arms(&ast::parse::Parser::new().parse(source).ok()?, &mut arms);
    // Each becomes a named group, which keeps it whole and lets it be found again.
    let openers = arms.iter().enumerate().map(|(index, arm)| (arm.start, format!("(?<{GROUP}{index}>")));
    let mut marks: Vec<(usize, String)> = openers.chain(arms.iter().map(|arm| (arm.end, ")".to_owned()))).collect();
    marks.sort_by_key(|mark| mark.0);
    let mut marked = String::new();
    let mut copied = 0;
    for (at, mark) in marks.iter() {
        marked.push_str(&source[copied..*at]);
        marked.push_str(mark);
        copied = *at;
    }
    Some((parse_regex(&(marked + &source[copied..]), *ignore_case).ok()?, arms))
}

fn collect_arms(ast: &Ast, arms: &mut Vec<Range<usize>>) {
    match ast {
        Ast::Alternation(alternation) => {
            arms.extend(alternation.asts.iter().map(|arm| arm.span().start.offset..arm.span().end.offset));
            for arm in &alternation.asts {
                collect_arms(arm, arms);
            }
        }
        Ast::Concat(concat) => {
            for part in &concat.asts {
                collect_arms(part, arms);
            }
        }
        Ast::Group(group) => collect_arms(&group.ast, arms),
        Ast::Repetition(repetition) => collect_arms(&repetition.ast, arms),
        _ => {}
    }
}

fn collect_suspects<'h>(hir: &'h Hir, suspects: &mut Vec<&'h Capture>) {
    let wins = if let HirKind::Alternation(arms) = hir.kind() { winning_arms(arms) } else { Vec::new() };
    for (index, sub) in hir.kind().subs().iter().enumerate() {
        match sub.kind() {
            HirKind::Capture(group) if wins.get(index) == Some(&false) => suspects.push(group),
            _ => collect_suspects(sub, suspects),
        }
    }
}

/// The alternative in the file, or the whole regex if fragments or TOML's escapes are in the way.
fn place(Origin { file, range }: &Origin, source: &str, arm: Range<usize>) -> Origin {
    let start = file.text.get(range.clone()).and_then(|written| written.find(source)).map(|at| range.start + at);
    Origin { file: file.clone(), range: start.map_or(range.clone(), |start| start + arm.start..start + arm.end) }
}
