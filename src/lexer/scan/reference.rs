//! The reference lexer: try each rule's nom parser, and keep the best.

use std::convert::Infallible;

use nomlex_runtime::ids::RuleId;
use nomlex_runtime::scan::contest::{self, Entrant};
use nomlex_runtime::scan::exact::Unmatched;
use nomlex_runtime::scan::job::{Found, Start};
use nomlex_runtime::scan::unmatched::end_of_unmatched;

use super::job::Job;
use crate::pattern::Window;

/// The token at `start` of a complete text. `word` has been captured.
pub(super) fn token(job: &Job, start: Start, word: Option<&str>, unmatched: Unmatched) -> Found {
    if let Some(found) = best_match(job, start, word) {
        return found;
    }
    let matches_at =
        |at: usize| Ok(best_match(job, Start { at, previous: unmatched.previous, ..start }, word).is_some());
    let Ok(end) = end_of_unmatched::<Infallible>(job.text.as_bytes(), true, start.at, matches_at);
    Found { end, tag: unmatched.tag }
}

/// The token of the rule that wins at `start`.
pub(super) fn best_match(job: &Job, start: Start, word: Option<&str>) -> Option<Found> {
    let rules = &job.program.modes[start.mode.index()].rules;
    let Ok(best) = contest::winner::<_, _, Infallible>(start.at, rules, |&rule, _| Ok(entrant(job, rule, start, word)));
    best
}

fn entrant(job: &Job, id: RuleId, start: Start, word: Option<&str>) -> Option<Entrant<Found>> {
    if !job.may_start(id, start.previous, start.at) {
        return None;
    }
    let program = job.program;
    let rule = &program.rules[id as usize];
    let functions = &program.functions[id as usize];
    let window = Window { word, ..Window::whole(&job.text[job.floor..]) };
    let at = start.at - job.floor;
    let found = functions.pattern.scan_window(window, at).found?;
    for (ahead, pattern) in rule.look_aheads.iter().zip(&functions.look_aheads) {
        if pattern.scan_window(window, found.end).found.is_some() != ahead.wanted {
            return None;
        }
    }
    Some(Entrant {
        end: job.floor + functions.claim(window.text, at, found.end),
        wins_at_once: program.modes[start.mode.index()].first_wins || rule.is_preferred,
        token: Found { end: job.floor + found.end, tag: program.tag_of(id, window.text, at, found) },
    })
}
