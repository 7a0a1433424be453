//! Here-documents: a token names a closer, and the body comes some tokens later.

use super::job::{Found, Job, Stall};
use super::words::{Word, Words};
use crate::lexer::compiled::{CompiledHereDocument, Program};
use crate::pattern::Closer;
use crate::token::Tag;

/// Takes note of a token, which may be the last before a body.
pub(super) fn note(program: &Program, tag: Tag, words: &mut Words) {
    let is_after = first(program, words).map(|(document, _)| document.settings.after == program.tags[tag].kind);
    words.is_body_due = is_after.is_some_and(|is_after| is_after || words.is_body_due);
}

/// The body that starts at `at`, if one does. At the end of the input all are due.
#[inline]
pub(super) fn body(job: &Job, at: usize, words: Option<&Words>) -> Result<Option<Found>, Stall> {
    let due = words.filter(|words| words.is_body_due || at == job.text.len());
    let first = due.and_then(|words| first(job.program, words));
    first.map(|(document, closer)| through_closer(job, at, document, closer)).transpose()
}

fn first<'a>(program: &'a Program, words: &'a Words) -> Option<(&'a CompiledHereDocument, Closer<'a>)> {
    let Word { text: word, rule, is_quoted } = words.announced.front()?;
    let document = program.rules[*rule as usize].here_document.as_ref()?;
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
