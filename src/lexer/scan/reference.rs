//! The reference lexer: try each rule's nom parser, and keep the best.

use super::exact::Start;
use super::job::{Found, Job};

pub(super) fn best_match(job: &Job, Start { at, mode, previous, .. }: Start) -> Option<Found> {
    let mode = &job.program.modes[mode.index()];
    let (text, start) = (&job.text[job.floor..], at - job.floor);
    let mut best: Option<Found> = None;
    for rule in mode.rules.iter().map(|&rule| &job.program.rules[rule as usize]) {
        let to_beat = best.map_or(start, |best| best.end - job.floor);
        let found = previous.allows(&rule.before, job, at).then(|| rule.pattern.scan(text, start).found).flatten();
        let Some(found) = found.filter(|found| found.end > to_beat) else { continue };
        if rule.ahead.iter().all(|ahead| ahead.pattern.scan(text, found.end).found.is_some() == ahead.wanted) {
            best = Some(Found { end: job.floor + found.end, tag: rule.tag_of(text, start, found) });
            if mode.first_wins || rule.is_preferred {
                break;
            }
        }
    }
    best
}
