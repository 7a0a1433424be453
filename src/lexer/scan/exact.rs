//! Chooses among what the automaton found, with conditions and nom parsers.

use std::ops::Range;

use super::walk::{Candidate, Walker};
use super::{Found, Job, Previous, Stall};
use crate::lexer::automaton::Verdict;
use crate::lexer::program::{CompiledRule, Lookahead};
use crate::pattern::{Match, Pattern};

pub(super) fn best_match(
    job: Job,
    walker: &mut Walker,
    mode: u16,
    at: usize,
    previous: Previous,
) -> Result<Option<Found>, Stall> {
    walker.begin_token(at);
    let mut outcome = walker.walk(job, mode as usize, at)?;
    let rule_of = |candidate: &Candidate| &job.program.rules[candidate.hit.rule as usize];
    if outcome.special.is_empty() {
        return outcome.plain.map_or(Ok(None), |plain| resolve(job, rule_of(&plain), at, plain));
    }

    // Where nom has been handed a rule, it has the last word on it.
    outcome.special.extend(outcome.plain);
    outcome.special.sort_unstable_by_key(|candidate| (candidate.hit.rule, candidate.hit.verdict != Verdict::Handover));
    outcome.special.dedup_by_key(|candidate| candidate.hit.rule);
    let mut best: Option<Found> = None;
    'candidates: for candidate in outcome.special {
        let rule = rule_of(&candidate);
        let is_turned_down = |(known, range): &(u32, Range<usize>)| *known == candidate.hit.rule && range.contains(&at);
        if !previous.allows(&rule.before, job, at) || walker.turned_down.iter().any(is_turned_down) {
            continue;
        }
        let Some(found) =
            resolve(job, rule, at, candidate)?.filter(|found| found.end > best.map_or(at, |best| best.end))
        else {
            continue;
        };
        for ahead in &rule.ahead {
            if follows(job, walker, ahead, found.end)? != ahead.wanted {
                // Without this, `until` would search as far again from each character on the way.
                if rule.pattern.ends_alike_from_inside() {
                    walker.turned_down.retain(|known| known.0 != candidate.hit.rule);
                    walker.turned_down.push((candidate.hit.rule, at..found.end));
                }
                continue 'candidates;
            }
        }
        best = Some(found);
        if job.program.modes[mode as usize].first_wins {
            break;
        }
    }
    Ok(best)
}

fn resolve(
    job: Job,
    rule: &CompiledRule,
    at: usize,
    Candidate { hit, end }: Candidate,
) -> Result<Option<Found>, Stall> {
    let found = match hit.verdict {
        Verdict::Tag(tag) => return Ok(Some(Found { end, tag })),
        Verdict::Classify => Some(Match { end, error: None }),
        Verdict::Handover => hand_over(job, &rule.pattern, at)?,
    };
    Ok(found.map(|found| Found { end: found.end, tag: rule.tag_of(job.text, at, found) }))
}

fn follows(job: Job, walker: &mut Walker, ahead: &Lookahead, at: usize) -> Result<bool, Stall> {
    let outcome = walker.walk(job, ahead.entry, at)?;
    Ok(outcome.plain.is_some() || (!outcome.special.is_empty() && hand_over(job, &ahead.pattern, at)?.is_some()))
}

fn hand_over<'p>(job: Job, pattern: &'p Pattern, at: usize) -> Result<Option<Match<'p>>, Stall> {
    let scan = pattern.scan_after_prefix(&job.text[job.floor..], at - job.floor);
    job.needs(scan.horizon.saturating_add(job.floor))?;
    Ok(scan.found.map(|found| Match { end: job.floor + found.end, ..found }))
}
