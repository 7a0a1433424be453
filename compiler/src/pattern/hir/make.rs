//! Makes regexes, and regexes of regexes.

use regex_syntax::hir::{Capture, Class, ClassUnicode, ClassUnicodeRange, Dot, Hir, HirKind, Repetition};

/// An alternation that keeps its arms' order of preference exactly.
///
/// `Hir::alternation` lifts out a common prefix, which turns `a+b|a+c` into `a+(?:b|c)`, and
/// that can prefer another match. A group around an arm that may repeat stops it.
pub fn either(arms: Vec<Hir>) -> Hir {
    if arms.len() < 2 {
        return Hir::alternation(arms);
    }
    let shielded = |arm: Hir| {
        let has_one_length = arm.properties().minimum_len() == arm.properties().maximum_len();
        if has_one_length || !matches!(arm.kind(), HirKind::Concat(_)) { arm } else { group(2, arm) }
    };
    Hir::alternation(arms.into_iter().map(shielded).collect())
}

/// The arms of an alternation, so that a long chain of `or` stays flat.
pub fn arms(hir: &Hir) -> &[Hir] {
    match hir.kind() {
        HirKind::Alternation(arms) => arms,
        _ => std::slice::from_ref(hir),
    }
}

pub fn group(index: u32, sub: Hir) -> Hir {
    Hir::capture(Capture { index, name: None, sub: Box::new(sub) })
}

/// The same regex in which no group has a number that could be asked for.
pub fn ungrouped(hir: &Hir) -> Hir {
    match hir.kind() {
        HirKind::Capture(group) => ungrouped(&group.sub),
        HirKind::Repetition(repetition) => Hir::repetition(repetition.with(ungrouped(&repetition.sub))),
        HirKind::Concat(parts) => Hir::concat(parts.iter().map(ungrouped).collect()),
        HirKind::Alternation(arms) => either(arms.iter().map(ungrouped).collect()),
        _ => hir.clone(),
    }
}

/// `class` with the other cases of its members. A class that is written with `^` loses the cases of what it leaves out.
pub fn class_in_any_case(mut class: ClassUnicode) -> ClassUnicode {
    let is_negated = class.ranges().last().is_some_and(|range| range.end() == char::MAX);
    if is_negated {
        class.negate();
    }
    class.case_fold_simple();
    if is_negated {
        class.negate();
    }
    class
}

/// What `(?i)` would have made of `hir`.
pub fn in_any_case(hir: &Hir) -> Hir {
    let folded = |class: ClassUnicode| Hir::class(Class::Unicode(class_in_any_case(class)));
    match hir.kind() {
        HirKind::Literal(literal) => {
            Hir::concat(String::from_utf8_lossy(&literal.0).chars().map(|c| folded(char_class([c]))).collect())
        }
        HirKind::Class(Class::Unicode(class)) => folded(class.clone()),
        HirKind::Class(Class::Bytes(class)) => class.to_unicode_class().map_or_else(|| hir.clone(), folded),
        HirKind::Capture(group) => Hir::capture(Capture { sub: Box::new(in_any_case(&group.sub)), ..group.clone() }),
        HirKind::Repetition(repetition) => Hir::repetition(repetition.with(in_any_case(&repetition.sub))),
        HirKind::Concat(parts) => Hir::concat(parts.iter().map(in_any_case).collect()),
        HirKind::Alternation(arms) => Hir::alternation(arms.iter().map(in_any_case).collect()),
        HirKind::Empty | HirKind::Look(_) => hir.clone(),
    }
}

pub fn text(text: &str) -> Hir {
    Hir::literal(text.as_bytes())
}

pub fn any_char() -> Hir {
    Hir::dot(Dot::AnyChar)
}

pub fn char_class(chars: impl IntoIterator<Item = char>) -> ClassUnicode {
    ClassUnicode::new(chars.into_iter().map(|c| ClassUnicodeRange::new(c, c)))
}

pub fn one_of(chars: impl IntoIterator<Item = char>) -> Hir {
    Hir::class(Class::Unicode(char_class(chars)))
}

pub fn none_of(chars: impl IntoIterator<Item = char>) -> Hir {
    let mut class = char_class(chars);
    class.negate();
    Hir::class(Class::Unicode(class))
}

pub fn repeat(sub: Hir, min: u32, max: Option<u32>) -> Hir {
    Hir::repetition(Repetition { min, max, greedy: true, sub: Box::new(sub) })
}

pub fn optional(sub: Hir) -> Hir {
    repeat(sub, 0, Some(1))
}

/// `sub` as few times as will do.
pub fn fewest(sub: Hir) -> Hir {
    Hir::repetition(Repetition { min: 0, max: None, greedy: false, sub: Box::new(sub) })
}
