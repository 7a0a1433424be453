//! The scanner for the user's own parsers: a token's first byte tells which to call, and no automaton runs.
//!
//! Tokens of blocks and regexes between them take one run of the table each, so mixing those in costs nothing.

use nomlex_runtime::scan::contest::{self, Entrant};
use nomlex_runtime::scan::job::Found;

use super::job::Job;
use super::kernel::Kernel;
use super::place::Place;
use super::skip::{self, Halt};
use crate::lexer::compiled::Caller;
use crate::lexer::table::Table;
use crate::pattern::attempt::Attempt;
use crate::token::Raw;

/// Tokens of the table in a row, after which its own scanners are better.
const MOST_BY_TABLE: usize = 8;

/// Pushes tokens until one ends at `until` or later, or the next is for neither the parsers alone nor the table to decide.
#[inline(always)]
pub(super) fn run(kernel: impl Kernel, job: &Job, table: &Table, place: &mut Place, until: usize, out: &mut Vec<Raw>) {
    let whole = job.outer.unwrap_or(job);
    if !whole.is_complete {
        return;
    }
    kernel.enter(
        #[inline(always)]
        || {
            let program = job.program;
            let text = whole.text;
            let mut start = place.at;
            let mut by_table = 0;
            let mut callers = &program.callers[place.state.mode.index()];
            let mut cell = table.start(place.state.entry());
            while start < until {
                let found = if let Some(first) = callers.first_on(text.as_bytes()[start]) {
                    by_table = 0;
                    let Some((winner, end)) = winner(callers.from(Some(first)), text, start) else { break };
                    if end > job.text.len() {
                        break;
                    }
                    Found { end, tag: winner.tag.unwrap_or_else(|| program.classify(winner.rule, &text[start..end])) }
                } else {
                    by_table += 1;
                    let (halt, row) = skip::to_code(kernel, table, job.text.as_bytes(), start, cell);
                    match halt {
                        Halt::Stop(code, end) if code < table.first_stop() && by_table <= MOST_BY_TABLE => {
                            Found { end, tag: table.tag(code, row) }
                        }
                        _ => break,
                    }
                };
                start = found.end;
                if program.is_stateless {
                    out.push(Raw::new(found.end, found.tag));
                    continue;
                }
                out.push(place.take(job, found));
                if !place.state.is_ordinary() {
                    break;
                }
                callers = &program.callers[place.state.mode.index()];
                cell = table.start(place.state.entry());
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
