//! A fixed text that a block looks for, in its own case or in any.

use nom::bytes::complete::tag;
use nom::character::complete::satisfy;
use nom::combinator::recognize;
use nom::{Input, Parser};
use regex_syntax::hir::Hir;

use super::{CharSet, Fallbacks, Recognized, form};
use crate::source::Span;

#[derive(Clone, Debug)]
pub(crate) struct Marker {
    text: String,
    /// What may stand for each character, if that is more than itself for any.
    cases: Option<Vec<CharSet>>,
}

impl Marker {
    pub fn new(text: impl Into<String>) -> Marker {
        Marker { text: text.into(), cases: None }
    }

    /// The same text by Unicode simple case folding.
    pub fn in_any_case(&self) -> Marker {
        let cases: Vec<CharSet> = self.text.chars().map(CharSet::any_case).collect();
        Marker { text: self.text.clone(), cases: cases.iter().any(|set| set.chars().count() > 1).then_some(cases) }
    }

    /// Whether it has spellings besides its text.
    pub fn is_folded(&self) -> bool {
        self.cases.is_some()
    }

    /// Whether [`in_any_case`](Self::in_any_case) would add spellings.
    pub fn can_be_folded(&self) -> bool {
        !self.is_folded() && self.in_any_case().is_folded()
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes of its longest spelling, or more.
    pub fn longest(&self) -> usize {
        self.cases.as_ref().map_or(self.text.len(), |cases| char::MAX.len_utf8() * cases.len())
    }

    /// The characters that it can start with.
    pub fn firsts(&self) -> Vec<char> {
        self.cases.as_ref().map_or_else(|| self.text.chars().take(1).collect(), |cases| cases[0].chars().collect())
    }

    pub fn starts_with(&self, c: char) -> bool {
        self.cases.as_ref().map_or_else(|| self.text.starts_with(c), |cases| cases[0].contains(c))
    }

    pub fn is_one_character(&self) -> bool {
        self.text.parse::<char>().is_ok()
    }

    pub fn recognize<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        let Some(cases) = &self.cases else { return tag(self.text.as_str())(input) };
        // nom's `tag_no_case` cuts by the tag's length in bytes, which differs between cases.
        let each = |start| cases.iter().try_fold((start, ' '), |(rest, _), case| satisfy(|c| case.contains(c))(rest));
        recognize(each).parse(input)
    }

    /// What follows it at the start of `text`.
    pub fn strip<'a>(&self, text: &'a str) -> Option<&'a str> {
        match self.cases {
            None => text.strip_prefix(self.text.as_str()),
            Some(_) => self.recognize(Span::new(text)).ok().map(|(rest, _)| rest.into_fragment()),
        }
    }

    /// What stands before it at the end of `text`.
    pub fn strip_last<'a>(&self, text: &'a str) -> Option<&'a str> {
        let Some(cases) = &self.cases else { return text.strip_suffix(self.text.as_str()) };
        cases.iter().rev().try_fold(text, |text, case| text.strip_suffix(|c| case.contains(c)))
    }

    /// Whether more text could make it out of `text`, which is too short.
    pub fn is_cut_off(&self, text: &str) -> bool {
        match &self.cases {
            None => text.len() < self.text.len() && self.text.starts_with(text),
            Some(cases) => {
                text.chars().count() < cases.len() && text.chars().zip(cases).all(|(c, case)| case.contains(c))
            }
        }
    }

    /// Whether some spelling of it stands within one of `other`.
    pub fn is_within(&self, other: &Marker) -> bool {
        other.text.char_indices().any(|(at, _)| self.strip(&other.text[at..]).is_some())
    }

    /// All through the first place where it stands, or an `Error` at the end of the input.
    pub fn through<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        let text = *input.fragment();
        let rest = match self.cases {
            None => memchr::memmem::find(text.as_bytes(), self.text.as_bytes()).map(|at| &text[at + self.text.len()..]),
            Some(_) => self.find_in_any_case(text),
        };
        rest.map_or_else(
            || nom::combinator::fail().parse(input.take_from(text.len())),
            |rest| Ok(input.take_split(text.len() - rest.len())),
        )
    }

    /// What follows it. Both texts are folded as they go by, so the search is linear.
    fn find_in_any_case<'a>(&self, text: &'a str) -> Option<&'a str> {
        let wanted: Vec<char> = self.text.chars().map(CharSet::first_case).collect();
        let mut fallbacks = Fallbacks::default();
        let mut chars = text.chars();
        let mut matched = 0;
        while matched < wanted.len() {
            matched = fallbacks.advance(&wanted, matched, &CharSet::first_case(chars.next()?));
        }
        Some(chars.as_str())
    }

    pub fn hir(&self) -> Hir {
        match &self.cases {
            None => form::text(&self.text),
            Some(cases) => Hir::concat(cases.iter().map(CharSet::hir).collect()),
        }
    }
}

/// The first of `markers` that stands at the start of `input`.
pub(super) fn any_of<'a>(markers: &[Marker], input: Span<'a>) -> Recognized<'a> {
    let first = markers.iter().map(|marker| marker.recognize(input)).find(Recognized::is_ok);
    first.unwrap_or_else(|| nom::combinator::fail().parse(input))
}

/// All of `markers` in any case, unless that changes none.
pub(super) fn all_in_any_case(markers: &[Marker]) -> Option<Vec<Marker>> {
    markers.iter().any(Marker::can_be_folded).then(|| markers.iter().map(Marker::in_any_case).collect())
}
