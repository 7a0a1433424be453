//! One token of any sort: with going back, conditions and blocks, or unmatched text.

use core::ops::Range;

use super::blocks::Site;
use super::code::{classify, hand_over};
use super::fast::cell;
use super::shapes::{Accepts, Found, Mode, Tag, Verdict};
use super::tables::{
    ACCEPT_CONTEXTS, ACCEPTS, ACCEPTS_OF, BACKTRACKING, LOOKS_AHEAD, MOST_SPECIAL, OVERWORKED, ROOTS, RULES, SORTS,
    SPELLINGS, START_CONTEXTS,
};
use super::text::{char_at, class_at, context_before, context_of, fold};
use super::trails::{Trails, next_state};

/// Bytes that a walk may go in vain without leaving a trail.
const NEAR: usize = 32;

/// The steps that may be taken before any byte has paid for them, as a number of bytes.
const RESERVE: u64 = 1 << 19;

/// What it costs that a block reads a byte that is no part of the token.
const STEPS_PER_BYTE: u64 = 8;

#[derive(Clone, Copy)]
pub struct Exact {
    pub tokens: Trails,
    /// Those of the look-aheads that failed, and of those that matched.
    ahead: [[Trails; 2]; LOOKS_AHEAD],
    spent: u64,
}

/// Where to match.
#[derive(Clone)]
pub struct Start<'t> {
    pub bytes: &'t [u8],
    pub text: &'t str,
    pub mode: &'static Mode,
    pub word: Option<Range<usize>>,
}

#[derive(Clone, Copy)]
struct Candidate {
    rule: u16,
    verdict: Verdict,
    end: usize,
    spelling: u16,
}

/// What a walk has found: the last plain match, and the last of each special rule.
struct Outcome {
    plain: Option<Candidate>,
    special: [Option<Candidate>; MOST_SPECIAL],
}

#[inline(always)]
pub fn start_state(bytes: &[u8], root: u16, at: usize) -> u16 {
    let before = if START_CONTEXTS > 1 { context_before(bytes, at) } else { 0 };
    ROOTS.get(usize::from(root) * START_CONTEXTS + before).copied().unwrap_or(0)
}

fn accepts(state: u16, class: usize) -> Option<&'static Accepts> {
    let after = if ACCEPT_CONTEXTS > 1 { context_of(class) } else { 0 };
    ACCEPTS.get(usize::from(*ACCEPTS_OF.get(usize::from(state) * ACCEPT_CONTEXTS + after)?).checked_sub(1)?)
}

fn found(end: usize, tag: Tag, spelling: u16) -> Option<Found> {
    Some(Found { end, tag, spelling: spelling.into(), sort: *SORTS.get(usize::from(tag))? })
}

impl Exact {
    pub const NEW: Exact = Exact { tokens: Trails::EMPTY, ahead: [[Trails::EMPTY; 2]; LOOKS_AHEAD], spent: 0 };

    /// The token at `at`, which is before the end. `roots` are that of the rules there, and that after unmatched text.
    #[inline(never)]
    pub fn token(&mut self, start: &Start<'_>, roots: [u16; 2], at: usize) -> Option<Found> {
        let mut end = at;
        while let Some((_, length)) = char_at(start.bytes, end) {
            let best = self.best_match(start, roots[usize::from(end > at)], end);
            if self.left(best.map_or(end, |best| best.end)) == 0 {
                return found(start.bytes.len(), OVERWORKED, 0);
            }
            match best {
                Some(_) if end > at => break,
                Some(_) => return best,
                None => end += length,
            }
        }
        found(end, start.mode.unmatched, 0)
    }

    fn left(&self, at: usize) -> u64 {
        (at as u64 + RESERVE).saturating_mul(BACKTRACKING).saturating_sub(self.spent)
    }

    fn best_match(&mut self, start: &Start<'_>, root: u16, at: usize) -> Option<Found> {
        let Outcome { mut plain, mut special } = self.walk(start.bytes, root, at);
        let (bytes, allowance) = (start.bytes, self.left(at) / STEPS_PER_BYTE + start.bytes.len() as u64);
        let mut site = Site { bytes, text: start.text, word: start.word.clone(), work: 0, allowance };
        // Where a block has been handed a rule, it has the last word on it.
        let rank = |candidate: &Candidate| {
            (start.mode.ranks.get(usize::from(candidate.rule)), candidate.verdict != Verdict::Handover)
        };
        let (mut best, mut last_rule): (Option<Found>, Option<u16>) = (None, None);
        loop {
            let open = special.iter_mut().chain([&mut plain]).filter(|candidate| candidate.is_some());
            let Some(candidate) = open.min_by_key(|candidate| candidate.as_ref().map(rank)).and_then(Option::take)
            else {
                break;
            };
            if last_rule.replace(candidate.rule) == Some(candidate.rule) {
                continue;
            }
            let to_beat = best.map_or(at, |best| best.end);
            if let Some(winner) = self.resolve(&mut site, candidate, at).filter(|found| found.end > to_beat) {
                best = Some(winner);
                if start.mode.first_wins || RULES.get(usize::from(candidate.rule)).is_some_and(|rule| rule.is_preferred)
                {
                    break;
                }
            }
        }
        let in_vain = site.work.saturating_sub(2 * best.map_or(0, |best| (best.end - at) as u64));
        self.spent = self.spent.saturating_add(if site.work > allowance { u64::MAX } else { STEPS_PER_BYTE * in_vain });
        best
    }

