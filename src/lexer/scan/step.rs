//! One token of any sort, without the table: a mark, a body, a match, unmatched text or a marker.

use super::exact::Exact;
use super::job::{Engine, Found, Job, Stall, Start};
use super::place::Place;
use super::state::{Phase, ScanState};
use super::terminator::{self, Ruling};
use super::{here_document, reference};
use crate::lexer::compiled::Program;
use crate::lexer::table::Entry;
use crate::token::{Raw, Spelling, Tag};

/// Moves `place` past the next token. After the text come its markers, and then `None`.
pub(super) fn step(job: &Job, place: &mut Place, exact: &mut Exact) -> Result<Option<Raw>, Stall> {
    let budget = exact.walker.budget;
    let found = match find(job, place, exact) {
        Ok(found) => found,
        Err(Stall::Overworked) if job.is_complete => Some(Found { end: job.text.len(), tag: job.program.overworked }),
        Err(stall) => {
            // The same work will be done again with more text, and must count once.
            exact.walker.budget = budget;
            return Err(stall);
        }
    };
    if found.is_none() {
        place.state.finish();
    }
    Ok(found.map(|found| place.take(job, found)))
}

pub(super) fn best_match(job: &Job, start: Start, exact: &mut Exact) -> Result<Option<Found>, Stall> {
    if job.engine == Engine::Reference { Ok(reference::best_match(job, start)) } else { exact.best_match(job, start) }
}

#[inline(always)]
fn find(job: &Job, &Place { at, ref state }: &Place, exact: &mut Exact) -> Result<Option<Found>, Stall> {
    if at < job.floor {
        return Ok(Some(Found { end: job.floor, tag: job.program.byte_order_mark }));
    }
    if let Some(body) = here_document::body(job, at, state.words.as_deref())? {
        return Ok(Some(body));
    }
    if at == job.text.len() {
        return job.needs(usize::MAX).map(|()| marker(job.program, state).map(|tag| Found { end: at, tag }));
    }
    let start = state.start(at);
    let found = best_match(job, start, exact)?.map_or_else(|| unmatched_run(job, start, exact), Ok)?;
    let Some(word) = state.words.as_ref().and_then(|words| words.terminator.as_ref()) else { return Ok(Some(found)) };
    Ok(Some(match terminator::rule_on(word, job, at, found, &mut exact.walker.budget)? {
        Ruling::Token(found) => found,
        Ruling::Cut(end) => {
            let cut = Job { text: &job.text[..end], is_complete: true, outer: None, ..*job };
            reference::best_match(&cut, start).unwrap_or(Found { end, ..found })
        }
    }))
}

/// The text up to where some rule matches.
fn unmatched_run(job: &Job, start: Start, exact: &mut Exact) -> Result<Found, Stall> {
    let tag = job.program.modes[start.mode.index()].unmatched;
    let previous = job.program.class_of(tag, Spelling::OTHER).unwrap_or(start.previous);
    let table = job.program.table.as_ref().filter(|_| job.engine != Engine::Reference);
    let starts_nothing = table.map(|table| table.starts_nothing(Entry { mode: start.mode, previous }));
    for end in (start.at + 1..job.text.len()).filter(|&end| job.text.is_char_boundary(end)) {
        if !starts_nothing.is_some_and(|bytes| bytes[usize::from(job.text.as_bytes()[end])])
            && best_match(job, Start { at: end, previous, ..start }, exact)?.is_some()
        {
            return Ok(Found { end, tag });
        }
    }
    job.needs(usize::MAX).map(|()| Found { end: job.text.len(), tag })
}

fn marker(program: &Program, state: &ScanState) -> Option<Tag> {
    let mut open_modes = state.stack.iter().chain([&state.mode]).rev().filter(|_| state.phase == Phase::Text);
    // Passes may have tokens of their own to give before the last.
    let eof = program.eof.filter(|_| !state.is_done() && program.passes.is_empty());
    open_modes.find_map(|mode| program.modes[mode.index()].unclosed).or(eof)
}
