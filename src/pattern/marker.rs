//! A marker as a nom parser, and the engine's fast search for one.

use nom::Parser;
use nom::bytes::complete::tag;
use nom::character::complete::satisfy;
use nom::combinator::{fail, recognize};
use nomlex_runtime::blocks::search::Search;

use super::{CharSet, Fallbacks, Marker, Recognized};
use crate::source::Span;

pub(crate) trait FindMarker {
    fn recognize<'a>(&self, input: Span<'a>) -> Recognized<'a>;

    /// The first place from `from` on where it stands.
    fn find(&self, text: &str, from: usize) -> Search;
}

impl FindMarker for Marker {
    fn recognize<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        let Some(cases) = self.cases() else { return tag(self.text())(input) };
        // nom's `tag_no_case` cuts by the tag's length in bytes, which differs between cases.
        let each = |start| cases.iter().try_fold((start, ' '), |(rest, _), case| satisfy(|c| case.contains(c))(rest));
        recognize(each).parse(input)
    }

    fn find(&self, text: &str, from: usize) -> Search {
        let end = if self.is_folded() {
            end_in_any_case(self, text, from)
        } else {
            memchr::memmem::find(&text.as_bytes()[from..], self.text().as_bytes())
                .map(|at| from + at + self.text().len())
        };
        let found = end.and_then(|end| Some(self.strip_last(&text[..end])?.len()..end));
        Search { found, work: end.unwrap_or(text.len()) - from }
    }
}

/// Both texts are folded as they go by, so the search is linear.
fn end_in_any_case(marker: &Marker, text: &str, from: usize) -> Option<usize> {
    let wanted: Vec<char> = marker.text().chars().map(CharSet::first_case).collect();
    let mut fallbacks = Fallbacks::default();
    let mut chars = text[from..].chars();
    let mut matched = 0;
    while matched < wanted.len() {
        matched = fallbacks.advance(&wanted, matched, &CharSet::first_case(chars.next()?));
    }
    Some(text.len() - chars.as_str().len())
}

/// The first of `markers` that stands at the start of `input`.
pub(super) fn any_of<'a>(markers: &[Marker], input: Span<'a>) -> Recognized<'a> {
    let first = markers.iter().map(|marker| marker.recognize(input)).find(Recognized::is_ok);
    first.unwrap_or_else(|| fail().parse(input))
}
