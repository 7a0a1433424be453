//! The reference lexer: try each rule's nom parser, and keep the best.

use std::convert::Infallible;

use super::contest::{self, Entrant};
use super::job::{Found, Job, Start};
use crate::pattern::Window;

pub(super) fn best_match(job: &Job, Start { at, mode, previous, word, .. }: Start) -> Option<Found> {
    let (mode, start) = (&job.program.modes[mode.index()], at - job.floor);
    let window = Window { word, ..Window::whole(&job.text[job.floor..]) };
    let Ok(best) = contest::winner::<_, _, Infallible>(start, &mode.rules, |&rule, _| {
        let rule = &job.program.rules[rule as usize];
        let found = job.may_start(rule, previous, at).then(|| rule.pattern.scan_window(window, start).found).flatten();
        let is_followed_well =
            |end| rule.ahead.iter().all(|ahead| ahead.pattern.scan_window(window, end).found.is_some() == ahead.wanted);
        Ok(found.filter(|found| is_followed_well(found.end)).map(|found| Entrant {
            end: rule.claim(window.text, start, found.end),
            wins_at_once: mode.first_wins || rule.is_preferred,
            token: Found { end: job.floor + found.end, tag: rule.tag_of(window.text, start, found) },
        }))
    });
    best
}
