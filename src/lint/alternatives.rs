//! Alternatives that can never win inside one regex, as the first that matches is taken.

use std::ops::Range;

use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{Capture, Hir, HirKind};

use crate::grammar::Rule;
use crate::lexer::questions::{passes_through, winning_arms};
use crate::pattern::{Written, parse_regex};
use crate::source::{Diagnostic, Origin};
use crate::token::{TokenKind, kind_name};

/// Alternatives of one regex that are looked into, as each takes an automaton.
const MOST_SUSPECTS: usize = 24;

const GROUP: &str = "__alternative_";

pub(super) fn hidden<K: TokenKind>(rule: &Rule<K>) -> Vec<Diagnostic> {
    let Some(written) = rule.plain.pattern.written().filter(|written| written.source.contains('|')) else {
        return Vec::new();
    };
    let report = |arm: Range<usize>| {
        let (text, kind) = (&written.source[arm.clone()], kind_name(rule.kind));
        let message =
            format!("the alternative `{text}` of rule `{kind}` can never win: an earlier one always matches first");
        let origin = rule.plain.origin.as_ref().map(|origin| place(origin, &written.source, arm));
        Origin::report(origin.as_ref(), message)
            .with_help("a regex takes the first alternative that matches, so put the longer one first")
    };
    hidden_arms(written).unwrap_or_default().into_iter().map(report).collect()
}

/// An alternative is hidden if it loses among its own, and what follows them in the regex does not save it.
fn hidden_arms(Written { source, ignore_case }: &Written) -> Option<Vec<Range<usize>>> {
    let mut arms = Vec::new();
    collect_arms(&ast::parse::Parser::new().parse(source).ok()?, &mut arms);
    // Each becomes a named group, which keeps it whole and lets it be found again.
    let openers = arms.iter().enumerate().map(|(index, arm)| (arm.start, format!("(?<{GROUP}{index}>")));
    let mut marks: Vec<(usize, String)> = openers.chain(arms.iter().map(|arm| (arm.end, ")".to_owned()))).collect();
    marks.sort_by_key(|mark| mark.0);
    let (mut marked, mut copied) = (String::new(), 0);
    marks.iter().for_each(|(at, mark)| marked.extend([&source[std::mem::replace(&mut copied, *at)..*at], mark]));
    let whole = parse_regex(&(marked + &source[copied..]), *ignore_case).ok()?;

    let mut suspects = Vec::new();
    collect_suspects(&whole, &mut suspects);
    let hidden = suspects.into_iter().take(MOST_SUSPECTS).filter(|group| !passes_through(&whole, group.index));
    hidden.map(|group| arms.get(group.name.as_ref()?.strip_prefix(GROUP)?.parse::<usize>().ok()?).cloned()).collect()
}

fn collect_arms(ast: &Ast, arms: &mut Vec<Range<usize>>) {
    match ast {
        Ast::Alternation(alternation) => {
            arms.extend(alternation.asts.iter().map(|arm| arm.span().start.offset..arm.span().end.offset));
            alternation.asts.iter().for_each(|arm| collect_arms(arm, arms));
        }
        Ast::Concat(concat) => concat.asts.iter().for_each(|part| collect_arms(part, arms)),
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
