//! An escape that is a number.

use std::cell::Cell;
use std::ops::RangeInclusive;

use nom::bytes::complete::tag;
use nom::character::complete::{char, satisfy};
use nom::combinator::{peek, verify};
use nom::multi::{count, fold_many_m_n, many0_count};
use nom::sequence::{delimited, terminated};
use nom::{IResult, Parser};
use regex_syntax::hir::Hir;

use super::hir;

/// More digits than this make no character in any base.
const MOST_DIGITS: usize = 32;

/// An escape of digits, for [`EscapeTable::code`](super::EscapeTable::code). It stands for the character of that number.
#[derive(Clone, Debug)]
pub struct EscapeCode {
    open: String,
    close: String,
    base: u32,
    digits: RangeInclusive<usize>,
    separator: Option<char>,
    most: u32,
    stops_at_most: bool,
    has_leading_zeros: bool,
    pub(super) unit: CodeUnit,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum CodeUnit {
    Character,
    Utf16,
    Byte,
}

impl EscapeCode {
    /// `open`, which may be empty, and as many `digits` in `base` as there are: `\x41` is `("x", 16, 2..=2)`.
    pub fn new(open: impl Into<String>, base: u32, digits: RangeInclusive<usize>) -> Self {
        EscapeCode {
            open: open.into(),
            close: String::new(),
            base,
            digits,
            separator: None,
            most: char::MAX.into(),
            stops_at_most: false,
            has_leading_zeros: false,
            unit: CodeUnit::Character,
        }
    }

    /// Ends the digits with `close`, as in `\u{e9}`.
    pub fn close(self, close: impl Into<String>) -> Self {
        EscapeCode { close: close.into(), ..self }
    }

    /// Allows `separator` after a digit.
    pub fn separator(self, separator: char) -> Self {
        EscapeCode { separator: Some(separator), ..self }
    }

    /// Makes a larger number an error.
    pub fn at_most(self, most: u32) -> Self {
        EscapeCode { most: most.min(self.most), ..self }
    }

    /// Ends the digits before one that would make the number too large, so that JavaScript's `\751` is `\75` and `1`.
    pub fn fitting(self) -> Self {
        EscapeCode { stops_at_most: true, ..self }
    }

    /// Allows any number of zeros before the digits.
    pub fn leading_zeros(self) -> Self {
        EscapeCode { has_leading_zeros: true, ..self }
    }

    /// Makes the number one byte.
    pub fn byte(self) -> Self {
        EscapeCode { unit: CodeUnit::Byte, ..self.at_most(u8::MAX.into()) }
    }

    /// Makes two surrogates in a row one character. A string with only one has no value, but no error either.
    pub fn utf16(self) -> Self {
        EscapeCode { unit: CodeUnit::Utf16, ..self }
    }

    pub(super) fn first_letter(&self) -> Option<char> {
        self.open.chars().next()
    }

    pub(super) fn mistake(&self) -> Option<&'static str> {
        let has_one_way_to_end = self.close.is_empty() && *self.digits.start() == 1 && self.most >= self.base;
        match (self.base, *self.digits.start(), *self.digits.end()) {
            _ if self.stops_at_most && !has_one_way_to_end => {
                Some("an escape that takes the digits that fit starts from one, and has no `close`")
            }
            (2..=16, min @ 1.., max @ ..=MOST_DIGITS) if min <= max => None,
            (2..=16, ..) => Some("an escape has from 1 to 32 digits"),
            _ => Some("the base of an escape's digits is from 2 to 16"),
        }
    }

    /// code = open (digit separator*){digits} close
    pub(super) fn number<'a>(&self, input: &'a str) -> IResult<&'a str, u32> {
        let digit =
            || terminated(satisfy(|c| c.is_digit(self.base)), many0_count(satisfy(|c| Some(c) == self.separator)));
        let spare_zero = verify((char('0'), peek(count(digit(), *self.digits.start()))), |_| self.has_leading_zeros);
        let sum = Cell::new(0u32);
        let added = verify(digit(), |digit| {
            let next = sum.get().saturating_mul(self.base).saturating_add(digit.to_digit(self.base).unwrap_or(0));
            let is_taken = next <= self.most || !self.stops_at_most;
            sum.set(if is_taken { next } else { sum.get() });
            is_taken
        });
        let digits = fold_many_m_n(*self.digits.start(), *self.digits.end(), added, || 0, |_, _| sum.get());
        verify(delimited((tag(&*self.open), many0_count(spare_zero)), digits, tag(&*self.close)), |&number| {
            number <= self.most
        })
        .parse_complete(input)
    }

    /// All that has the escape's shape.
    pub(super) fn shape(&self) -> Hir {
        let digits =
            hir::repeat(self.digit(0..=self.base - 1), *self.digits.start() as u32, Some(*self.digits.end() as u32));
        self.around(digits)
    }

    /// What starts with that shape, but has a number that is not allowed.
    pub(super) fn out_of_range(&self) -> Hir {
        if self.stops_at_most {
            return Hir::fail();
        }
        let ranges = self.digits.clone().flat_map(|count| {
            let largest = u128::from(self.base).checked_pow(count as u32).map_or(u128::MAX, |limit| limit - 1);
            // Unless the count is sure, more digits may yet make a surrogate something else.
            let is_whole = count == *self.digits.end() || !self.close.is_empty();
            let surrogates = (is_whole && self.unit == CodeUnit::Character).then_some((0xd800, largest.min(0xdfff)));
            let ranges = surrogates.into_iter().chain([(u128::from(self.most) + 1, largest)]);
            ranges.filter(|(low, high)| low <= high).map(move |(low, high)| self.between(low, high, count as u32))
        });
        self.around(hir::either(ranges.collect()))
    }

    fn around(&self, digits: Hir) -> Hir {
        Hir::concat(vec![
            hir::text(&self.open),
            hir::repeat(hir::text("0"), 0, (!self.has_leading_zeros).then_some(0)),
            digits,
            hir::text(&self.close),
        ])
    }

    fn digit(&self, values: RangeInclusive<u32>) -> Hir {
        let digit =
            hir::one_of(('0'..='f').filter(|c| c.to_digit(self.base).is_some_and(|value| values.contains(&value))));
        Hir::concat([digit].into_iter().chain(self.separator.map(|c| hir::repeat(hir::one_of([c]), 0, None))).collect())
    }

    /// The numbers from `low` to `high`, in `count` digits.
    fn between(&self, low: u128, high: u128, count: u32) -> Hir {
        let Some(rest) = count.checked_sub(1) else { return Hir::empty() };
        let step = u128::from(self.base).pow(rest);
        let first = (low / step) as u32;
        let last = (high / step) as u32;
        let after = |digit: u32, low, high| Hir::concat(vec![self.digit(digit..=digit), self.between(low, high, rest)]);
        let is_cut_below = !low.is_multiple_of(step);
        let is_cut_above = high % step != step - 1;
        if first == last && (is_cut_below || is_cut_above) {
            return after(first, low % step, high % step);
        }
        let whole = self.digit(first + u32::from(is_cut_below)..=last - u32::from(is_cut_above));
        let mut arms = vec![Hir::concat(vec![whole, hir::repeat(self.digit(0..=self.base - 1), rest, Some(rest))])];
        if is_cut_below {
            arms.push(after(first, low % step, step - 1));
        }
        if is_cut_above {
            arms.push(after(last, 0, high % step));
        }
        hir::either(arms)
    }
}
