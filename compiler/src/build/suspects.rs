//! Keeps large `invalid` patterns out of the automaton.
//!
//! A refinement runs beside its rule, so their states multiply. Invalid tokens are rare, so for a large pattern the
//! automaton follows only how a match begins, and a token that begins so is tested by itself. For `.*\\x[0-9a-f]{9}.*`
//! the suspects are `.*\\x.*`.

use regex_syntax::hir::{Class, Dot, Hir, HirKind, Repetition};

/// Characters and classes from which a pattern is large.
const LARGE: usize = 32;

/// How many of the characters that a match must have are followed.
const FOLLOWED: usize = 3;

/// A small pattern that matches all that `hir` does, unless `hir` is small itself.
pub(super) fn of(hir: &Hir) -> Option<Hir> {
    if size(hir) < LARGE {
        return None;
    }
    Some(Hir::concat(vec![beginning(hir, FOLLOWED), anything()]))
}

pub(super) fn anything() -> Hir {
    Hir::repetition(Repetition { min: 0, max: None, greedy: true, sub: Box::new(Hir::dot(Dot::AnyChar)) })
}

fn size(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Repetition(many) => size(&many.sub).saturating_mul(many.max.unwrap_or(many.min).max(1) as usize),
        kind => kind.subs().iter().map(size).fold(0, usize::saturating_add).max(1),
    }
}

/// Whether `hir` repeats something like `.` or `[^a]` without end.
fn is_stretch(hir: &Hir) -> bool {
    fn takes_most(hir: &Hir) -> bool {
        match hir.kind() {
            HirKind::Class(Class::Unicode(class)) => {
                class.ranges().last().is_some_and(|range| range.end() == char::MAX)
            }
            kind => kind.subs().iter().any(takes_most),
        }
    }
    matches!(hir.kind(), HirKind::Repetition(Repetition { max: None, sub, .. }) if takes_most(sub))
}

/// What each match of `hir` begins with, for about `length` bytes besides what is optional.
fn beginning(hir: &Hir, length: usize) -> Hir {
    let least = |hir: &Hir| hir.properties().minimum_len().unwrap_or(0);
    match hir.kind() {
        _ if length == 0 => Hir::empty(),
        HirKind::Literal(literal) => {
            Hir::literal(String::from_utf8_lossy(&literal.0).chars().take(length).collect::<String>().into_bytes())
        }
        HirKind::Capture(group) => beginning(&group.sub, length),
        HirKind::Alternation(arms) => Hir::alternation(arms.iter().map(|arm| beginning(arm, length)).collect()),
        HirKind::Repetition(many) if many.min > 0 => beginning(&many.sub, length),
        HirKind::Repetition(_) => Hir::empty(),
        HirKind::Concat(items) => {
            let mut kept: Vec<Hir> = Vec::new();
            let mut left = length;
            for (index, item) in items.iter().enumerate() {
                // What stands before a stretch of any text would be remembered all through it.
                if is_stretch(item) && index + 1 < items.len() {
                    kept = vec![anything()];
                    left = length - 1;
                    continue;
                }
                if least(item) >= left || size(item) >= LARGE || index + 1 == items.len() {
                    kept.push(beginning(item, left));
                    break;
                }
                kept.push(item.clone());
                left -= least(item);
            }
            Hir::concat(kept)
        }
        HirKind::Empty | HirKind::Class(_) | HirKind::Look(_) => hir.clone(),
    }
}
