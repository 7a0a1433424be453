//! Finds any one token: it chooses among what the automaton has found, with conditions and blocks.
//!
//! Invariant: a token that a faster scanner can decide has no waste here. So whether a token starts a debt does not depend on
//! the scanner that meets it.

use core::cmp::Reverse;
use core::ops::Range;

use crate::blocks::scan::Match;
use crate::ids::{ModeId, Previous, RuleId, Tag};
use crate::scan::automaton::{Automaton, Hit, Stall, Verdict};
use crate::scan::contest::{self, Entrant};
use crate::scan::debt::Debt;
use crate::scan::job::{BlockId, Found, Job, LookAhead, Start};
use crate::scan::matches::{Candidate, Matches};
use crate::scan::memory::{Memory, Rejection};
use crate::scan::unmatched::end_of_unmatched;
use crate::scan::walk::{Route, glance, walk};
use crate::scan::waste::{STEPS_PER_BLOCK_BYTE, Waste};
use crate::stack::Stack;
use crate::text::Text;

/// The bytes that a block or a user's parser is taken to match in the time of one step of the automaton.
const BYTES_PER_STEP: usize = 2;

/// The scan for one token.
pub struct Exact<'e, J, A, M: Memory> {
    job: &'e J,
    automaton: A,
    /// An ordinary token has none.
    debt: Option<&'e mut Debt<M>>,
    reading: Reading,
}

/// What becomes of text that no rule matches.
#[derive(Clone, Copy)]
pub struct Unmatched {
    pub tag: Tag,
    /// The class that it leaves for the rules after it.
    pub previous: Previous,
}

/// What has been read for the last match.
#[derive(Clone, Copy, Default)]
struct Reading {
    /// The furthest offset that the rules' walk or a match has got to.
    reach: usize,
    by_blocks: usize,
    by_look_aheads: Waste,
}

impl<'e, J: Job, A: Automaton, M: Memory> Exact<'e, J, A, M> {
    #[inline(always)]
    pub fn new(job: &'e J, automaton: A, debt: Option<&'e mut Debt<M>>) -> Self {
        Exact { job, automaton, debt, reading: Reading::default() }
    }

    /// The token at `start`, which is before the end of the text.
    #[inline]
    pub fn token(&mut self, start: Start, unmatched: impl FnOnce() -> Unmatched) -> Result<Found, Stall> {
        let Some(found) = self.best_match(start)? else { return self.unmatched_text(start, unmatched()) };
        self.admit(self.waste(start.at..found.end), found.end - start.at)?;
        Ok(found)
    }

    /// The token of the rule that wins at `start`.
    pub fn best_match(&mut self, start: Start) -> Result<Option<Found>, Stall> {
        self.reading = Reading::default();
        let found = self.choose(start)?;
        let end = match found {
            Some(found) if start.takes_match => found.end,
            _ => start.at,
        };
        let in_vain = self.reading.by_blocks.saturating_sub(end - start.at);
        self.spend(end, Waste::of_blocks(in_vain).steps())?;
        Ok(found)
    }

    /// Fails if this is an ordinary token, and its `length` does not pay for `waste`.
    #[inline]
    pub fn admit(&self, waste: Waste, length: usize) -> Result<(), Stall> {
        if self.debt.is_some() || waste.is_paid_by(self.job, length) { Ok(()) } else { Err(Stall::Overworked) }
    }

    /// Counts `steps` that were taken on the way to `at`, if there is a debt.
    #[inline]
    pub fn spend(&mut self, at: usize, steps: usize) -> Result<(), Stall> {
        match &mut self.debt {
            Some(debt) => debt.budget.spend(self.job, at, steps),
            None => Ok(()),
        }
    }

    /// Whether all `look_aheads` hold at `end`, if a few characters tell.
    #[inline]
    pub fn glance_ahead(&mut self, look_aheads: &[LookAhead], end: usize) -> Result<Option<bool>, Stall> {
        let mut all_hold = Some(true);
        for ahead in look_aheads {
            let (answer, steps) = glance(&mut self.automaton, ahead.root, end)?;
            self.spend(end, steps)?;
            match answer {
                Some(matches) if matches != ahead.wanted => return Ok(Some(false)),
                Some(_) => {}
                None => all_hold = None,
            }
        }
        Ok(all_hold)
    }

