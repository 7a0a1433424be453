//! The reference lexer: try each rule's nom parser, and keep the best.

use super::{Found, Job, Previous};

pub(super) fn best_match(job: Job, mode: u16, at: usize, previous: Previous) -> Option<Found> {
    let mode = &job.program.modes[mode as usize];
    let (text, start) = (&job.text[job.floor..], at - job.floor);
    let mut matches = mode.rules.iter().map(|&rule| &job.program.rules[rule as usize]).filter_map(|rule| {
        previous.allows(&rule.before, job, at).then_some(())?;
        let found = rule.pattern.scan(text, start).found.filter(|found| found.end > start)?;
        let is_followed_well =
            rule.ahead.iter().all(|ahead| ahead.pattern.scan(text, found.end).found.is_some() == ahead.wanted);
        is_followed_well.then(|| Found { end: job.floor + found.end, tag: rule.tag_of(text, start, found) })
    });
    if mode.first_wins {
        matches.next()
    } else {
        matches.reduce(|best, next| if next.end > best.end { next } else { best })
    }
}
