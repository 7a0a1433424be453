//! A fixed text that a block looks for, in its own case or in any.

use std::hash::{Hash, Hasher};

use regex_syntax::hir::Hir;

use super::{CharSet, hir};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Marker {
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
        let has_cases = cases.iter().any(|set| set.chars().count() > 1);
        Marker { text: self.text.clone(), cases: if has_cases { Some(cases) } else { None } }
    }

    /// All of `markers` in any case, unless that changes none.
    pub fn all_in_any_case(markers: &[Marker]) -> Option<Vec<Marker>> {
        if !markers.iter().any(Marker::can_be_folded) {
            return None;
        }
        Some(markers.iter().map(Marker::in_any_case).collect())
    }

    /// Whether it has spellings besides its text.
    #[inline]
    pub fn is_folded(&self) -> bool {
        self.cases.is_some()
    }

    /// Whether [`in_any_case`](Self::in_any_case) would add spellings.
    pub fn can_be_folded(&self) -> bool {
        !self.is_folded() && self.in_any_case().is_folded()
    }

    #[inline]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What may stand for each character, if it is folded.
    #[inline]
    pub fn cases(&self) -> Option<&[CharSet]> {
        self.cases.as_deref()
    }

    /// The bytes of its longest spelling, or more.
    #[inline]
    pub fn longest(&self) -> usize {
        match &self.cases {
            None => self.text.len(),
            Some(cases) => char::MAX.len_utf8() * cases.len(),
        }
    }

    /// The characters that it can start with.
    pub fn firsts(&self) -> Vec<char> {
        match &self.cases {
            None => self.text.chars().take(1).collect(),
            Some(cases) => cases[0].chars().collect(),
        }
    }

    #[inline]
    pub fn starts_with(&self, c: char) -> bool {
        match &self.cases {
            None => self.text.starts_with(c),
            Some(cases) => cases[0].contains(c),
        }
    }

    #[inline]
    pub fn is_one_character(&self) -> bool {
        self.text.parse::<char>().is_ok()
    }

    /// What follows it at the start of `text`.
    #[inline]
    pub fn strip<'a>(&self, text: &'a str) -> Option<&'a str> {
        let Some(cases) = &self.cases else { return text.strip_prefix(self.text.as_str()) };
        cases.iter().try_fold(text, |text, case| text.strip_prefix(|c| case.contains(c)))
    }

    /// What stands before it at the end of `text`.
    #[inline]
    pub fn strip_last<'a>(&self, text: &'a str) -> Option<&'a str> {
        let Some(cases) = &self.cases else { return text.strip_suffix(self.text.as_str()) };
        cases.iter().rev().try_fold(text, |text, case| text.strip_suffix(|c| case.contains(c)))
    }

    /// Its end, if it stands at `at` of `text`.
    #[inline]
    pub fn end_at(&self, text: &str, at: usize) -> Option<usize> {
        let rest = self.strip(text.get(at..)?)?;
        Some(text.len() - rest.len())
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

    pub fn hir(&self) -> Hir {
        match &self.cases {
            None => hir::text(&self.text),
            Some(cases) => Hir::concat(cases.iter().map(CharSet::hir).collect()),
        }
    }
}

impl Hash for Marker {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (&self.text, self.is_folded()).hash(hasher);
    }
}
