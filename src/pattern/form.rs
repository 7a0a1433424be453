//! How a pattern describes itself to the automaton.

use std::sync::Arc;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Dot, Hir, HirKind, Repetition};

use crate::source::depth_of;

/// Regexes in order of preference, as the arms of an alternation are.
#[derive(Clone)]
pub(crate) struct Form {
    pub branches: Vec<Branch>,
    /// The errors that nom can give after a hand-over.
    pub nom_errors: Vec<Arc<str>>,
    /// Whether nom may match empty text after a hand-over. A user's parser is taken not to.
    pub nom_may_be_empty: bool,
    /// Whether a user's parser is among those, of which nobody knows how far it reads.
    pub calls_user: bool,
    /// Whether one of those has no `lookahead`.
    pub lacks_promise: bool,
    /// Whether some part stands for a captured word.
    pub needs_word: bool,
    /// Whether its one regex takes its longest match, and not its preferred one.
    pub is_longest: bool,
    /// Whether a regex that runs after a hand-over may see the character before the token.
    pub nom_looks_behind: bool,
}

#[derive(Clone)]
pub(crate) struct Branch {
    pub hir: Hir,
    pub ending: Ending,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Ending {
    Token,
    /// A token that carries this error.
    Malformed(Arc<str>),
    /// The regex is only a prefix. Where it matches, the pattern's nom parser decides.
    Handover,
}

impl Ending {
    pub fn error(&self) -> Option<&str> {
        if let Ending::Malformed(error) = self { Some(error) } else { None }
    }
}

impl Form {
    pub fn of(branches: impl IntoIterator<Item = (Hir, Ending)>) -> Form {
        let branches = branches.into_iter().map(|(hir, ending)| Branch { hir, ending }).collect();
        Form {
            branches,
            nom_errors: Vec::new(),
            nom_may_be_empty: false,
            calls_user: false,
            lacks_promise: false,
            needs_word: false,
            is_longest: false,
            nom_looks_behind: false,
        }
    }

    pub fn regular(hir: Hir) -> Form {
        Form::of([(hir, Ending::Token)])
    }

    pub fn handover(prefix: Hir, nom_errors: Vec<Arc<str>>) -> Form {
        Form { nom_errors, ..Form::of([(prefix, Ending::Handover)]) }
    }

    pub fn is_regular(&self) -> bool {
        self.branches.iter().all(|branch| branch.ending != Ending::Handover)
    }

    pub fn errors(&self) -> impl Iterator<Item = &Arc<str>> {
        let own = self
            .branches
            .iter()
            .filter_map(|branch| if let Ending::Malformed(error) = &branch.ending { Some(error) } else { None });
        own.chain(&self.nom_errors)
    }

    /// The alternation of the branches that give a well-formed token.
    pub fn well_formed(&self) -> Hir {
        self.union(|ending| *ending == Ending::Token)
    }

    /// A regex that matches wherever the pattern does, though not to the same length.
    pub fn prefix(&self) -> Hir {
        self.union(|_| true)
    }

    fn union(&self, keep: impl Fn(&Ending) -> bool) -> Hir {
        either(self.branches.iter().filter(|branch| keep(&branch.ending)).map(|branch| branch.hir.clone()).collect())
    }

    pub fn can_be_empty(&self) -> bool {
        self.nom_may_be_empty
            || self.branches.iter().any(|branch| branch.ending != Ending::Handover && can_match(&branch.hir, false))
    }

    /// Whether an assertion such as `\b` may see the character before the token.
    pub fn looks_behind(&self) -> bool {
        let at_start = |branch: &Branch| branch.hir.properties().look_set_prefix_any();
        self.nom_looks_behind || self.branches.iter().any(|branch| !at_start(branch).is_empty())
    }

    /// Whether a match could be all of `text`. It errs on the side of yes.
    pub fn may_match(&self, text: &str) -> bool {
        let may_match =
            |branch: &Branch| branch.ending == Ending::Handover || ends(&branch.hir, text, 1) >> text.len() == 1;
        text.len() >= Offsets::BITS as usize || self.branches.iter().any(may_match)
    }

    pub fn can_match(&self) -> bool {
        self.branches.iter().any(|branch| can_match(&branch.hir, true))
    }

    /// How many levels its deepest regex has.
    pub fn depth(&self) -> usize {
        self.branches.iter().map(|branch| depth_of(&branch.hir)).max().unwrap_or(0)
    }