    /// What the last [`best_match`](Self::best_match) has read besides `token`.
    #[inline]
    fn waste(&self, token: Range<usize>) -> Waste {
        let beyond = Waste::of_walk(self.reading.reach.saturating_sub(token.end));
        let by_blocks = Waste::of_blocks(self.reading.by_blocks.saturating_sub(token.end - token.start));
        beyond.and(by_blocks).and(self.reading.by_look_aheads)
    }

    #[inline(never)]
    fn unmatched_text(&mut self, start: Start, unmatched: Unmatched) -> Result<Found, Stall> {
        let job = self.job;
        let bytes = job.text().bytes();
        let mut waste = self.waste(start.at..start.at);
        self.admit(waste, 1)?;
        let end = end_of_unmatched(bytes, J::Text::IS_UTF8, start.at, |at| {
            let next = Start { at, previous: unmatched.previous, ..start };
            if job.starts_nothing(next) {
                return Ok(false);
            }
            // What is read for a match is for the next token to pay.
            if self.best_match(next)?.is_some() {
                return Ok(true);
            }
            waste = waste.and(self.waste(at..at));
            self.admit(waste, at + 1 - start.at)?;
            Ok(false)
        })?;
        if end == bytes.len() {
            job.needs(usize::MAX)?;
        }
        Ok(Found { end, tag: unmatched.tag })
    }

    #[inline(always)]
    fn choose(&mut self, start: Start) -> Result<Option<Found>, Stall> {
        let mut matches: Matches<M::Candidates> = Matches::default();
        self.find_candidates(start, &mut matches)?;
        if let Some(plain) = matches.plain {
            if matches.special.is_empty() {
                return self.resolve(plain, start.at);
            }
            matches.push(plain);
        }
        put_in_order(self.job, start.mode, &mut matches.special);
        contest::winner(start.at, matches.special.iter(), |&candidate, to_beat| self.enter(candidate, start, to_beat))
    }

    #[inline(always)]
    fn find_candidates(&mut self, start: Start, matches: &mut Matches<M::Candidates>) -> Result<(), Stall> {
        for rule in self.job.sure_hand_overs(start) {
            matches.push(Candidate { hit: Hit { rule, verdict: Verdict::Handover }, end: start.at });
        }
        if !matches.special.is_empty() {
            return Ok(());
        }
        if let Some(debt) = &mut self.debt {
            debt.memory.begin_token(start.at - debt.budget.start);
        }
        let route =
            Route { root: self.job.root(start), start: start.at, takes_match: start.takes_match, is_look_ahead: false };
        self.reading.reach = walk(self.job, &mut self.automaton, self.debt.as_deref_mut(), route, matches)?;
        Ok(())
    }

    /// The candidate as it enters the contest, if it ends after `to_beat` and its conditions hold.
    #[inline(always)]
    fn enter(&mut self, candidate: Candidate, start: Start, to_beat: usize) -> Result<Option<Entrant<Found>>, Stall> {
        let job = self.job;
        let id = candidate.hit.rule;
        let is_rejected = self.debt.as_ref().is_some_and(|debt| debt.has_rejected(id, start.at));
        if is_rejected || !job.may_start(id, start) {
            return Ok(None);
        }
        let found = match self.resolve(candidate, start.at)? {
            Some(found) if found.end > to_beat => found,
            _ => return Ok(None),
        };
        let rule = job.rule(id);
        if rule.look_aheads.is_empty() || self.look_aheads_hold(id, found.end)? {
            let wins_at_once = rule.is_preferred || job.first_wins(start.mode);
            return Ok(Some(Entrant { end: job.claim(id, start.at..found.end), wins_at_once, token: found }));
        }
        // Without this, `until` would search as far again from each character on the way.
        match &mut self.debt {
            Some(debt) if rule.ends_alike_from_inside => {
                debt.reject(Rejection { rule: id, start: start.at, end: found.end })
            }
            _ => {}
        }
        Ok(None)
    }

