//! Runs the automaton over characters from one place, for as long as any rule can match.

use std::ops::Range;

use smallvec::SmallVec;

use super::memo::{Memo, SPACING};
use super::{Job, Stall, Suspended};
use crate::lexer::automaton::{Context, DEAD, Determinizer, Dfa, Edge, Hit, Nfa, StateId, Verdict};
use crate::lexer::program::Program;

/// Work after which states built on demand are dropped. In unit tests that happens all the time.
const MOST_WORK_KEPT: usize = if cfg!(test) { 256 } else { 4 << 20 };

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub hit: Hit,
    pub end: usize,
}

#[derive(Clone, Default)]
pub(super) struct Outcome {
    /// The last match that needs no further check.
    pub plain: Option<Candidate>,
    /// The last match of each rule with conditions, and each hand-over.
    pub special: SmallVec<[Candidate; 2]>,
}

impl Outcome {
    fn add_special(&mut self, candidate: Candidate) {
        let key = |candidate: &Candidate| (candidate.hit.rule, candidate.hit.verdict == Verdict::Handover);
        match self.special.iter_mut().find(|known| key(known) == key(&candidate)) {
            Some(known) => *known = candidate,
            None => self.special.push(candidate),
        }
    }

    /// Takes over what an earlier walk found from `at` on.
    fn join(&mut self, earlier: &Outcome, at: usize) {
        self.plain = earlier.plain.filter(|plain| plain.end >= at).or(self.plain);
        earlier.special.iter().filter(|special| special.end >= at).for_each(|&special| self.add_special(special));
    }
}

#[derive(Default)]
pub(super) struct Walker {
    /// A match may be turned down, so the next walk may start inside it.
    pub may_reject: bool,
    memo: Option<Box<Memo>>,
    /// For rules that end alike from any place inside a match, the last match that a look-ahead turned down.
    pub turned_down: SmallVec<[(u32, Range<usize>); 1]>,
    /// The states built so far, for a program that is too large to have them all.
    on_demand: Option<Box<Determinizer>>,
}

impl Walker {
    pub fn forget_text(&mut self) {
        self.turned_down.clear();
        self.memo = None;
    }

    /// Whether a walk has been far beyond `at` in vain, which a scan without the memo could repeat.
    pub fn has_been_beyond(&self, at: usize) -> bool {
        self.memo.as_ref().is_some_and(|memo| memo.horizon > at)
    }

    /// Drops what can be of no use from `at` on.
    #[inline]
    pub fn begin_token(&mut self, at: usize) {
        self.memo.take_if(|memo| memo.horizon <= at);
        self.memo.iter_mut().for_each(|memo| memo.forget_before(at));
    }

    /// The state after `more` text of the last walk, which stalled in `state`, if it could still go on.
    pub fn follow(&mut self, program: &Program, state: StateId, more: &str) -> Option<StateId> {
        self.forget_text();
        match &program.dfa {
            Some(dfa) => follow(&program.nfa, dfa, state, more),
            None => follow(&program.nfa, &mut **self.on_demand.as_mut()?, state, more),
        }
    }

    pub fn walk(&mut self, job: Job, entry: usize, start: usize) -> Result<Outcome, Stall> {
        let nfa = &job.program.nfa;
        let takes_match = entry < job.program.modes.len() && !self.may_reject;
        match &job.program.dfa {
            Some(dfa) => walk(job, dfa, &mut self.memo, entry, start, takes_match),
            None => walk(
                job,
                &mut **self.on_demand.get_or_insert_with(|| Box::new(Determinizer::new(nfa))),
                &mut self.memo,
                entry,
                start,
                takes_match,
            ),
        }
    }
}

trait States {
    /// The automaton, in which `state` has its edges.
    fn with_row(&mut self, nfa: &Nfa, state: StateId) -> &Dfa;

    /// A chance to drop states, apart from those `in_use`.
    fn tidy(&mut self, _in_use: impl Iterator<Item = StateId>) {}
}

