//! Patterns made of patterns.

use std::ops::{Bound, RangeBounds};

use regex_syntax::hir::Hir;

use super::form::{self, Branch};
use super::regex::Regular;
use super::{Block, Ending, Form, Match, Outline, Pattern, Scan, Window};
use crate::token::{Cause, ValueFn, value_fn};

/// Makes a block with a `recognize` method a nom parser that composes. The methods are inherent
/// so that `or` wins over nom's own.
macro_rules! composable {
    ($block:ident) => {
        impl $block {
            /// This, and then `next`. The value is the last part's, if the parts before it have none.
            pub fn then(self, next: impl Into<$crate::pattern::Pattern>) -> $crate::pattern::Pattern {
                $crate::pattern::compose::then(From::from(self), next.into())
            }

            /// This, or `other` where this does not match. The value is that of the one that matched.
            pub fn or(self, other: impl Into<$crate::pattern::Pattern>) -> $crate::pattern::Pattern {
                $crate::pattern::compose::or(From::from(self), other.into())
            }

            /// This, where `ahead` follows, giving back as much as `ahead` needs: `[0-9]+` before `0` takes `473` of `47305`.
            ///
            /// Both must be regular. What `ahead` matches is no part of the token.
            pub fn before(self, ahead: impl Into<$crate::pattern::Pattern>) -> $crate::pattern::Pattern {
                $crate::pattern::before::before(From::from(self), ahead.into())
            }

            /// This, and then `suffix` if it follows, which is no part of the value: `1u8` is 1.
            pub fn suffixed(self, suffix: impl Into<$crate::pattern::Pattern>) -> $crate::pattern::Pattern {
                $crate::pattern::compose::suffixed(From::from(self), suffix.into())
            }

            /// This, or nothing.
            pub fn optional(self) -> $crate::pattern::Pattern {
                self.repeat(0..=1)
            }

            /// This, any number of times.
            pub fn many0(self) -> $crate::pattern::Pattern {
                self.repeat(0..)
            }

            /// This, at least once.
            pub fn many1(self) -> $crate::pattern::Pattern {
                self.repeat(1..)
            }

            /// This, as many times within `count` as it matches.
            pub fn repeat(self, count: impl std::ops::RangeBounds<u32>) -> $crate::pattern::Pattern {
                $crate::pattern::compose::repeat(From::from(self), count)
            }

            /// Gives tokens the value that `decode` makes of their text, such as [`Value::number`](crate::Value::number).
            pub fn value(
                self,
                decode: impl for<'a> Fn(&'a str) -> Option<$crate::Value<'a>> + Send + Sync + 'static,
            ) -> $crate::pattern::Pattern {
                $crate::pattern::Pattern::from(self).with_value_fn(Some($crate::token::value_fn(decode)))
            }
        }

        composable!(@parser $block);
        composable!(@parser &$block);
    };
    (@parser $parser:ty) => {
        impl<'a> nom::Parser<$crate::Span<'a>> for $parser {
            type Output = $crate::Span<'a>;
            type Error = nom::error::Error<$crate::Span<'a>>;

            fn process<OM: nom::OutputMode>(&mut self, input: $crate::Span<'a>) -> nom::PResult<OM, $crate::Span<'a>, Self::Output, Self::Error> {
                (|input| self.recognize(input)).process::<OM>(input)
            }
        }
    };
}

/// The same for a builder, which also turns into a [`Pattern`].
macro_rules! builder {
    ($block:ident) => {
        composable!($block);

        impl From<$block> for $crate::pattern::Pattern {
            fn from(block: $block) -> Self {
                Self::new(block)
            }
        }
    };
}

composable!(Pattern);

pub(super) fn then(first: Pattern, next: Pattern) -> Pattern {
    let value = next.value_fn().filter(|_| first.value.is_none()).map(|decode| {
        let (first, next) = (first.clone(), next.clone());
        value_fn(move |text| {
            let split = first.scan(text, 0).found?.end;
            (next.scan(text, split).found?.end == text.len()).then(|| decode(&text[split..]))?
        })
    });
    valued(combine(Composite::Then(first.clone(), next.clone())), value, [first, next], then)
}

pub(super) fn suffixed(first: Pattern, suffix: Pattern) -> Pattern {
    let value = first.value_fn().map(|decode| {
        let first = first.clone();
        value_fn(move |text| decode(&text[..first.scan(text, 0).found?.end]))
    });
    valued(combine(Composite::Then(first.clone(), suffix.clone().optional())), value, [first, suffix], suffixed)
}

pub(super) fn or(first: Pattern, other: Pattern) -> Pattern {
    let value = (first.value.is_some() || other.value.is_some()).then(|| {
        let (first, other) = (first.clone(), other.clone());
        value_fn(move |text| match first.scan(text, 0).found {
            Some(found) if found.end == text.len() => first.decode(text),
            _ => other.decode(text),
        })
    });
    valued(combine(Composite::Or(first.clone(), other.clone())), value, [first, other], or)
}

/// A value finds its part again, so in any case it has to be made again from the `parts`.
fn valued(
    whole: Pattern,
    value: Option<ValueFn>,
    parts: [Pattern; 2],
    join: fn(Pattern, Pattern) -> Pattern,
) -> Pattern {
    if value.is_none() { whole } else { whole.with_refold(value, move || parts[0].refold_with(&parts[1], join)) }
}

