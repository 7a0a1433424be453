use nom::branch::alt;
use nom::bytes::complete::{take_till, take_while};
use nom::combinator::{eof, fail, recognize};
use nom::sequence::delimited;
use nom::{Input, Parser};

use super::{Recognized, line_break};
use crate::source::Span;

/// The line that ends a here-document.
pub(crate) struct Closer<'c> {
    pub word: &'c str,
    /// The characters that may stand before the word.
    pub indentation: &'c str,
    /// The character that joins a line to the next, unless it is doubled.
    pub continuation: Option<char>,
}

impl Closer<'_> {
    /// body = line* (indentation* word (line_break | end))
    pub fn body<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        recognize(|input| self.lines(input)).parse(input)
    }

    fn lines<'a>(&self, mut rest: Span<'a>) -> Recognized<'a> {
        let mut is_continued = false;
        while rest.input_len() > 0 {
            let (indentation, content) =
                (take_while(|c| self.indentation.contains(c)), take_till(|c| c == '\n' || c == '\r'));
            let (after, line) = delimited(indentation, content, alt((line_break, eof))).parse(rest)?;
            if *line.fragment() == self.word && !is_continued {
                return Ok((after, line));
            }
            is_continued = line.chars().rev().take_while(|&c| Some(c) == self.continuation).count() % 2 == 1;
            rest = after;
        }
        fail().parse(rest)
    }
}