impl States for &Dfa {
    #[inline(always)]
    fn with_row(&mut self, _: &Nfa, _: StateId) -> &Dfa {
        self
    }
}

impl States for &mut Determinizer {
    fn with_row(&mut self, nfa: &Nfa, state: StateId) -> &Dfa {
        self.expand(nfa, state);
        &self.dfa
    }

    fn tidy(&mut self, in_use: impl Iterator<Item = StateId>) {
        // Dropping takes a pass over all states, which the work since the last time has to pay for.
        if self.work > MOST_WORK_KEPT.max(2 * self.dfa.states()) {
            self.keep_only(in_use);
        }
    }
}

fn follow(nfa: &Nfa, mut states: impl States, mut state: StateId, more: &str) -> Option<StateId> {
    for c in more.chars() {
        states.tidy([state].into_iter());
        let edge = states.with_row(nfa, state).row(state)[nfa.alphabet.class_of(c) as usize];
        state = Some(edge.next).filter(|&next| next != DEAD)?;
    }
    (!is_final(states.with_row(nfa, state).row(state))).then_some(state)
}

/// Whether nothing that follows can change the outcome.
fn is_final(row: &[Edge]) -> bool {
    row.iter().all(|edge| *edge == row[row.len() - 1])
}

fn walk(
    job: Job,
    mut states: impl States,
    memo: &mut Option<Box<Memo>>,
    entry: usize,
    start: usize,
    takes_match: bool,
) -> Result<Outcome, Stall> {
    let nfa = &job.program.nfa;
    let dfa = states.with_row(nfa, DEAD);
    let before = if dfa.looks_behind(entry) {
        job.char_before(start).map_or(Context::Edge, Context::of)
    } else {
        Context::Other
    };
    let mut state = dfa.start(entry, before);
    let (mut outcome, mut trail) = (Outcome::default(), SmallVec::<[(usize, StateId); 4]>::new());
    let (mut chars, mut at) = (job.text[start..].chars(), start);
    let mut checkpoint = (start + 1).next_multiple_of(SPACING);
    while state != DEAD {
        if at >= checkpoint {
            if let Some(earlier) = memo.as_ref().and_then(|memo| memo.recall(at, state)) {
                outcome.join(earlier, at);
                break;
            }
            trail.push((at, state));
            checkpoint += SPACING;
        }
        let remembered = memo.iter().flat_map(|memo| memo.states());
        states.tidy(trail.iter().map(|&(_, state)| state).chain(remembered).chain([state]));
        let dfa = states.with_row(nfa, state);
        let (row, c) = (dfa.row(state), chars.next());
        if c.is_none() && !job.is_complete && !is_final(row) {
            return Err(Stall(Some(Suspended::State(state))));
        }
        let edge = row[c.map_or(nfa.alphabet.end(), |c| nfa.alphabet.class_of(c)) as usize];
        if edge.accepts != 0 {
            let accepts = &dfa.accepts[edge.accepts as usize];
            outcome.plain = accepts.plain.map(|hit| Candidate { hit, end: at }).or(outcome.plain);
            accepts.special.iter().for_each(|&hit| outcome.add_special(Candidate { hit, end: at }));
        }
        (state, at) = (edge.next, at + c.map_or(0, char::len_utf8));
    }

    // The next token starts here at the earliest.
    let plain_end = outcome.plain.filter(|_| takes_match).map_or(start, |plain| plain.end);
    let earliest = outcome
        .special
        .iter()
        .map(|special| if special.hit.verdict == Verdict::Handover { start } else { special.end })
        .fold(plain_end, usize::min);
    let in_vain = &trail[trail.partition_point(|&(at, _)| at <= earliest + SPACING)..];
    if !in_vain.is_empty() {
        memo.get_or_insert_default().record(in_vain, &outcome);
    }
    Ok(outcome)
}
