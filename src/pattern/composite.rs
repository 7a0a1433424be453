//! Patterns that compose as nom parsers do: each part takes its match, and gives nothing back.

use std::sync::Arc;

use regex_syntax::hir::Hir;

use super::{Block, Form, Match, Outline, Pattern, Scan, Window, form};
use crate::token::Cause;

pub(super) enum Composite {
    Then(Pattern, Pattern),
    Or(Pattern, Pattern),
    Repeat(Pattern, u32, Option<u32>),
}

impl Composite {
    pub fn then(first: Pattern, next: Pattern) -> Pattern {
        let depth = first.depth.max(next.depth);
        Pattern::new(Composite::Then(first, next)).around(depth)
    }

    pub fn or(first: Pattern, other: Pattern) -> Pattern {
        let depth = first.depth.max(other.depth);
        Pattern::new(Composite::Or(first, other)).around(depth)
    }

    pub fn repeat(item: Pattern, min: u32, max: Option<u32>) -> Pattern {
        let depth = item.depth;
        Pattern::new(Composite::Repeat(item, min, max)).around(depth)
    }

    pub fn halves_of_sequence(pattern: &Pattern) -> Option<[&Pattern; 2]> {
        if let Composite::Then(first, next) = pattern.block()? { Some([first, next]) } else { None }
    }

    pub fn halves_of_choice(pattern: &Pattern) -> Option<[&Pattern; 2]> {
        if let Composite::Or(first, other) = pattern.block()? { Some([first, other]) } else { None }
    }

    /// The match at `at`, where `scan` gives that of a part.
    fn run<'p>(
        &'p self,
        at: usize,
        mut scan: impl FnMut(&'p Pattern, usize) -> Option<Match<'p>>,
    ) -> Option<Match<'p>> {
        match self {
            Composite::Then(first, next) => scan(first, at)
                .and_then(|found| if found.error.is_some() { Some(found) } else { scan(next, found.end) }),
            Composite::Or(first, other) => scan(first, at).or_else(|| scan(other, at)),
            Composite::Repeat(item, min, max) => {
                let (mut end, mut count) = (at, 0u32);
                loop {
                    match (Some(count) != *max).then(|| scan(item, end)).flatten() {
                        Some(found) if found.error.is_some() => break Some(found),
                        Some(found) if found.end == end => break Some(found),
                        Some(found) => (end, count) = (found.end, count.saturating_add(1)),
                        None => break (count >= *min).then_some(Match { end, error: None }),
                    }
                }
            }
        }
    }
}

impl Block for Composite {
    fn scan(&self, window: Window, at: usize) -> Scan<'_> {
        let mut sum = Scan { horizon: at, ..Scan::NOTHING };
        let found = self.run(at, |part, at| {
            sum =
                sum.then(part.scan_window(Window { allowance: window.allowance.checked_sub(sum.work)?, ..window }, at));
            sum.found
        });
        Scan { found, ..sum }
    }

    fn in_any_case(&self) -> Option<Pattern> {
        match self {
            Composite::Then(first, next) => first.refold_with(next, Composite::then),
            Composite::Or(first, other) => first.refold_with(other, Composite::or),
            Composite::Repeat(item, min, max) => Some(Composite::repeat(item.in_any_case()?, *min, *max)),
        }
    }

    fn cause(&self, text: &str, at: usize) -> Option<Cause> {
        let mut last = None;
        self.run(at, |part, at| last.insert((part, at)).0.scan(text, at).found);
        last.and_then(|(part, at)| part.cause(text, at))
    }

    fn without_prefixes(&self) -> Option<Pattern> {
        let bare = Pattern::without_prefixes;
        Some(match self {
            Composite::Then(first, next) => Composite::then(bare(first), bare(next)),
            Composite::Or(first, other) => Composite::or(bare(first), bare(other)),
            Composite::Repeat(item, min, max) => Composite::repeat(bare(item), *min, *max),
        })
    }

    fn outline(&self) -> Outline<'_, Pattern> {
        match self {
            Composite::Then(first, next) => Outline::Then(first, next),
            Composite::Or(first, other) => Outline::Or(first, other),
            Composite::Repeat(item, min, max) => Outline::Repeat(item, *min, *max),
        }
    }

    fn form(&self) -> Result<Form, String> {
        Ok(match self {
            Composite::Then(first, next) => {
                let (first, next) = (first.form()?, next.form()?);
                handed_over(first.prefix(), &[first, next], first.can_be_empty() && next.can_be_empty())
            }
            Composite::Or(first, other) => {
                let (first, other) = (first.form()?, other.form()?);
                let prefix = form::either(vec![first.prefix(), other.prefix()]);
                handed_over(prefix, &[first, other], first.can_be_empty() || other.can_be_empty())
            }
            Composite::Repeat(item, min, _) => {
                let item = item.form()?;
                let prefix = if *min == 0 { Hir::empty() } else { item.prefix() };
                handed_over(prefix, &[item], *min == 0 || item.can_be_empty())
            }
        })
    }
}

/// The form of a pattern of these `parts` that is tried where `prefix` matches.
fn handed_over(prefix: Hir, parts: &[&Form], nom_may_be_empty: bool) -> Form {
    let mut errors: Vec<Arc<str>> = Vec::new();
    for error in parts.iter().flat_map(|part| part.errors()) {
        if !errors.contains(error) {
            errors.push(error.clone());
        }
    }
    Form {
        nom_may_be_empty,
        calls_user: parts.iter().any(|part| part.calls_user),
        lacks_promise: parts.iter().any(|part| part.lacks_promise),
        needs_word: parts.iter().any(|part| part.needs_word),
        nom_looks_behind: parts.iter().any(|part| part.looks_behind()),
        ..Form::handover(prefix, errors)
    }
}
