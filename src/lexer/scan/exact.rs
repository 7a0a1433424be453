//! Chooses among what the automaton found, with conditions and nom parsers.

use std::cmp::Reverse;
use std::ops::Range;

use smallvec::SmallVec;

use super::budget::{Budget, STEPS_PER_BYTE, Waste};
use super::contest::{self, Entrant};
use super::job::{Found, Job, Stall, Start};
use super::outcome::{Candidate, Outcome};
use super::walk::{Route, Walker};
use crate::lexer::automaton::{Hit, Verdict};
use crate::lexer::compiled::{CompiledMode, CompiledRule};
use crate::lexer::table::{Decision, Won};
use crate::pattern::{Match, Pattern, Window};

/// Bytes that a user's parser is taken to match in the time of one step of the automaton.
const BYTES_PER_STEP: usize = 2;

/// Invariant: for a token that the table or the callers can decide, this scan has no [`waste`](Self::waste). So whether a
/// token starts a debt does not depend on the scanner that meets it.
#[derive(Clone, Default)]
pub(super) struct Exact {
    pub walker: Walker,
    /// For rules that end alike from any place inside a match, the last match that a look-ahead turned down.
    turned_down: SmallVec<[(u32, Range<usize>); 1]>,
    reading: Reading,
}

/// What has been read for the last match.
#[derive(Clone, Copy, Default)]
struct Reading {
    /// The furthest offset that the rules' walk or a match has got to.
    reach: usize,
    by_blocks: usize,
    by_look_aheads: Waste,
}

impl Exact {
    pub fn new(budget: Budget) -> Exact {
        Exact { walker: Walker::new(budget), ..Exact::default() }
    }

    /// The offset up to which it remembers what has been read in vain.
    pub fn horizon(&self) -> usize {
        self.turned_down.iter().map(|(_, range)| range.end).fold(self.walker.horizon(), usize::max)
    }

    pub fn best_match(&mut self, job: &Job, start: Start) -> Result<Option<Found>, Stall> {
        self.reading = Reading::default();
        let found = self.choose(job, start)?;
        let end = found.filter(|_| start.takes_match).map_or(start.at, |found| found.end);
        let in_vain = self.reading.by_blocks.saturating_sub(end - start.at);
        self.walker.budget.spend(job, end, in_vain.saturating_mul(STEPS_PER_BYTE))?;
        Ok(found)
    }

    /// What the last [`best_match`](Self::best_match) has read besides `token`.
    #[inline]
    pub fn waste(&self, token: Range<usize>) -> Waste {
        let Reading { reach, by_blocks, by_look_aheads } = self.reading;
        let beyond = Waste::of_walk(reach.saturating_sub(token.end));
        beyond.and(Waste::of_blocks(by_blocks.saturating_sub(token.len()))).and(by_look_aheads)
    }

    #[inline(always)]
    fn choose(&mut self, job: &Job, start: Start) -> Result<Option<Found>, Stall> {
        let Start { at, mode, previous, word, .. } = start;
        let mut outcome = self.candidates(job, start)?;
        let rule_of = |candidate: &Candidate| &job.program.rules[candidate.hit.rule as usize];
        if outcome.special.is_empty() {
            return outcome.plain.map_or(Ok(None), |plain| self.resolve(job, rule_of(&plain), start, plain));
        }

        let mode = &job.program.modes[mode.index()];
        let candidates = &mut outcome.special;
        candidates.extend(outcome.plain);
        put_in_order(job, mode, candidates);
        contest::winner(at, candidates.iter(), |&candidate, to_beat| {
            let (index, rule) = (candidate.hit.rule, rule_of(&candidate));
            let is_turned_down = |(known, range): &(u32, Range<usize>)| *known == index && range.contains(&at);
            if !job.may_start(rule, previous, at) || self.turned_down.iter().any(is_turned_down) {
                return Ok(None);
            }
            let Some(found) = self.resolve(job, rule, start, candidate)?.filter(|found| found.end > to_beat) else {
                return Ok(None);
            };
            if self.is_followed_well(job, rule, found.end, word)? {
                return Ok(Some(Entrant {
                    end: job.floor + rule.claim(&job.text[job.floor..], at - job.floor, found.end - job.floor),
                    wins_at_once: mode.first_wins || rule.is_preferred,
                    token: found,
                }));
            }
            if self.walker.budget.debt_start().is_some() && rule.pattern.ends_alike_from_inside() {
                // Without this, `until` would search as far again from each character on the way.
                self.turned_down.retain(|known| known.0 != index);
                self.turned_down.push((index, at..found.end));
            }
            Ok(None)
        })
    }

    /// The rules that may match at `start`.
    #[inline(always)]
    fn candidates(&mut self, job: &Job, start: Start) -> Result<Outcome, Stall> {
        let Start { at, mode, previous, takes_match, .. } = start;
        let callers = &job.program.modes[mode.index()].callers;
        if let Some(first) = job.text.as_bytes().get(at).and_then(|&byte| callers.first_on(byte)) {
            let mut outcome = Outcome::default();
            for caller in std::iter::successors(Some(first), |caller| callers.after(caller)) {
                outcome.special.push(Candidate { hit: Hit { rule: caller.rule, verdict: Verdict::Handover }, end: at });
            }
            return Ok(outcome);
        }
        self.walker.begin_token(at);
        let route = Route { root: job.program.starts.root(mode, previous), start: at, takes_match };
        let (outcome, reach) = self.walker.walk(job, route)?;
        self.reading.reach = reach;
        Ok(outcome)
    }

