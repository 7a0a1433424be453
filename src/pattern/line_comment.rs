use nom::Parser;
use nom::bytes::complete::take_till;
use nom::combinator::recognize;
use regex_syntax::hir::Hir;

use super::{Block, Form, Marker, Pattern, Plain, Scan, Window, by_nom, hir, marker};

/// `start` and the rest of its line, without the line break.
pub fn line_comment(start: impl Into<String>) -> Pattern {
    line_comments(vec![start.into()])
}

/// A line comment that begins with the first of `starts` that matches.
pub(crate) fn line_comments(starts: Vec<String>) -> Pattern {
    Pattern::new(LineComment(starts.into_iter().map(Marker::new).collect()))
}

struct LineComment(Vec<Marker>);

impl Block for LineComment {
    /// comment = start (any - LF - CR)*
    fn scan(&self, Window { text, .. }: Window, at: usize) -> Scan<'_> {
        let start = |input| marker::any_of(&self.0, input);
        by_nom(text, at, self.0.iter().map(Marker::longest).max().unwrap_or(0).max(1), "", |input| {
            recognize((start, take_till(|c| c == '\n' || c == '\r'))).parse(input)
        })
    }

    fn in_any_case(&self) -> Option<Pattern> {
        Marker::all_in_any_case(&self.0).map(|starts| Pattern::new(LineComment(starts)))
    }

    fn describe(&self) -> Result<Plain, String> {
        let start = Hir::alternation(self.0.iter().map(Marker::hir).collect());
        Ok(Form::regular(Hir::concat(vec![start, hir::repeat(hir::none_of(['\n', '\r']), 0, None)])).into())
    }
}
