//! The scanner for the user's own parsers: a token's first byte tells which to call, and no automaton runs.

use super::job::{Found, Job};
use super::place::Place;
use crate::token::Raw;

/// Pushes tokens until one ends at `until` or later, or the next is not for the parsers alone to decide.
#[inline(never)]
pub(super) fn run(job: &Job, place: &mut Place, until: usize, out: &mut Vec<Raw>) {
    let Some(whole) = Some(job.outer.unwrap_or(job)).filter(|whole| whole.is_complete) else { return };
    let text = &whole.text[job.floor..];
    while place.at < until && place.state.is_ordinary() {
        let (mode, start) = (&job.program.modes[place.state.mode.index()], place.at - job.floor);
        let mut best = Found { end: start, tag: 0 };
        for rule in mode.callers.on(text.as_bytes()[start]).iter().map(|&rule| &job.program.rules[rule as usize]) {
            let found = rule.parser.as_ref().and_then(|parser| parser.run(text, start));
            if let Some(found) = found.filter(|found| found.end > best.end) {
                best = Found { end: found.end, tag: rule.tag_of(text, start, found) };
                if mode.first_wins || rule.is_preferred {
                    break;
                }
            }
        }
        if best.end == start || job.floor + best.end > job.text.len() {
            return;
        }
        out.push(place.take(job, Found { end: job.floor + best.end, ..best }));
    }
}