    /// Who has won the token from `start` that the table has followed to `end`, if glances tell. All else is left for the next step.
    #[inline(never)]
    pub fn decide(&mut self, job: &Job, decision: &Decision, start: Start, end: usize) -> Option<Won> {
        let outcome = contest::winner(start.at, &decision.rules, |&(rule, won), _| {
            let rule = &job.program.rules[rule as usize];
            if !job.may_start(rule, start.previous, start.at) {
                return Ok(None);
            }
            match self.glance_ahead(job, rule, end) {
                Ok(Some(true)) => Ok(Some(Entrant { end, wins_at_once: true, token: won })),
                Ok(Some(false)) => Ok(None),
                Ok(None) | Err(_) => Err(()),
            }
        });
        outcome.ok()?.or(decision.otherwise)
    }

    /// Whether the look-aheads of `rule` hold at `end`, if a few characters tell.
    #[inline]
    fn glance_ahead(&mut self, job: &Job, rule: &CompiledRule, end: usize) -> Result<Option<bool>, Stall> {
        let mut answer = Some(true);
        for ahead in &rule.ahead {
            match self.walker.glance(job, ahead.root, end)? {
                Some(matches) if matches != ahead.wanted => return Ok(Some(false)),
                Some(_) => {}
                None => answer = None,
            }
        }
        Ok(answer)
    }

    /// Whether the look-aheads of `rule` hold at `end`.
    #[inline]
    fn is_followed_well(
        &mut self,
        job: &Job,
        rule: &CompiledRule,
        end: usize,
        word: Option<&str>,
    ) -> Result<bool, Stall> {
        if let Some(answer) = self.glance_ahead(job, rule, end)? {
            return Ok(answer);
        }
        for ahead in &rule.ahead {
            let (outcome, reach) = self.walker.walk(job, Route { root: ahead.root, start: end, takes_match: false })?;
            self.reading.by_look_aheads = self.reading.by_look_aheads.and(Waste::of_walk(reach - end));
            let matches = outcome.plain.is_some()
                || (!outcome.special.is_empty() && self.hand_over(job, &ahead.pattern, end, word)?.is_some());
            if matches != ahead.wanted {
                return Ok(false);
            }
        }
        Ok(true)
    }

    #[inline]
    fn resolve(
        &mut self,
        job: &Job,
        rule: &CompiledRule,
        Start { at, word, .. }: Start,
        candidate: Candidate,
    ) -> Result<Option<Found>, Stall> {
        let found = match candidate.hit.verdict {
            Verdict::Tag(tag) => return Ok(Some(Found { end: candidate.end, tag })),
            Verdict::Classify => Some(Match { end: candidate.end, error: None }),
            Verdict::Handover => self.hand_over(job, &rule.pattern, at, word)?,
        };
        Ok(found.map(|found| Found { end: found.end, tag: rule.tag_of(job.text, at, found) }))
    }

    fn hand_over<'p>(
        &mut self,
        job: &Job,
        pattern: &'p Pattern,
        at: usize,
        word: Option<&str>,
    ) -> Result<Option<Match<'p>>, Stall> {
        let seen = job.outer.filter(|_| pattern.calls_user()).unwrap_or(job);
        let (text, start) = (&seen.text[job.floor..], at - job.floor);
        let patience = (!seen.is_complete).then_some(seen.patience);
        // Beyond this no token could pay for the reading, so the rest of it is saved.
        let allowance = (self.walker.budget.most_left(job, at) / STEPS_PER_BYTE).saturating_add(text.len());
        let scan = pattern.scan_after_prefix(Window { text, patience, word, allowance }, start);
        self.reading.by_blocks = self.reading.by_blocks.saturating_add(scan.work);
        if scan.work > allowance {
            job.needs(usize::MAX)?;
            return Err(Stall::Overworked);
        }
        seen.needs(scan.horizon.saturating_add(job.floor))?;
        let Some(found) = scan.found else { return Ok(None) };
        let found = Match { end: job.floor + found.end, ..found };
        job.needs(found.end)?;
        self.reading.reach = self.reading.reach.max(found.end);
        self.walker.budget.spend(job, found.end, (found.end - at) / BYTES_PER_STEP)?;
        Ok(Some(found))
    }
}

/// Leaves one candidate for each rule, in an order in which the contest gives the right winner.
fn put_in_order(job: &Job, mode: &CompiledMode, candidates: &mut SmallVec<[Candidate; 4]>) {
    let is_handed_over = |candidate: &Candidate| candidate.hit.verdict == Verdict::Handover;
    // Where nom has been handed a rule, it has the last word on it.
    candidates.sort_unstable_by_key(|candidate| (mode.rank(candidate.hit.rule), !is_handed_over(candidate)));
    candidates.dedup_by_key(|candidate| candidate.hit.rule);
    if mode.first_wins || candidates.iter().any(is_handed_over) {
        return;
    }
    // With the longest first, no look-ahead is tried for a match that a longer one beats, just as in the table.
    let is_preferred = |candidate: &Candidate| job.program.rules[candidate.hit.rule as usize].is_preferred;
    let preferred = candidates.partition_point(is_preferred);
    candidates[preferred..].sort_unstable_by_key(|candidate| (Reverse(candidate.end), mode.rank(candidate.hit.rule)));
}
