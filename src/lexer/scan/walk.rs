//! Runs the automaton over characters from one place, for as long as any rule can match.

use smallvec::SmallVec;

use super::budget::Budget;
use super::job::{Job, Stall, Suspended};
use super::memo::{Memo, SPACING};
use super::outcome::{Candidate, Outcome};
use crate::lexer::automaton::{Context, Determinizer, Dfa, Edges, Nfa, Root, StateId};
use crate::lexer::compiled::Program;

/// Work after which states built on demand are dropped. In unit tests that happens all the time.
const MOST_WORK_KEPT: usize = if cfg!(test) { 256 } else { 4 << 20 };

/// What looking at a checkpoint, and leaving it, cost in steps.
const STEPS_PER_CHECKPOINT: usize = 32;

/// Characters that a look-ahead is followed for before it takes a whole walk.
const LONGEST_GLANCE: usize = 32;

#[derive(Clone, Default)]
pub(super) struct Walker {
    pub budget: Budget,
    /// Only a scan in debt has one.
    memo: Option<Box<Memo>>,
    /// The states built so far, for a program that is too large to have them all.
    on_demand: Option<Box<Determinizer>>,
}

/// One walk to make.
#[derive(Clone, Copy)]
pub(super) struct Route {
    pub root: Root,
    pub start: usize,
    /// The next walk will start at the end of this one's match, and not inside it.
    pub takes_match: bool,
}

impl Walker {
    pub fn new(budget: Budget) -> Walker {
        Walker { budget, ..Walker::default() }
    }

    /// The offset up to which the memo knows anything.
    pub fn horizon(&self) -> usize {
        self.memo.as_ref().map_or(0, |memo| memo.horizon)
    }

    /// Drops what can be of no use from `at` on.
    #[inline]
    pub fn begin_token(&mut self, at: usize) {
        self.memo.take_if(|memo| memo.horizon <= at);
        self.memo.iter_mut().for_each(|memo| memo.thin_out(at));
    }

    /// The state after `more` text of the last walk, which stalled in `state`, if it could still go on.
    pub fn follow(&mut self, program: &Program, state: StateId, more: &str) -> Option<StateId> {
        match &program.dfa {
            Some(dfa) => follow(&program.nfa, dfa, state, more),
            None => follow(&program.nfa, &mut **self.on_demand.as_mut()?, state, more),
        }
    }

    /// Whether `root` matches at `start`, if a few characters tell. Most look-aheads need no more, and so no memo.
    #[inline]
    pub fn glance(&mut self, job: &Job, root: Root, start: usize) -> Result<Option<bool>, Stall> {
        let Some(dfa) = &job.program.dfa else { return Ok(None) };
        let alphabet = &job.program.nfa.alphabet;
        let mut state = start_state(job, dfa, root, start);
        let mut chars = job.text[start..].chars();
        for steps in 1..=LONGEST_GLANCE {
            let class = match chars.next() {
                Some(c) => alphabet.class_of(c),
                None if job.is_complete || is_final(dfa.edges(state)) => alphabet.end(),
                None => return Err(Stall::Waiting(None)),
            };
            let edge = dfa.edge(state, class);
            if edge.accepts != 0 || edge.next == StateId::DEAD {
                self.budget.spend(job, start, steps)?;
                let accepts = dfa.accepts_on(edge);
                let needs_nom = accepts.plain.is_none() && !accepts.special.is_empty();
                return Ok(if needs_nom { None } else { Some(accepts.plain.is_some()) });
            }
            state = edge.next;
        }
        Ok(None)
    }

    /// What matches on `route`, and the offset of the character at which the walk has ended.
    pub fn walk(&mut self, job: &Job, route: Route) -> Result<(Outcome, usize), Stall> {
        let Walker { budget, memo, on_demand } = self;
        if let Some(dfa) = &job.program.dfa {
            return walk(job, dfa, memo, budget, route);
        }
        let nfa = &job.program.nfa;
        if on_demand.is_none() {
            budget.spend(job, route.start, nfa.size())?;
        }
        let states = on_demand.get_or_insert_with(|| Box::new(Determinizer::new(nfa)));
        walk(job, &mut **states, memo, budget, route)
    }
}

#[inline]
fn start_state(job: &Job, dfa: &Dfa, root: Root, start: usize) -> StateId {
    let before =
        if dfa.looks_behind(root) { job.char_before(start).map_or(Context::Edge, Context::of) } else { Context::Other };
    dfa.start(root, before)
}

trait States {
    /// The automaton, in which `state` has its edges.
    fn with_edges(&mut self, nfa: &Nfa, state: StateId) -> &Dfa;

