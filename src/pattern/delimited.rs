use nomlex_runtime::blocks::nested::nested;

use super::{Block, FindMarker, Marker, Pattern, Plain, Recognized, Scan, Window, into_result};
use crate::source::Span;

/// A block from `open` to the first `close`, such as a comment.
///
/// A block that never closes is one token with an error, to the end of the input.
pub fn delimited(open: impl Into<String>, close: impl Into<String>) -> Delimited {
    let open = open.into();
    let close = close.into();
    let unclosed = format!("unclosed `{open}`, expected `{close}`");
    Delimited { open: Marker::new(open), close: Marker::new(close), nested: false, unclosed }
}

/// The pattern of [`delimited`].
#[derive(Clone, Debug)]
pub struct Delimited {
    open: Marker,
    close: Marker,
    nested: bool,
    unclosed: String,
}

impl Delimited {
    /// Lets blocks stand inside blocks, to any depth.
    pub fn nested(self) -> Self {
        Delimited { nested: true, ..self }
    }

    /// Matches both delimiters in any case.
    pub fn ignore_case(self) -> Self {
        Delimited { open: self.open.in_any_case(), close: self.close.in_any_case(), ..self }
    }

    fn recognize<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        // The opener's own parser gives the error that says what is missing.
        self.open.recognize(input)?;
        into_result(self.scan(Window::whole(input.fragment()), 0), input)
    }

    /// The first offset from `from` on at which either delimiter may stand.
    fn next_candidate(&self, text: &str, from: usize) -> Option<usize> {
        if self.open.is_folded() || self.close.is_folded() {
            return if from < text.len() { Some(from) } else { None };
        }
        let open = *self.open.text().as_bytes().first()?;
        let close = *self.close.text().as_bytes().first()?;
        Some(from + memchr::memchr2(open, close, &text.as_bytes()[from..])?)
    }
}

impl Block for Delimited {
    fn scan(&self, Window { text, .. }: Window, at: usize) -> Scan<'_> {
        let open = |start: usize| if self.nested || start == at { self.open.end_at(text, start) } else { None };
        let close = |start: usize| self.close.end_at(text, start);
        let scan = nested(at, text.len(), open, close, |from| self.next_candidate(text, from), self.unclosed.as_str());
        // What looks like the closer may yet turn out to be inside an opener.
        let is_in_doubt = scan.found.is_none() || self.close.is_within(&self.open);
        let overlap = if is_in_doubt { self.open.longest() } else { 0 };
        Scan { horizon: scan.horizon.max(at).saturating_add(overlap), ..scan }
    }

    fn in_any_case(&self) -> Option<Pattern> {
        if !self.open.can_be_folded() && !self.close.can_be_folded() {
            return None;
        }
        Some(Pattern::new(self.clone().ignore_case()))
    }

    fn describe(&self) -> Result<Plain, String> {
        Plain::delimited(&self.open, &self.close, self.nested, self.unclosed.as_str().into())
    }
}

builder!(Delimited);
