//! Chooses among what the automaton found, with conditions and nom parsers.

use std::ops::Range;

use smallvec::SmallVec;

use super::contest::{self, Entrant};
use super::job::{Found, Job, Stall, Start};
use super::outcome::Candidate;

use super::walk::{Route, Walker};
use crate::lexer::automaton::Verdict;
use crate::lexer::compiled::{CompiledRule, Lookahead};
use crate::lexer::table::{Decision, Won};
use crate::pattern::{Match, Pattern, Window};

/// Bytes that a user's parser is taken to match in the time of one step of the automaton.
const BYTES_PER_STEP: usize = 2;

/// What it costs that a block or a built-in parser reads a byte that is no part of the token.
const STEPS_PER_BYTE: usize = 8;

#[derive(Default)]
pub(super) struct Exact {
    pub walker: Walker,
    /// For rules that end alike from any place inside a match, the last match that a look-ahead turned down.
    turned_down: SmallVec<[(u32, Range<usize>); 1]>,
    /// The bytes that blocks have read since the last were paid for.
    read: usize,
}

impl Exact {
    pub fn forget_text(&mut self) {
        self.turned_down.clear();
        self.walker.forget_text();
    }

    pub fn best_match(&mut self, job: &Job, start: Start) -> Result<Option<Found>, Stall> {
        self.read = 0;
        let found = self.choose(job, start)?;
        let end = found.filter(|_| start.takes_match).map_or(start.at, |found| found.end);
        let in_vain = std::mem::take(&mut self.read).saturating_sub(end - start.at);
        self.walker.budget.spend(job, end, in_vain.saturating_mul(STEPS_PER_BYTE)).map(|()| found)
    }

    #[inline(always)]
    fn choose(&mut self, job: &Job, start: Start) -> Result<Option<Found>, Stall> {
        let Start { at, mode, previous, word, takes_match } = start;
        self.walker.begin_token(at);
        let mut outcome =
            self.walker.walk(job, Route { root: job.program.starts.root(mode, previous), start: at, takes_match })?;
        let rule_of = |candidate: &Candidate| &job.program.rules[candidate.hit.rule as usize];
        if outcome.special.is_empty() {
            return outcome.plain.map_or(Ok(None), |plain| self.resolve(job, rule_of(&plain), start, plain));
        }

        // Where nom has been handed a rule, it has the last word on it.
        let (mode, candidates) = (&job.program.modes[mode.index()], &mut outcome.special);
        candidates.extend(outcome.plain);
        candidates
            .sort_unstable_by_key(|Candidate { hit, .. }| (mode.rank(hit.rule), hit.verdict != Verdict::Handover));
        candidates.dedup_by_key(|candidate| candidate.hit.rule);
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
            if rule.pattern.ends_alike_from_inside() {
                // Without this, `until` would search as far again from each character on the way.
                self.turned_down.retain(|known| known.0 != index);
                self.turned_down.push((index, at..found.end));
            }
            Ok(None)
        })
    }

    /// Who has won the token from `start` that the table has followed to `end`. A stall is left for the next step to meet.
    #[inline(never)]
    pub fn decide(&mut self, job: &Job, decision: &Decision, start: Start, end: usize) -> Option<Won> {
        let outcome = contest::winner(start.at, &decision.rules, |&(rule, won), _| {
            let rule = &job.program.rules[rule as usize];
            let holds =
                job.may_start(rule, start.previous, start.at) && self.is_followed_well(job, rule, end, start.word)?;
            Ok::<_, Stall>(holds.then_some(Entrant { end, wins_at_once: true, token: won }))
        });
        outcome.ok()?.or(decision.otherwise)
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
        for ahead in &rule.ahead {
            if self.follows(job, ahead, end, word)? != ahead.wanted {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn follows(&mut self, job: &Job, ahead: &Lookahead, at: usize, word: Option<&str>) -> Result<bool, Stall> {
        if let Some(matches) = self.walker.glance(job, ahead.root, at)? {
            return Ok(matches);
        }
        let outcome = self.walker.walk(job, Route { root: ahead.root, start: at, takes_match: false })?;
        Ok(outcome.plain.is_some()
            || (!outcome.special.is_empty() && self.hand_over(job, &ahead.pattern, at, word)?.is_some()))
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
        let allowance = (self.walker.budget.left(job, at) / STEPS_PER_BYTE).saturating_add(text.len());
        let scan = pattern.scan_after_prefix(Window { text, patience, word, allowance }, start);
        self.read = self.read.saturating_add(scan.work);
        if scan.work > allowance {
            return Err(Stall::Overworked);
        }
        seen.needs(scan.horizon.saturating_add(job.floor))?;
        let found = scan.found;
        let Some(found) = found.map(|found| Match { end: job.floor + found.end, ..found }) else { return Ok(None) };
        job.needs(found.end)?;
        self.walker.budget.spend(job, found.end, (found.end - at) / BYTES_PER_STEP).map(|()| Some(found))
    }
}