    /// A chance to drop states, apart from those `in_use`.
    fn tidy(&mut self, _: &Nfa, _in_use: impl Iterator<Item = StateId>) {}

    /// The steps that building states has taken so far.
    fn work(&self) -> usize {
        0
    }
}

impl States for &Dfa {
    #[inline(always)]
    fn with_edges(&mut self, _: &Nfa, _: StateId) -> &Dfa {
        self
    }
}

impl States for &mut Determinizer {
    #[inline(always)]
    fn with_edges(&mut self, nfa: &Nfa, state: StateId) -> &Dfa {
        self.expand(nfa, state);
        &self.dfa
    }

    #[inline(always)]
    fn tidy(&mut self, nfa: &Nfa, in_use: impl Iterator<Item = StateId>) {
        // Dropping takes a pass over all states, which the work since the last time has to pay for.
        if self.work - self.work_when_emptied > MOST_WORK_KEPT.max(2 * self.dfa.states()) {
            self.keep_only(nfa, in_use);
        }
    }

    fn work(&self) -> usize {
        self.work
    }
}

fn follow(nfa: &Nfa, mut states: impl States, mut state: StateId, more: &str) -> Option<StateId> {
    for c in more.chars() {
        states.tidy(nfa, [state].into_iter());
        let edge = states.with_edges(nfa, state).edge(state, nfa.alphabet.class_of(c));
        state = Some(edge.next).filter(|&next| next != StateId::DEAD)?;
    }
    (!is_final(states.with_edges(nfa, state).edges(state))).then_some(state)
}

/// Whether nothing that follows can change the outcome.
fn is_final(edges: Edges) -> bool {
    edges.by_group.iter().all(|edge| *edge == edges.by_group[0])
}

fn walk(
    job: &Job,
    mut states: impl States,
    memo: &mut Option<Box<Memo>>,
    budget: &mut Budget,
    Route { root, start, takes_match }: Route,
) -> Result<(Outcome, usize), Stall> {
    let nfa = &job.program.nfa;
    let mut state = start_state(job, states.with_edges(nfa, StateId::DEAD), root, start);
    let (mut outcome, mut trail) = (Outcome::default(), SmallVec::<[(usize, StateId); 4]>::new());
    let (mut chars, mut at) = (job.text[start..].chars(), start);
    let spacing = memo.as_ref().map_or(SPACING, |memo| memo.spacing);
    let origin = budget.debt_start().unwrap_or(0);
    let mut checkpoint = origin + ((start - origin) | (spacing - 1)) + 1;
    // Steps besides those of a character each, and all steps that have been paid for.
    let (mut extra, mut paid) = (1, start + states.work());
    while state != StateId::DEAD {
        if at >= checkpoint {
            let steps = at + extra + states.work() - paid;
            budget.spend(job, at, steps + STEPS_PER_CHECKPOINT)?;
            paid += steps;
            if let Some(earlier) = memo.as_ref().and_then(|memo| memo.recall(at, state)) {
                extra += outcome.join(earlier, at);
                break;
            }
            if budget.debt_start().is_some() {
                trail.push((at, state));
            }
            checkpoint += spacing;
        }
        let remembered = memo.iter().flat_map(|memo| memo.states());
        states.tidy(nfa, trail.iter().map(|&(_, state)| state).chain(remembered).chain([state]));
        let dfa = states.with_edges(nfa, state);
        let c = chars.next();
        if c.is_none() && !job.is_complete && !is_final(dfa.edges(state)) {
            return Err(Stall::Waiting(Some(Suspended::State(state))));
        }
        let edge = dfa.edge(state, c.map_or(nfa.alphabet.end(), |c| nfa.alphabet.class_of(c)));
        if edge.accepts != 0 {
            let accepts = dfa.accepts_on(edge);
            outcome.plain = accepts.plain.map(|hit| Candidate { hit, end: at }).or(outcome.plain);
            accepts.special.iter().for_each(|&hit| extra += outcome.add_special(Candidate { hit, end: at }));
        }
        state = edge.next;
        // The last character does not count, as a stream can often tell without it that the walk ends.
        if state != StateId::DEAD {
            at += c.map_or(0, char::len_utf8);
        }
    }
    budget.spend(job, at, at + extra + states.work() - paid)?;

    if !trail.is_empty() {
        let earliest = if takes_match { outcome.earliest_end(start) } else { start };
        let in_vain = &trail[trail.partition_point(|&(at, _)| at <= earliest + SPACING)..];
        if !in_vain.is_empty() {
            memo.get_or_insert_with(|| Box::new(Memo::new(origin))).record(in_vain, &outcome);
        }
    }
    Ok((outcome, at))
}