    fn resolve(
        &mut self,
        site: &mut Site<'_>,
        Candidate { rule, verdict, end, spelling }: Candidate,
        at: usize,
    ) -> Option<Found> {
        let bytes = site.bytes;
        let is_line_start = || match at.checked_sub(1).and_then(|before| bytes.get(before)) {
            Some(b'\r') => bytes.get(at) != Some(&b'\n'),
            before => before.is_none_or(|&byte| byte == b'\n'),
        };
        if RULES.get(usize::from(rule)).is_some_and(|rule| rule.at_line_start && !is_line_start()) {
            return None;
        }
        match verdict {
            Verdict::Tag(tag) => found(end, tag, spelling),
            Verdict::Classify => found(end, classify(rule, bytes.get(at..end)?), spelling),
            Verdict::Handover => {
                let (end, malformed) =
                    hand_over(site, rule, at).filter(|&(end, _)| self.is_followed_well(bytes, rule, end))?;
                let token = bytes.get(at..end)?;
                found(end, malformed.unwrap_or_else(|| classify(rule, token)), spelling_of(token))
            }
        }
    }

    /// Runs the automaton for as long as any rule can match. Matches whose look-aheads fail are left out.
    fn walk(&mut self, bytes: &[u8], root: u16, start: usize) -> Outcome {
        self.tokens.reach(bytes, start, |_, _| true);
        let first = start_state(bytes, root, start);
        let (mut state, mut at, mut trails) = (first, start, self.tokens);
        let mut outcome = Outcome { plain: None, special: [None; MOST_SPECIAL] };
        while state != 0 && !(at > trails.from && trails.has(state)) {
            let (class, length) = class_at(bytes, at);
            if let Some(accepts) = accepts(state, class) {
                let candidate = |&(rule, verdict): &(u16, Verdict)| Candidate {
                    rule,
                    verdict,
                    end: at,
                    spelling: accepts.spelling,
                };
                outcome.plain = accepts.plain.as_ref().map(candidate).or(outcome.plain);
                for new in accepts.special.iter().map(candidate) {
                    let key = |candidate: Candidate| (candidate.rule, candidate.verdict == Verdict::Handover);
                    let place =
                        outcome.special.iter_mut().find(|known| known.is_none_or(|known| key(known) == key(new)));
                    place.into_iter().for_each(|place| *place = Some(new));
                }
            }
            if trails.horizon > start {
                trails.step((class, length), |_, _| true);
            }
            (state, at) = (next_state(cell(state, class)), at + length);
        }
        self.spent = self.spent.saturating_add((at - start) as u64);
        for candidate in &mut outcome.special {
            candidate
                .take_if(|own| own.verdict != Verdict::Handover && !self.is_followed_well(bytes, own.rule, own.end));
        }
        let useful =
            outcome.special.iter().chain([&outcome.plain]).flatten().fold(start, |last, own| last.max(own.end));
        if at - useful > NEAR && self.tokens.at == start {
            self.tokens.add(first);
            (self.tokens.from, self.tokens.horizon) = (self.tokens.from.max(useful), self.tokens.horizon.max(at));
        }
        outcome
    }

    fn is_followed_well(&mut self, bytes: &[u8], rule: u16, end: usize) -> bool {
        let ahead = RULES.get(usize::from(rule)).map_or(&[][..], |rule| rule.ahead);
        ahead.iter().all(|&(root, wanted)| self.follows(bytes, root, end) == wanted)
    }

    /// Whether the look-ahead of `root` matches at `start`. A trail that leads to a match ends with it.
    fn follows(&mut self, bytes: &[u8], root: u16, start: usize) -> bool {
        let Some(kept) = self.ahead.first_mut() else { return false };
        let goes_on = |state: u16, class: usize| accepts(state, class).is_none();
        kept.iter_mut().for_each(|trails| trails.reach(bytes, start, goes_on));
        let (mut state, mut at, mut moved, mut met) = (start_state(bytes, root, start), start, *kept, [0; 2]);
        let matches = loop {
            let (class, length) = class_at(bytes, at);
            let known = moved.iter().position(|trails| trails.at == at && trails.has(state));
            if state == 0 || known.is_some() || !goes_on(state, class) {
                break known.map_or(state != 0, |index| index == 1);
            }
            for ((trails, kept), met) in moved.iter_mut().zip(&*kept).zip(&mut met) {
                *met = if kept.at == at { state } else { *met };
                if trails.at == at && trails.horizon > start {
                    trails.step((class, length), goes_on);
                }
            }
            (state, at) = (next_state(cell(state, class)), at + length);
        };
        if at - start > NEAR {
            let trails = &mut kept[usize::from(matches)];
            trails.add(met[usize::from(matches)]);
            trails.horizon = trails.horizon.max(at);
        }
        self.spent = self.spent.saturating_add((at - start) as u64);
        matches
    }
}

fn spelling_of(token: &[u8]) -> u16 {
    let is_spelled = |&&(text, any_case, _): &&(&str, bool, u16)| {
        let take = |at: usize, wanted: char| {
            char_at(token, at)
                .filter(|&(c, _)| c == wanted || (any_case && fold(c) == fold(wanted)))
                .map(|(_, length)| at + length)
        };
        text.chars().try_fold(0, take) == Some(token.len())
    };
    SPELLINGS.iter().find(is_spelled).map_or(0, |spelling| spelling.2)
}