    fn look_aheads_hold(&mut self, rule: RuleId, end: usize) -> Result<bool, Stall> {
        let job = self.job;
        let look_aheads = job.rule(rule).look_aheads;
        if let Some(answer) = self.glance_ahead(look_aheads, end)? {
            return Ok(answer);
        }
        for (index, ahead) in look_aheads.iter().enumerate() {
            let route = Route { root: ahead.root, start: end, takes_match: false, is_look_ahead: true };
            let mut matches: Matches<M::Candidates> = Matches::default();
            let reach = walk(job, &mut self.automaton, self.debt.as_deref_mut(), route, &mut matches)?;
            self.reading.by_look_aheads = self.reading.by_look_aheads.and(Waste::of_walk(reach - end));
            let mut is_there = matches.plain.is_some();
            if !is_there && !matches.special.is_empty() {
                is_there = self.hand_over(BlockId::LookAhead(rule, index), end)?.is_some();
            }
            if is_there != ahead.wanted {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The token of a candidate that starts at `at`, unless its block does not match.
    #[inline]
    fn resolve(&mut self, candidate: Candidate, at: usize) -> Result<Option<Found>, Stall> {
        let rule = candidate.hit.rule;
        let matched = match candidate.hit.verdict {
            Verdict::Tag(tag) => return Ok(Some(Found { end: candidate.end, tag })),
            Verdict::Classify => Some(Match { end: candidate.end, error: None }),
            Verdict::Handover => self.hand_over(BlockId::Rule(rule), at)?,
        };
        let Some(Match { end, error }) = matched else { return Ok(None) };
        let tag = error.unwrap_or_else(|| self.job.classify(rule, at..end));
        Ok(Some(Found { end, tag }))
    }

    fn hand_over(&mut self, block: BlockId, at: usize) -> Result<Option<Match<Tag>>, Stall> {
        let allowance = self.allowance(at);
        let scan = self.job.hand_over(block, at, allowance);
        self.reading.by_blocks = self.reading.by_blocks.saturating_add(scan.work);
        if scan.work > allowance {
            self.job.needs(usize::MAX)?;
            return Err(Stall::Overworked);
        }
        self.job.needs(scan.horizon)?;
        let Some(found) = scan.found else { return Ok(None) };
        self.job.needs(found.end)?;
        self.reading.reach = self.reading.reach.max(found.end);
        self.spend(found.end, (found.end - at) / BYTES_PER_STEP)?;
        Ok(Some(found))
    }

    /// The bytes that a block may read from `at`. No token could pay for more, however long it is.
    fn allowance(&self, at: usize) -> usize {
        let length = self.job.text().bytes().len();
        let steps = match &self.debt {
            Some(debt) => debt.budget.left(self.job, length),
            None => self.job.steps_for((length - at) as u64 + 1),
        };
        let steps = usize::try_from(steps).unwrap_or(usize::MAX);
        (steps / STEPS_PER_BLOCK_BYTE).saturating_add(length)
    }
}

/// Leaves one candidate for each rule, in an order in which the contest gives the right winner.
#[inline]
fn put_in_order(job: &impl Job, mode: ModeId, candidates: &mut impl Stack<Candidate>) {
    if candidates.len() < 2 {
        return;
    }
    // Where a block has been handed a rule, it has the last word on it.
    let rank = |candidate: &Candidate| job.rank(mode, candidate.hit.rule);
    sort(candidates, |candidate| (rank(candidate), !candidate.is_handed_over()));
    let mut kept = 1;
    for index in 1..candidates.len() {
        if candidates[index].hit.rule != candidates[kept - 1].hit.rule {
            candidates[kept] = candidates[index];
            kept += 1;
        }
    }
    candidates.truncate(kept);
    if job.first_wins(mode) || candidates.iter().any(Candidate::is_handed_over) {
        return;
    }
    // With the longest first, no look-ahead is tried for a match that a longer one beats, just as in the faster scanners.
    let preferred = candidates.partition_point(|candidate| job.rule(candidate.hit.rule).is_preferred);
    sort(&mut candidates[preferred..], |candidate| (Reverse(candidate.end), rank(candidate)));
}

/// An insertion sort. Candidates are few, finding each has taken as many steps, and a general sort is slow to compile.
fn sort<K: Ord>(candidates: &mut [Candidate], key: impl Fn(&Candidate) -> K) {
    for unsorted in 1..candidates.len() {
        let mut index = unsorted;
        while index > 0 && key(&candidates[index]) < key(&candidates[index - 1]) {
            candidates.swap(index, index - 1);
            index -= 1;
        }
    }
}
