use nom::Parser;
use nom::bytes::complete::{tag, take_till};
use nom::combinator::recognize;
use regex_syntax::hir::Hir;

use super::{Block, Form, Pattern, Scan, form};

/// `start` and the rest of its line, without the line break.
pub fn line_comment(start: impl Into<String>) -> Pattern {
    Pattern::new(LineComment(start.into()))
}

struct LineComment(String);

impl Block for LineComment {
    /// comment = start (any - LF - CR)*
    fn scan(&self, text: &str, at: usize) -> Scan<'_> {
        Scan::by_nom(text, at, self.0.len(), "", |input| {
            recognize((tag(self.0.as_str()), take_till(|c| c == '\n' || c == '\r'))).parse(input)
        })
    }

    fn form(&self) -> Result<Form, String> {
        Ok(Form::regular(Hir::concat(vec![form::text(&self.0), form::repeat(form::none_of(['\n', '\r']), 0, None)])))
    }
}
