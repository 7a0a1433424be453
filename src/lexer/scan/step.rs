//! One token of any sort, without the table: a mark, a body, a match, unmatched text or a marker.

use super::budget::Waste;
use super::exact::Exact;
use super::job::{Engine, Found, Job, Stall, Start};
use super::place::Place;
use super::state::{Phase, ScanState};
use super::terminator::{Ruling, Search};
use super::{here_document, reference};
use crate::lexer::compiled::Program;
use crate::lexer::table::Entry;
use crate::token::{Raw, Spelling, Tag};

/// Moves `place` past the next token. After the text come its markers, and then `None`.
pub(super) fn step(job: &Job, place: &mut Place, exact: &mut Exact, search: &mut Search) -> Result<Option<Raw>, Stall> {
    let budget = exact.walker.budget;
    let found = match find(job, place, exact, search) {
        Ok(found) => found,
        Err(Stall::Overworked) => return Err(Stall::Overworked),
        Err(waiting) => {
            // The same work will be done again with more text, and must count once.
            exact.walker.budget = budget;
            return Err(waiting);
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
fn find(job: &Job, place: &Place, exact: &mut Exact, search: &mut Search) -> Result<Option<Found>, Stall> {
    let Place { at, ref state } = *place;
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
    let found = match best_match(job, start, exact)? {
        Some(found) => {
            exact.walker.budget.admit(job, exact.waste(at..found.end), found.end - at)?;
            found
        }
        None => unmatched_run(job, start, exact)?,
    };
    let Some(word) = state.words.as_ref().and_then(|words| words.terminator.as_ref()) else { return Ok(Some(found)) };
    let token = match search.rule_on(word, job, at, found)? {
        Ruling::Token(token) => token,
        Ruling::Cut(end) => {
            let cut = Job { text: &job.text[..end], is_complete: true, outer: None, ..*job };
            reference::best_match(&cut, start).unwrap_or(Found { end, ..found })
        }
    };
    let given_back = found.end.saturating_sub(token.end);
    let budget = &mut exact.walker.budget;
    budget.admit(job, Waste::of_walk(given_back), token.end - at)?;
    // The walk over a match has been counted, and may have been saved by the memo. The search for a run's end has not.
    if job.program.tags[found.tag].rule.is_none() {
        budget.spend(job, found.end, given_back)?;
    }
    Ok(Some(token))
}

/// The text up to where some rule matches.
fn unmatched_run(job: &Job, start: Start, exact: &mut Exact) -> Result<Found, Stall> {
    let tag = job.program.modes[start.mode.index()].unmatched;
    let previous = job.program.class_of(tag, Spelling::OTHER).unwrap_or(start.previous);
    let table = job.program.table.as_ref().filter(|_| job.engine != Engine::Reference);
    let starts_nothing = table.map(|table| table.starts_nothing(Entry { mode: start.mode, previous }));
    let mut waste = exact.waste(start.at..start.at);
    exact.walker.budget.admit(job, waste, 1)?;
    for end in (start.at + 1..job.text.len()).filter(|&end| job.text.is_char_boundary(end)) {
        if starts_nothing.is_some_and(|bytes| bytes[usize::from(job.text.as_bytes()[end])]) {
            continue;
        }
        // What is read for a match is for the next token to pay.
        if best_match(job, Start { at: end, previous, ..start }, exact)?.is_some() {
            return Ok(Found { end, tag });
        }
        waste = waste.and(exact.waste(end..end));
        exact.walker.budget.admit(job, waste, end + 1 - start.at)?;
    }
    job.needs(usize::MAX).map(|()| Found { end: job.text.len(), tag })
}

fn marker(program: &Program, state: &ScanState) -> Option<Tag> {
    let mut open_modes = state.stack.iter().chain([&state.mode]).rev().filter(|_| state.phase == Phase::Text);
    // Passes may have tokens of their own to give before the last.
    let eof = program.eof.filter(|_| !state.is_done() && program.passes.is_empty());
    open_modes.find_map(|mode| program.modes[mode.index()].unclosed).or(eof)
}
