//! Here-documents: a token names a closer, and the body comes some tokens later.

use std::collections::VecDeque;

use super::{Found, Job, Stall};
use crate::lexer::program::{CompiledHereDocument, Program};
use crate::pattern::Closer;
use crate::source::Span;
use crate::token::{Tag, Value};

/// The here-documents whose bodies are still to come. There is at least one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Announced {
    queue: VecDeque<Announcement>,
    /// The first body starts with the next token.
    is_due: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Announcement {
    /// That of the announcing rule.
    tag: Tag,
    word: String,
    is_quoted: bool,
}

/// Takes note of a token, which may announce a here-document or be the last before one.
pub(super) fn note(program: &Program, tag: Tag, text: &str, announced: &mut Option<Box<Announced>>) {
    let info = &program.tags[tag];
    if let Some(rule) = program.rule_of(tag).filter(|rule| rule.here_document.is_some() && info.error.is_none()) {
        let word =
            info.value.as_ref().and_then(|decode| decode(text)).and_then(Value::into_text).unwrap_or(text.into());
        let announcement = Announcement { tag: rule.tag, is_quoted: word != text, word: word.into_owned() };
        announced.get_or_insert_default().queue.push_back(announcement);
    } else if let Some(announced) = announced {
        announced.is_due |= first(program, announced).is_some_and(|(document, _)| document.settings.after == info.kind);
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

fn first<'a>(program: &'a Program, announced: &'a Announced) -> Option<(&'a CompiledHereDocument, Closer<'a>)> {
    let Announcement { tag, word, is_quoted } = announced.queue.front()?;
    let document = program.rule_of(*tag)?.here_document.as_ref()?;
    let continuation = document.settings.continuation.filter(|_| !is_quoted);
    Some((document, Closer { word, indentation: &document.settings.indentation, continuation }))
}

fn through_closer(job: Job, at: usize, document: &CompiledHereDocument, closer: Closer) -> Result<Found, Stall> {
    let Ok((_, body)) = closer.body(Span::new(&job.text[at..])) else {
        return job.needs(usize::MAX).map(|()| Found { end: job.text.len(), tag: document.unclosed });
    };
    let end = at + body.len();
    // A line is not known to have ended until its LF, or something after its CR.
    job.needs(end + usize::from(!body.ends_with('\n'))).map(|()| Found { end, tag: document.closed })
}
