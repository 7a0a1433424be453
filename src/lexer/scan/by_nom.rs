//! The scanner for the user's own parsers: a token's first byte tells which to call, and no automaton runs.

use super::job::{Found, Job};
use super::place::Place;
use crate::token::Raw;

/// Pushes tokens until one ends at `until` or later, or the next is not for the parsers alone to decide.
#[inline(never)]
pub(super) fn run(job: &Job, place: &mut Place, until: usize, out: &mut Vec<Raw>) {
    let Some(whole) = Some(job.outer.unwrap_or(job)).filter(|whole| whole.is_complete) else { return };
    let (program, text, floor) = (job.program, &whole.text[job.floor..], job.floor);
    let (mut start, until, limit) = (place.at - floor, until - floor, job.text.len() - floor);
    let mut callers = &program.modes[place.state.mode.index()].callers;
    while start < until {
        let mut best = Found { end: start, tag: 0 };
        for caller in callers.on(text.as_bytes()[start]) {
            let Some(found) = caller.parser.run(text, start).filter(|found| found.end > best.end) else { continue };
            let tag = caller.tag.filter(|_| found.error.is_none());
            best = Found {
                end: found.end,
                tag: tag.unwrap_or_else(|| program.rules[caller.rule as usize].tag_of(text, start, found)),
            };
            if caller.wins_at_once {
                break;
            }
        }
        if best.end == start || best.end > limit {
            break;
        }
        start = best.end;
        if program.is_stateless {
            out.push(Raw::new(floor + start, best.tag));
            continue;
        }
        out.push(place.take(job, Found { end: floor + start, ..best }));
        callers = &program.modes[place.state.mode.index()].callers;
        if !place.state.is_ordinary() {
            break;
        }
    }
    place.at = floor + start;
}
