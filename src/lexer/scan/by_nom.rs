//! The scanner for the user's own parsers: a token's first byte tells which to call, and no automaton runs.
//!
//! Tokens of blocks and regexes between them take one run of the table each, so mixing those in costs nothing.

use super::contest::{self, Entrant};
use super::job::{Found, Job};
use super::kernel::Kernel;
use super::place::Place;
use super::skip::{self, Halt};
use crate::lexer::compiled::Caller;
use crate::lexer::table::Table;
use crate::pattern::Match;
use crate::pattern::attempt::Attempt;
use crate::token::Raw;

/// Tokens of the table in a row, after which its own scanners are better.
const MOST_BY_TABLE: usize = 8;

/// Pushes tokens until one ends at `until` or later, or the next is for neither the parsers alone nor the table to decide.
#[inline(always)]
pub(super) fn run(kernel: impl Kernel, job: &Job, table: &Table, place: &mut Place, until: usize, out: &mut Vec<Raw>) {
    let Some(whole) = Some(job.outer.unwrap_or(job)).filter(|whole| whole.is_complete) else { return };
    kernel.enter(
        #[inline(always)]
        || {
            let (program, text) = (job.program, whole.text);
            let (mut start, mut by_table) = (place.at, 0);
            let (mut callers, mut cell) =
                (&program.modes[place.state.mode.index()].callers, table.start(place.state.entry()));
            while start < until {
                let found = if let Some(first) = callers.first_on(text.as_bytes()[start]) {
                    by_table = 0;
                    let chain = std::iter::successors(Some(first), |caller| callers.after(caller));
                    let Some((winner, end)) = winner(chain, text, start).filter(|&(_, end)| end <= job.text.len())
                    else {
                        break;
                    };
                    let by_text =
                        || program.rules[winner.rule as usize].tag_of(text, start, Match { end, error: None });
                    Found { end, tag: winner.tag.unwrap_or_else(by_text) }
                } else {
                    by_table += 1;
                    let (Halt::Stop(code, end), row) = skip::to_code(kernel, table, job.text.as_bytes(), start, cell)
                    else {
                        break;
                    };
                    if code >= table.first_stop() || by_table > MOST_BY_TABLE {
                        break;
                    }
                    Found { end, tag: table.tag(code, row) }
                };
                start = found.end;
                if program.is_stateless {
                    out.push(Raw::new(found.end, found.tag));
                    continue;
                }
                out.push(place.take(job, found));
                (callers, cell) = (&program.modes[place.state.mode.index()].callers, table.start(place.state.entry()));
                if !place.state.is_ordinary() {
                    break;
                }
            }
            place.at = start;
        },
    );
}

/// The rule that wins at `start`, and the end of its match. All but a match and a refusal is left to the exact scan.
#[inline(always)]
fn winner<'c>(callers: impl Iterator<Item = &'c Caller>, text: &str, start: usize) -> Option<(&'c Caller, usize)> {
    let rest = text.get(start..)?;
    let best = contest::winner(
        start,
        callers,
        #[inline(always)]
        |caller, _| {
            let attempt = caller.parser.attempt(rest);
            let Attempt::Matched(left, ()) = attempt else {
                return if attempt == Attempt::Refused { Ok(None) } else { Err(()) };
            };
            let end = text.len() - left;
            Ok(Some(Entrant { end, wins_at_once: caller.wins_at_once, token: (caller, end) }))
        },
    );
    best.ok()?
}
