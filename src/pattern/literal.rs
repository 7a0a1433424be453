use std::cmp::Reverse;

use regex_syntax::hir::Hir;

use super::{Block, Form, Marker, Pattern, Plain, Recognized, Scan, Window, by_nom, marker};
use crate::source::Span;

/// Exactly this text.
pub fn literal(text: impl Into<String>) -> Literals {
    literals([text])
}

/// The longest of these texts that matches.
pub fn literals(texts: impl IntoIterator<Item = impl Into<String>>) -> Literals {
    let mut texts: Vec<String> = texts.into_iter().map(Into::into).collect();
    texts.sort_by_cached_key(|text| Reverse(text.chars().count()));
    Literals(texts.into_iter().map(Marker::new).collect())
}

/// The pattern of [`literal`] and [`literals`].
#[derive(Clone, Debug)]
pub struct Literals(Vec<Marker>);

impl Literals {
    /// Matches in any case, by Unicode simple case folding.
    pub fn ignore_case(self) -> Self {
        Marker::all_in_any_case(&self.0).map_or(self, Literals)
    }

    fn recognize<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        marker::any_of(&self.0, input)
    }
}

impl Block for Literals {
    fn scan(&self, Window { text, .. }: Window, at: usize) -> Scan<'_> {
        by_nom(text, at, self.0.iter().map(Marker::longest).max().unwrap_or(0), "", |input| self.recognize(input))
    }

    fn in_any_case(&self) -> Option<Pattern> {
        Marker::all_in_any_case(&self.0).map(|texts| Pattern::new(Literals(texts)))
    }

    fn describe(&self) -> Result<Plain, String> {
        Ok(Form::regular(Hir::alternation(self.0.iter().map(Marker::hir).collect())).into())
    }
}

impl Pattern {
    /// Its texts, if it is a [`literal`] or [`literals`].
    pub(crate) fn literal_texts(&self) -> impl Iterator<Item = &str> {
        self.block::<Literals>().into_iter().flat_map(|literals| &literals.0).map(Marker::text)
    }
}

/// A text is a [`literal`].
impl From<&str> for Pattern {
    fn from(text: &str) -> Self {
        Pattern::new(literal(text))
    }
}

builder!(Literals);
