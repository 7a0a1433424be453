//! Here-documents: a token names a closer, and the body comes some tokens later.

use std::collections::VecDeque;

use nom::branch::alt;
use nom::bytes::complete::{take_till, take_while};
use nom::combinator::eof;
use nom::{IResult, Parser};

use super::{Found, Job, Stall};
use crate::lexer::program::{CompiledHereDocument, Program};
use crate::pattern::line_break;
use crate::source::Span;
use crate::token::{Tag, Value};

/// The here-documents whose bodies are still to come. There is at least one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Announced {
    /// The tag of each announcing token, and the closer.
    queue: VecDeque<(Tag, String)>,
    /// The first body starts with the next token.
    is_due: bool,
}

/// Takes note of a token, which may announce a here-document or be the last before one.
pub(super) fn note(program: &Program, tag: Tag, text: &str, announced: &mut Option<Box<Announced>>) {
    let info = &program.tags[tag];
    if let Some(rule) = program.rule_of(tag).filter(|rule| rule.here_document.is_some() && info.error.is_none()) {
        let closer =
            info.value.as_ref().and_then(|decode| decode(text)).and_then(Value::into_text).unwrap_or(text.into());
        announced.get_or_insert_default().queue.push_back((rule.tag, closer.into_owned()));
    } else if let Some(announced) = announced {
        announced.is_due |= first(program, announced).is_some_and(|(document, _)| document.after == info.kind);
    }
}

/// The body that starts at `at`, if one does. At the end of the input all are due.
#[inline]
pub(super) fn body(job: Job, at: usize, announced: &mut Option<Box<Announced>>) -> Result<Option<Found>, Stall> {
    let Some(waiting) = announced.as_mut().filter(|waiting| waiting.is_due || at == job.text.len()) else {
        return Ok(None);
    };
    let Some((document, closer)) = first(job.program, waiting) else { return Ok(None) };
    let found = through_closer(job, at, document, closer)?;
    waiting.queue.pop_front();
    announced.take_if(|waiting| waiting.queue.is_empty());
    Ok(Some(found))
}

fn first<'p, 'a>(program: &'p Program, announced: &'a Announced) -> Option<(&'p CompiledHereDocument, &'a str)> {
    let (tag, closer) = announced.queue.front()?;
    Some((program.rule_of(*tag)?.here_document.as_ref()?, closer))
}

/// body = line* (indentation* closer (line_break | end))
fn through_closer(job: Job, at: usize, document: &CompiledHereDocument, closer: &str) -> Result<Found, Stall> {
    let mut rest = Span::new(&job.text[at..]);
    while let Some((after, content)) = line(rest, &document.indentation).ok().filter(|_| !rest.is_empty()) {
        rest = after;
        if *content.fragment() == closer {
            let end = at + rest.location_offset();
            // A line is not known to have ended until its LF, or something after its CR.
            job.needs(end + usize::from(!job.text[..end].ends_with('\n')))?;
            return Ok(Found { end, tag: document.closed });
        }
    }
    job.needs(usize::MAX).map(|()| Found { end: job.text.len(), tag: document.unclosed })
}

/// A line's text after its indentation.
fn line<'a>(input: Span<'a>, indentation: &str) -> IResult<Span<'a>, Span<'a>> {
    let content = take_till(|c| c == '\n' || c == '\r');
    nom::sequence::delimited(take_while(|c| indentation.contains(c)), content, alt((line_break, eof))).parse(input)
}
