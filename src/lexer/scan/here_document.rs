//! Here-documents: a token names a closer, and the body comes some tokens later.

use std::collections::VecDeque;

use super::job::{Found, Job, Stall};
use crate::lexer::program::{CompiledHereDocument, Program};
use crate::pattern::Closer;
use crate::token::Tag;

/// The here-documents whose bodies are still to come. There is at least one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Announced {
    queue: VecDeque<Announcement>,
    /// The first body starts with the next token.
    is_due: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Announcement {
    /// That of the announcing token.
    tag: Tag,
    word: String,
    is_quoted: bool,
}

pub(super) fn announce(program: &Program, tag: Tag, text: &str, announced: &mut Option<Box<Announced>>) {
    let word = program.tags[tag].word_of(text);
    let announcement = Announcement { tag, is_quoted: word != text, word: word.into_owned() };
    announced.get_or_insert_default().queue.push_back(announcement);
}

/// Takes note of a token, which may be the last before a body.
pub(super) fn note(program: &Program, tag: Tag, announced: &mut Option<Box<Announced>>) {
    if let Some(announced) = announced {
        let kind = program.tags[tag].kind;
        announced.is_due |= first(program, announced).is_some_and(|(document, _)| document.settings.after == kind);
    }
}

pub(super) fn end_body(announced: &mut Option<Box<Announced>>) {
    announced.take_if(|waiting| waiting.queue.pop_front().is_none() || waiting.queue.is_empty());
}

/// The body that starts at `at`, if one does. At the end of the input all are due.
#[inline]
pub(super) fn body(job: &Job, at: usize, announced: Option<&Announced>) -> Result<Option<Found>, Stall> {
    let due = announced.filter(|waiting| waiting.is_due || at == job.text.len());
    let first = due.and_then(|waiting| first(job.program, waiting));
    first.map(|(document, closer)| through_closer(job, at, document, closer)).transpose()
}

fn first<'a>(program: &'a Program, announced: &'a Announced) -> Option<(&'a CompiledHereDocument, Closer<'a>)> {
    let Announcement { tag, word, is_quoted } = announced.queue.front()?;
    let document = program.rule_of(*tag)?.here_document.as_ref()?;
    let continuation = document.settings.continuation.filter(|_| !is_quoted);
    Some((document, Closer { word, indentation: &document.settings.indentation, continuation, bracket: None }))
}

fn through_closer(job: &Job, at: usize, document: &CompiledHereDocument, closer: Closer) -> Result<Found, Stall> {
    let Some(rest) = closer.after_body(&job.text[at..]) else {
        return job.needs(usize::MAX).map(|()| Found { end: job.text.len(), tag: document.unclosed });
    };
    let end = job.text.len() - rest.len();
    // A line is not known to have ended until its LF, or something after its CR.
    job.needs(end + usize::from(!job.text[..end].ends_with('\n'))).map(|()| Found { end, tag: document.closed })
}
