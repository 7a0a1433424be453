use nom::Parser;
use nom::bytes::complete::{tag, take_till};
use nom::combinator::{fail, recognize};
use regex_syntax::hir::Hir;

use super::{Block, Form, Pattern, Recognized, Scan, form};

/// `start` and the rest of its line, without the line break.
pub fn line_comment(start: impl Into<String>) -> Pattern {
    line_comments(vec![start.into()])
}

/// The same with the first of `starts` that matches.
pub(crate) fn line_comments(starts: Vec<String>) -> Pattern {
    Pattern::new(LineComment { longest: starts.iter().map(String::len).max().unwrap_or(0), starts })
}

struct LineComment {
    starts: Vec<String>,
    longest: usize,
}

impl Block for LineComment {
    /// comment = start (any - LF - CR)*
    fn scan(&self, text: &str, at: usize) -> Scan<'_> {
        let start = |input| {
            let first = self.starts.iter().map(|start| tag(start.as_str())(input)).find(Recognized::is_ok);
            first.unwrap_or_else(|| fail().parse(input))
        };
        Scan::by_nom(text, at, self.longest, "", |input| {
            recognize((start, take_till(|c| c == '\n' || c == '\r'))).parse(input)
        })
    }

    fn form(&self) -> Result<Form, String> {
        let start = Hir::alternation(self.starts.iter().map(|start| form::text(start)).collect());
        Ok(Form::regular(Hir::concat(vec![start, form::repeat(form::none_of(['\n', '\r']), 0, None)])))
    }
}
