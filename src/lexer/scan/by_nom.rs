//! The scanner for the user's own parsers: a token's first byte tells which to call, and no automaton runs.

use super::job::{Found, Job};
use super::place::Place;
use crate::lexer::callers::{Caller, Callers};
use crate::pattern::Match;
use crate::pattern::attempt::Attempt;
use crate::token::Raw;

/// Pushes tokens until one ends at `until` or later, or the next is not for the parsers alone to decide.
#[inline(never)]
pub(super) fn run(job: &Job, place: &mut Place, until: usize, out: &mut Vec<Raw>) {
    let Some(whole) = Some(job.outer.unwrap_or(job)).filter(|whole| whole.is_complete) else { return };
    let (program, text) = (job.program, whole.text);
    let (mut start, mut rest) = (place.at, &text[place.at..]);
    let mut callers = &program.modes[place.state.mode.index()].callers;
    while start < until {
        let Some((winner, after)) = winner(callers, rest) else { break };
        let end = text.len() - after.len();
        if end > job.text.len() {
            break;
        }
        let by_text = || program.rules[winner.rule as usize].tag_of(text, start, Match { end, error: None });
        let tag = winner.tag.unwrap_or_else(by_text);
        (start, rest) = (end, after);
        if program.is_stateless {
            out.push(Raw::new(end, tag));
            continue;
        }
        out.push(place.take(job, Found { end, tag }));
        callers = &program.modes[place.state.mode.index()].callers;
        if !place.state.is_ordinary() {
            break;
        }
    }
    place.at = start;
}

/// The rule that wins at the start of `text`, and what it leaves. A `Failure` is left to the exact scan.
#[inline(always)]
fn winner<'c, 't>(callers: &'c Callers, text: &'t str) -> Option<(&'c Caller, &'t str)> {
    let (mut caller, mut best) = (callers.first_on(*text.as_bytes().first()?)?, None);
    let mut least = text.len();
    loop {
        let attempt = caller.parser.attempt(text);
        if let Attempt::Matched(left, ()) = attempt {
            if let Some(rest) = text.get(text.len().wrapping_sub(left)..).filter(|_| left < least) {
                if caller.wins_at_once {
                    return Some((caller, rest));
                }
                (best, least) = (Some((caller, rest)), left);
            }
        } else if attempt != Attempt::Refused {
            return None;
        }
        let Some(next) = callers.after(caller) else { return best };
        caller = next;
    }
}
