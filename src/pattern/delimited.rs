use nom::bytes::complete::tag;
use nom::combinator::recognize;
use nom::{IResult, Input, Parser};
use regex_syntax::hir::{Hir, Look};

use super::{Block, Ending, Form, Recognized, Scan, form, malformed};
use crate::source::Span;

/// A block from `open` to the first `close`, such as a comment.
///
/// A block that never closes is one token with an error, to the end of the input.
pub fn delimited(open: impl Into<String>, close: impl Into<String>) -> Delimited {
    let (open, close) = (open.into(), close.into());
    Delimited { unclosed: format!("unclosed `{open}`, expected `{close}`"), open, close, nested: false }
}

/// The pattern of [`delimited`].
#[derive(Clone, Debug)]
pub struct Delimited {
    open: String,
    close: String,
    nested: bool,
    unclosed: String,
}

impl Delimited {
    /// Lets blocks stand inside blocks, to any depth.
    pub fn nested(self) -> Self {
        Delimited { nested: true, ..self }
    }

    /// block = open (block | any)* close
    fn recognize<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        recognize((tag(self.open.as_str()), |input| self.through_close(input))).parse(input)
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
        let (open, close) = (self.open.as_bytes(), self.close.as_bytes());
        memchr::memchr2_iter(*open.first()?, *close.first()?, text.as_bytes()).find_map(|at| {
            match &text.as_bytes()[at..] {
                here if here.starts_with(close) => Some((at + close.len(), false)),
                here if self.nested && here.starts_with(open) => Some((at + open.len(), true)),
                _ => None,
            }
        })
    }
}

impl Block for Delimited {
    fn scan(&self, text: &str, at: usize) -> Scan<'_> {
        let overlap = if self.open.contains(&self.close) { self.open.len() } else { 0 };
        let scan = Scan::by_nom(text, at, overlap, &self.unclosed, |input| self.recognize(input));
        match scan.found {
            Some(found) if found.error.is_some() => Scan { horizon: usize::MAX, ..scan },
            Some(_) => scan,
            None => Scan { horizon: at + self.open.len(), ..scan },
        }
    }

    fn form(&self) -> Result<Form, String> {
        if self.open.is_empty() || self.close.is_empty() {
            return Err("a delimiter cannot be empty".into());
        }
        let nom_errors = vec![self.unclosed.as_str().into()];
        if self.nested && (self.open.contains(&self.close) || self.close.contains(&self.open)) {
            return Ok(Form::handover(form::text(&self.open), nom_errors));
        }
        let up_to = |end| Hir::concat(vec![form::text(&self.open), form::fewest(form::any_char()), end]);
        let mut branches = vec![(up_to(form::text(&self.close)), Ending::Token)];
        // A block with none inside it is regular, so only a second opener needs nom.
        branches.extend(self.nested.then(|| (up_to(form::text(&self.open)), Ending::Handover)));
        branches.push((up_to(Hir::look(Look::End)), Ending::Malformed(self.unclosed.as_str().into())));
        Ok(Form { nom_errors, ..Form::of(branches) })
    }
}

builder!(Delimited);
