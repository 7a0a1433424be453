use std::cmp::Reverse;

use nom::Parser;
use nom::bytes::complete::tag;
use nom::character::complete::satisfy;
use nom::combinator::{fail, recognize};
use regex_syntax::hir::Hir;

use super::{Block, CharSet, Form, Pattern, Recognized, Scan, form};
use crate::source::Span;

/// Exactly this text.
pub fn literal(text: impl Into<String>) -> Literals {
    literals([text])
}

/// The longest of these texts that matches.
pub fn literals(texts: impl IntoIterator<Item = impl Into<String>>) -> Literals {
    let mut texts: Vec<String> = texts.into_iter().map(Into::into).collect();
    texts.sort_by_cached_key(|text| Reverse(text.chars().count()));
    Literals { texts, any_case: None }
}

/// The pattern of [`literal`] and [`literals`].
#[derive(Clone, Debug)]
pub struct Literals {
    texts: Vec<String>,
    any_case: Option<Vec<Vec<CharSet>>>,
}

impl Literals {
    /// Matches in any case, by Unicode simple case folding.
    pub fn ignore_case(self) -> Self {
        let any_case = self.texts.iter().map(|text| text.chars().map(CharSet::any_case).collect()).collect();
        Literals { any_case: Some(any_case), ..self }
    }

    fn recognize<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        let first_match = match &self.any_case {
            None => self.texts.iter().map(|text| tag(text.as_str())(input)).find(Recognized::is_ok),
            Some(texts) => texts.iter().map(|letters| in_any_case(letters, input)).find(Recognized::is_ok),
        };
        first_match.unwrap_or_else(|| fail().parse(input))
    }
}

// nom's `tag_no_case` cuts by the tag's length in bytes, which differs between cases.
fn in_any_case<'a>(letters: &[CharSet], input: Span<'a>) -> Recognized<'a> {
    let each_letter =
        |start| letters.iter().try_fold((start, ' '), |(rest, _), letter| satisfy(|c| letter.contains(c))(rest));
    recognize(each_letter).parse(input)
}

impl Block for Literals {
    fn scan(&self, text: &str, at: usize) -> Scan<'_> {
        Scan::by_nom(text, at, 4 * self.texts.first().map_or(0, String::len), "", |input| self.recognize(input))
    }

    fn form(&self) -> Result<Form, String> {
        Ok(Form::regular(Hir::alternation(match &self.any_case {
            None => self.texts.iter().map(|text| form::text(text)).collect(),
            Some(texts) => {
                texts.iter().map(|letters| Hir::concat(letters.iter().map(CharSet::hir).collect())).collect()
            }
        })))
    }
}

/// A text is a [`literal`].
impl From<&str> for Pattern {
    fn from(text: &str) -> Self {
        Pattern::new(literal(text))
    }
}

builder!(Literals);
