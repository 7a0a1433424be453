use nom::combinator::recognize;
use nom::{IResult, Input, Parser};
use regex_syntax::hir::{Hir, Look};

use super::{Block, Ending, Form, Marker, Outline, Pattern, Recognized, Scan, Window, form, malformed};
use crate::source::Span;

/// A block from `open` to the first `close`, such as a comment.
///
/// A block that never closes is one token with an error, to the end of the input.
pub fn delimited(open: impl Into<String>, close: impl Into<String>) -> Delimited {
    let (open, close) = (open.into(), close.into());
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

    /// block = open (block | any)* close
    fn recognize<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        recognize((|input| self.open.recognize(input), |input| self.through_close(input))).parse(input)
    }

    fn through_close<'a>(&self, mut rest: Span<'a>) -> IResult<Span<'a>, ()> {
        let mut depth = 1usize;
        while depth > 0 {
            let Some((length, opens)) = self.next_marker(rest.fragment()) else {
                return Err(malformed(rest.take_from(rest.len())));
            };
            depth = if opens { depth + 1 } else { depth - 1 };
            rest = rest.take_from(length);
        }
        Ok((rest, ()))
    }

    /// The length of `text` through its first marker, and whether that opens a block.
    fn next_marker(&self, text: &str) -> Option<(usize, bool)> {
        let marker_at = |at: usize| {
            let here = text.get(at..)?;
            let opened = || self.open.strip(here).filter(|_| self.nested).map(|rest| (rest, true));
            let (rest, opens) = self.close.strip(here).map(|rest| (rest, false)).or_else(opened)?;
            Some((text.len() - rest.len(), opens))
        };
        if self.open.is_folded() || self.close.is_folded() {
            return (0..text.len()).find_map(marker_at);
        }
        let [open, close] = [&self.open, &self.close].map(|marker| marker.text().bytes().next());
        memchr::memchr2_iter(open?, close?, text.as_bytes()).find_map(marker_at)
    }
}

impl Block for Delimited {
    fn scan(&self, Window { text, .. }: Window, at: usize) -> Scan<'_> {
        let overlap = if self.close.is_within(&self.open) { self.open.longest() } else { 0 };
        let scan = Scan::by_nom(text, at, overlap, &self.unclosed, |input| self.recognize(input));
        match scan.found {
            Some(found) if found.error.is_some() => Scan { horizon: usize::MAX, ..scan },
            Some(_) => scan,
            None => Scan { horizon: at + self.open.longest(), ..scan },
        }
    }

    fn in_any_case(&self) -> Option<Pattern> {
        (self.open.can_be_folded() || self.close.can_be_folded()).then(|| Pattern::new(self.clone().ignore_case()))
    }

    fn outline(&self) -> Outline<'_, Pattern> {
        Outline::Nested { open: &self.open, close: &self.close, unclosed: &self.unclosed }
    }

    fn form(&self) -> Result<Form, String> {
        if self.open.text().is_empty() || self.close.text().is_empty() {
            return Err("a delimiter cannot be empty".into());
        }
        let nom_errors = vec![self.unclosed.as_str().into()];
        if self.nested && (self.close.is_within(&self.open) || self.open.is_within(&self.close)) {
            return Ok(Form::handover(self.open.hir(), nom_errors));
        }
        let up_to = |end| Hir::concat(vec![self.open.hir(), form::fewest(form::any_char()), end]);
        let mut branches = vec![(up_to(self.close.hir()), Ending::Token)];
        // A block with none inside it is regular, so only a second opener needs nom.
        branches.extend(self.nested.then(|| (up_to(self.open.hir()), Ending::Handover)));
        branches.push((up_to(Hir::look(Look::End)), Ending::Malformed(self.unclosed.as_str().into())));
        Ok(Form { nom_errors, ..Form::of(branches) })
    }
}

builder!(Delimited);