    /// About how many automaton nodes the pattern compiles to.
    pub fn size(&self) -> usize {
        self.branches.iter().map(|branch| size(&branch.hir)).fold(0, usize::saturating_add)
    }
}

fn can_match(hir: &Hir, may_consume: bool) -> bool {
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

/// A bit for each offset into a short text.
type Offsets = u64;

/// Where in `text` matches of `hir` from `starts` could end, whatever its counts, assertions and preferences say.
fn ends(hir: &Hir, text: &str, starts: Offsets) -> Offsets {
    let each = |length: &dyn Fn(&str) -> Option<usize>| {
        let starts = text.char_indices().map(|(at, _)| at).filter(|at| starts >> at & 1 == 1);
        starts.filter_map(|at| Some(at + length(&text[at..])?)).fold(0, |ends, end| ends | 1 << end)
    };
    match hir.kind() {
        _ if starts == 0 => 0,
        HirKind::Empty | HirKind::Look(_) => starts,
        HirKind::Literal(literal) => each(&|rest| rest.as_bytes().starts_with(&literal.0).then_some(literal.0.len())),
        HirKind::Class(Class::Bytes(_)) => each(&|rest| rest.starts_with(|c: char| c.is_ascii()).then_some(1)),
        HirKind::Class(Class::Unicode(class)) => {
            let is_member =
                |&c: &char| class.iter().find(|range| range.end() >= c).is_some_and(|range| range.start() <= c);
            each(&|rest| rest.chars().next().filter(is_member).map(char::len_utf8))
        }
        HirKind::Capture(group) => ends(&group.sub, text, starts),
        HirKind::Concat(parts) => {
            parts.iter().try_fold(starts, |at, part| (at != 0).then(|| ends(part, text, at))).unwrap_or(0)
        }
        HirKind::Alternation(arms) => arms.iter().fold(0, |all, arm| all | ends(arm, text, starts)),
        HirKind::Repetition(Repetition { min, sub, .. }) => {
            let once = ends(sub, text, starts);
            // Repeats that nest would take exponential time, so a second round is taken to end anywhere further on.
            let further =
                if once == 0 { 0 } else { Offsets::MAX << once.trailing_zeros() & Offsets::MAX >> (63 - text.len()) };
            further | if *min == 0 { starts } else { 0 }
        }
    }
}

fn size(hir: &Hir) -> usize {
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

/// An alternation that keeps its arms' order of preference exactly.
///
/// `Hir::alternation` lifts out a common prefix, which turns `a+b|a+c` into `a+(?:b|c)`, and
/// that can prefer another match. A group around an arm that may repeat stops it.
pub(super) fn either(arms: Vec<Hir>) -> Hir {
    if arms.len() < 2 {
        return Hir::alternation(arms);
    }
    let is_fixed = |arm: &Hir| {
        !matches!(arm.kind(), HirKind::Concat(_)) || arm.properties().minimum_len() == arm.properties().maximum_len()
    };
    let group = |arm| Hir::capture(regex_syntax::hir::Capture { index: 2, name: None, sub: Box::new(arm) });
    Hir::alternation(arms.into_iter().map(|arm| if is_fixed(&arm) { arm } else { group(arm) }).collect())
}

/// The same regex in which no group has a number that could be asked for.
pub(super) fn ungrouped(hir: &Hir) -> Hir {
    match hir.kind() {
        HirKind::Capture(group) => ungrouped(&group.sub),
        HirKind::Repetition(repetition) => Hir::repetition(repetition.with(ungrouped(&repetition.sub))),
        HirKind::Concat(parts) => Hir::concat(parts.iter().map(ungrouped).collect()),
        HirKind::Alternation(arms) => either(arms.iter().map(ungrouped).collect()),
        _ => hir.clone(),
    }
}

/// `class` with the other cases of its members. One that is written with `^` loses those of what it leaves out.
pub(super) fn class_in_any_case(mut class: ClassUnicode) -> ClassUnicode {
    let is_negated = class.ranges().last().is_some_and(|range| range.end() == char::MAX);
    let flip = |class: &mut ClassUnicode| is_negated.then(|| class.negate());
    flip(&mut class);
    class.case_fold_simple();
    flip(&mut class);
    class
}

/// Whether `hir` can take a character that has other cases.
pub(super) fn has_cases(hir: &Hir) -> bool {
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

/// What `(?i)` would have made of `hir`.
pub(super) fn in_any_case(hir: &Hir) -> Hir {
    let folded = |class: ClassUnicode| Hir::class(Class::Unicode(class_in_any_case(class)));
    match hir.kind() {
        HirKind::Literal(literal) => {
            Hir::concat(String::from_utf8_lossy(&literal.0).chars().map(|c| folded(char_class([c]))).collect())
        }
        HirKind::Class(Class::Unicode(class)) => folded(class.clone()),
        HirKind::Class(Class::Bytes(class)) => class.to_unicode_class().map_or_else(|| hir.clone(), folded),
        HirKind::Capture(group) => {
            Hir::capture(regex_syntax::hir::Capture { sub: Box::new(in_any_case(&group.sub)), ..group.clone() })
        }
        HirKind::Repetition(repetition) => Hir::repetition(repetition.with(in_any_case(&repetition.sub))),
        HirKind::Concat(parts) => Hir::concat(parts.iter().map(in_any_case).collect()),
        HirKind::Alternation(arms) => Hir::alternation(arms.iter().map(in_any_case).collect()),
        HirKind::Empty | HirKind::Look(_) => hir.clone(),
    }
}

pub(super) fn text(text: &str) -> Hir {
    Hir::literal(text.as_bytes())
}

pub(super) fn any_char() -> Hir {
    Hir::dot(Dot::AnyChar)
}

pub(super) fn char_class(chars: impl IntoIterator<Item = char>) -> ClassUnicode {
    ClassUnicode::new(chars.into_iter().map(|c| ClassUnicodeRange::new(c, c)))
}

pub(super) fn one_of(chars: impl IntoIterator<Item = char>) -> Hir {
    Hir::class(Class::Unicode(char_class(chars)))
}

pub(super) fn none_of(chars: impl IntoIterator<Item = char>) -> Hir {
    let mut class = char_class(chars);
    class.negate();
    Hir::class(Class::Unicode(class))
}

pub(super) fn repeat(sub: Hir, min: u32, max: Option<u32>) -> Hir {
    Hir::repetition(Repetition { min, max, greedy: true, sub: Box::new(sub) })
}

pub(super) fn optional(sub: Hir) -> Hir {
    repeat(sub, 0, Some(1))
}

/// As few as will do.
pub(super) fn fewest(sub: Hir) -> Hir {
    Hir::repetition(Repetition { min: 0, max: None, greedy: false, sub: Box::new(sub) })
}

/// The arms of an alternation, so that a long chain of `or` stays flat.
pub(super) fn arms(hir: &Hir) -> &[Hir] {
    if let HirKind::Alternation(arms) = hir.kind() { arms } else { std::slice::from_ref(hir) }
}