pub(super) fn repeat(item: Pattern, count: impl RangeBounds<u32>) -> Pattern {
    let min = match count.start_bound() {
        Bound::Included(&min) => min,
        Bound::Excluded(&min) => min.saturating_add(1),
        Bound::Unbounded => 0,
    };
    let max = match count.end_bound() {
        Bound::Included(&max) => Some(max),
        Bound::Excluded(&max) => Some(max.saturating_sub(1)),
        Bound::Unbounded => None,
    };
    if max.is_some_and(|max| max < min) {
        return Pattern::invalid("the range of the repetition is empty");
    }
    combine(Composite::Repeat(item, min, max))
}

fn combine(composite: Composite) -> Pattern {
    match composite.form() {
        Ok(form) if form.is_regular() => Regular::new(form).into_pattern(),
        _ => Pattern::new(composite),
    }
}

enum Composite {
    Then(Pattern, Pattern),
    Or(Pattern, Pattern),
    Repeat(Pattern, u32, Option<u32>),
}

impl Composite {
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
            Composite::Then(first, next) => first.refold_with(next, then),
            Composite::Or(first, other) => first.refold_with(other, or),
            Composite::Repeat(item, min, max) => Some(combine(Composite::Repeat(item.in_any_case()?, *min, *max))),
        }
    }

    fn cause(&self, text: &str, at: usize) -> Option<Cause> {
        let mut last = None;
        self.run(at, |part, at| last.insert((part, at)).0.scan(text, at).found);
        last.and_then(|(part, at)| part.cause(text, at))
    }

    fn without_prefixes(&self) -> Option<Pattern> {
        let bare = Pattern::without_prefixes;
        Some(Pattern::new(match self {
            Composite::Then(first, next) => Composite::Then(bare(first), bare(next)),
            Composite::Or(first, other) => Composite::Or(bare(first), bare(other)),
            Composite::Repeat(item, min, max) => Composite::Repeat(bare(item), *min, *max),
        }))
    }

    fn outline(&self) -> Outline<'_, Pattern> {
        match self {
            Composite::Then(first, next) => Outline::Then(first, next),
            Composite::Or(first, other) => Outline::Or(first, other),
            Composite::Repeat(item, min, max) => Outline::Repeat(item, *min, *max),
        }
    }

    fn form(&self) -> Result<Form, String> {
        let by_nom = |prefix, parts: &[&Form], nom_may_be_empty| Form {
            nom_may_be_empty,
            calls_user: parts.iter().any(|part| part.calls_user),
            lacks_promise: parts.iter().any(|part| part.lacks_promise),
            needs_word: parts.iter().any(|part| part.needs_word),
            nom_looks_behind: parts.iter().any(|part| part.looks_behind()),
            ..Form::handover(prefix, parts.iter().flat_map(|part| part.errors().cloned()).collect())
        };
        Ok(match self {
            Composite::Then(first, next) => match (first.form()?, next.form()?) {
                (first, next) if first.is_regular() && next.is_regular() => concatenate(first, next),
                (first, next) => by_nom(first.prefix(), &[first, next], first.can_be_empty() && next.can_be_empty()),
            },
            Composite::Or(first, other) => match (first.form()?, other.form()?) {
                (first, other) if first.is_regular() && other.is_regular() => {
                    merged(first.branches.iter().chain(&other.branches).cloned())
                }
                (first, other) => by_nom(
                    form::either(vec![first.prefix(), other.prefix()]),
                    &[first, other],
                    first.can_be_empty() || other.can_be_empty(),
                ),
            },
            Composite::Repeat(item, min, max) => match item.form()? {
                item if item.is_regular() => repetition(item, *min, *max),
                item => by_nom(
                    if *min == 0 { Hir::empty() } else { item.prefix() },
                    &[item],
                    *min == 0 || item.can_be_empty(),
                ),
            },
        })
    }
}

/// A malformed part ends the token, so only well-formed ones go on to `next`.
fn concatenate(first: &Form, next: &Form) -> Form {
    merged(first.branches.iter().flat_map(|head| match head.ending {
        Ending::Token => next.branches.iter().map(|tail| after(head.hir.clone(), tail)).collect(),
        _ => vec![head.clone()],
    }))
}

/// The last item may be malformed. That is tried first, as fewer items would always match.
fn repetition(item: &Form, min: u32, max: Option<u32>) -> Form {
    let leading = form::repeat(item.well_formed(), 0, max.map(|max| max.saturating_sub(1)));
    let malformed = item.branches.iter().filter(|branch| branch.ending != Ending::Token && max != Some(0));
    let whole = Branch { hir: form::repeat(item.well_formed(), min, max), ending: Ending::Token };
    merged(malformed.map(|last| after(leading.clone(), last)).chain([whole]))
}

fn after(head: Hir, tail: &Branch) -> Branch {
    Branch { hir: Hir::concat(vec![head, tail.hir.clone()]), ending: tail.ending.clone() }
}

/// Joins neighbours that end alike, so that a pattern without errors stays a single regex.
fn merged(branches: impl Iterator<Item = Branch>) -> Form {
    let branches: Vec<Branch> = branches.collect();
    let runs = branches.chunk_by(|a, b| a.ending == b.ending);
    Form::of(runs.map(|run| {
        (form::either(run.iter().flat_map(|branch| form::arms(&branch.hir)).cloned().collect()), run[0].ending.clone())
    }))
}
