//! What can be told about a regex without an automaton.

use std::hash::{Hash, Hasher};

use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Repetition};

/// Whether `hir` matches anything: any text if it `may_consume`, and else the empty one.
pub fn can_match(hir: &Hir, may_consume: bool) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) => may_consume,
        HirKind::Class(class) => may_consume && !class.is_empty(),
        HirKind::Repetition(repetition) => repetition.min == 0 || can_match(&repetition.sub, may_consume),
        HirKind::Capture(capture) => can_match(&capture.sub, may_consume),
        HirKind::Concat(parts) => parts.iter().all(|part| can_match(part, may_consume)),
        HirKind::Alternation(arms) => arms.iter().any(|arm| can_match(arm, may_consume)),
    }
}

/// Whether a match of `hir` could be all of `text`. It errs on the side of yes.
pub fn may_match(hir: &Hir, text: &str) -> bool {
    text.len() >= Offsets::BITS as usize || ends(hir, text, 1) >> text.len() == 1
}

/// A bit for each offset into a short text.
type Offsets = u64;

/// Where in `text` matches of `hir` from `starts` could end, whatever its counts, assertions and preferences say.
fn ends(hir: &Hir, text: &str, starts: Offsets) -> Offsets {
    if starts == 0 {
        return 0;
    }
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => starts,
        HirKind::Literal(literal) => {
            advanced(
                text,
                starts,
                |rest| if rest.as_bytes().starts_with(&literal.0) { Some(literal.0.len()) } else { None },
            )
        }
        HirKind::Class(Class::Bytes(_)) => past_character(text, starts, |c| c.is_ascii()),
        HirKind::Class(Class::Unicode(class)) => past_character(text, starts, |c| contains(class, c)),
        HirKind::Capture(group) => ends(&group.sub, text, starts),
        HirKind::Concat(parts) => {
            let mut offsets = starts;
            for part in parts {
                offsets = ends(part, text, offsets);
                if offsets == 0 {
                    break;
                }
            }
            offsets
        }
        HirKind::Alternation(arms) => arms.iter().fold(0, |all, arm| all | ends(arm, text, starts)),
        HirKind::Repetition(Repetition { min, sub, .. }) => {
            let without = if *min == 0 { starts } else { 0 };
            let once = ends(sub, text, starts);
            if once == 0 {
                return without;
            }
            // Repeats that nest would take exponential time, so a second round is taken to end anywhere further on.
            let from_first_end = Offsets::MAX << once.trailing_zeros();
            let within_text = Offsets::MAX >> (63 - text.len());
            without | (from_first_end & within_text)
        }
    }
}

/// Moves each of `starts` on by the `length` that the rest of `text` has there, if it has one.
fn advanced(text: &str, starts: Offsets, length: impl Fn(&str) -> Option<usize>) -> Offsets {
    let mut ends = 0;
    for (at, _) in text.char_indices() {
        if starts >> at & 1 == 1
            && let Some(length) = length(&text[at..])
        {
            ends |= 1 << (at + length);
        }
    }
    ends
}

fn past_character(text: &str, starts: Offsets, is_member: impl Fn(char) -> bool) -> Offsets {
    advanced(text, starts, |rest| {
        let c = rest.chars().next()?;
        if is_member(c) { Some(c.len_utf8()) } else { None }
    })
}

pub fn contains(class: &ClassUnicode, c: char) -> bool {
    let ranges = class.ranges();
    let index = ranges.partition_point(|range| range.end() < c);
    ranges.get(index).is_some_and(|range| range.start() <= c)
}

/// About how many nodes of an automaton `hir` compiles to.
pub fn size(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Empty | HirKind::Look(_) | HirKind::Class(_) => 1,
        HirKind::Repetition(Repetition { min, max, sub, .. }) => {
            size(sub).saturating_add(1).saturating_mul(max.unwrap_or(*min).max(1) as usize)
        }
        HirKind::Capture(capture) => size(&capture.sub),
        HirKind::Concat(parts) | HirKind::Alternation(parts) => parts.iter().map(size).fold(1, usize::saturating_add),
    }
}

/// The most levels that `hir` nests.
pub fn depth(hir: &Hir) -> usize {
    let mut deepest = 0;
    let mut open: Vec<(&Hir, usize)> = vec![(hir, 1)];
    while let Some((hir, depth)) = open.pop() {
        deepest = deepest.max(depth);
        open.extend(hir.kind().subs().iter().map(|sub| (sub, depth + 1)));
    }
    deepest
}

/// Whether `hir` can take a character that has other cases.
pub fn has_cases(hir: &Hir) -> bool {
    let is_cased = |c: char| c.is_lowercase() || c.is_uppercase();
    match hir.kind() {
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).contains(is_cased),
        HirKind::Class(Class::Unicode(class)) => class.iter().any(|range| (range.start()..=range.end()).any(is_cased)),
        HirKind::Class(Class::Bytes(class)) => {
            class.iter().any(|range| (range.start()..=range.end()).any(|byte| byte.is_ascii_alphabetic()))
        }
        other => other.subs().iter().any(has_cases),
    }
}

/// Feeds `hir` to `hasher`, which `regex-syntax` has no way to do.
pub fn hash(hir: &Hir, hasher: &mut impl Hasher) {
    let mut open: Vec<&Hir> = vec![hir];
    while let Some(hir) = open.pop() {
        std::mem::discriminant(hir.kind()).hash(hasher);
        match hir.kind() {
            HirKind::Literal(literal) => literal.0.hash(hasher),
            HirKind::Class(Class::Unicode(class)) => {
                for range in class.iter() {
                    (range.start(), range.end()).hash(hasher);
                }
            }
            HirKind::Class(Class::Bytes(class)) => {
                for range in class.iter() {
                    (range.start(), range.end()).hash(hasher);
                }
            }
            HirKind::Look(look) => look.as_repr().hash(hasher),
            HirKind::Repetition(repetition) => (repetition.min, repetition.max, repetition.greedy).hash(hasher),
            HirKind::Capture(group) => group.index.hash(hasher),
            HirKind::Empty | HirKind::Concat(_) | HirKind::Alternation(_) => hir.kind().subs().len().hash(hasher),
        }
        open.extend(hir.kind().subs());
    }
}
