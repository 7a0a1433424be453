//! Patterns made of patterns.

use std::ops::{Bound, RangeBounds};

use super::balance::balanced;
use super::block::{DEEPEST, Recipe};
use super::composite::Composite;
use super::regex::Regular;
use super::{Form, Pattern};
use crate::token::{ValueFn, value_fn};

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

/// Makes a builder a nom parser, and lets it turn into a [`Pattern`].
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
    let decoder_of_next = if first.value.is_none() { next.value_fn() } else { None };
    let value = decoder_of_next.map(|decode| {
        let first = first.clone();
        let next = next.clone();
        value_fn(move |text| {
            let split = first.scan(text, 0).found?.end;
            (next.scan(text, split).found?.end == text.len()).then(|| decode(&text[split..]))?
        })
    });
    let whole = sequence(first.clone(), next.clone());
    valued(whole, value, Recipe { parts: [first, next], join: then, is_choice: false })
}

pub(super) fn suffixed(first: Pattern, suffix: Pattern) -> Pattern {
    let value = first.value_fn().map(|decode| {
        let first = first.clone();
        value_fn(move |text| decode(&text[..first.scan(text, 0).found?.end]))
    });
    let whole = sequence(first.clone(), suffix.clone().optional());
    valued(whole, value, Recipe { parts: [first, suffix], join: suffixed, is_choice: false })
}

/// `first` and then `next`, with no value.
fn sequence(first: Pattern, next: Pattern) -> Pattern {
    match (regular_form(&first), regular_form(&next)) {
        (Some(first), Some(next)) => regular(first.then(next)),
        _ => balanced(first, next, Composite::halves_of_sequence, Composite::then),
    }
}

pub(super) fn or(first: Pattern, other: Pattern) -> Pattern {
    balanced(first, other, alternatives, choice)
}

/// The two patterns that `pattern` is no more than a choice between.
fn alternatives(pattern: &Pattern) -> Option<[&Pattern; 2]> {
    match pattern.recipe.as_deref() {
        _ if pattern.has_own_value => None,
        Some(Recipe { parts: [first, other], is_choice: true, .. }) => Some([first, other]),
        Some(_) => None,
        None => Composite::halves_of_choice(pattern),
    }
}

fn choice(first: Pattern, other: Pattern) -> Pattern {
    let value = (first.value.is_some() || other.value.is_some()).then(|| {
        let first = first.clone();
        let other = other.clone();
        value_fn(move |text| match first.scan(text, 0).found {
            Some(found) if found.end == text.len() => first.decode(text),
            _ => other.decode(text),
        })
    });
    let whole = match (regular_form(&first), regular_form(&other)) {
        (Some(first), Some(other)) => regular(first.or(other)),
        _ => Composite::or(first.clone(), other.clone()),
    };
    valued(whole, value, Recipe { parts: [first, other], join: choice, is_choice: true })
}

/// Without a value, a pattern needs no recipe.
fn valued(whole: Pattern, value: Option<ValueFn>, recipe: Recipe) -> Pattern {
    if value.is_none() { whole } else { whole.made_by(recipe, value) }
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
    match regular_form(&item) {
        Some(item) => regular(item.repeat(min, max)),
        None => Composite::repeat(item, min, max),
    }
}

/// The pattern of regular parts.
fn regular(form: Form) -> Pattern {
    if form.depth() > DEEPEST { Pattern::too_deep() } else { Pattern::new(Regular::new(form)) }
}

/// The form of `pattern`, if it is regular.
fn regular_form(pattern: &Pattern) -> Option<&Form> {
    pattern.form().ok().filter(|form| form.is_regular())
}
