//! Runs the automaton from one place, for as long as any rule can match.

use crate::ids::{Root, StateId};
use crate::scan::automaton::{Automaton, Stall, Transition};
use crate::scan::debt::Debt;
use crate::scan::job::Job;
use crate::scan::matches::{Candidate, Matches};
use crate::scan::memory::{Checkpoint, Memory, SPACING};

/// The steps that it costs to pass a checkpoint.
const STEPS_PER_CHECKPOINT: usize = 32;

/// The characters that a look-ahead is followed for before it takes a whole walk.
const LONGEST_GLANCE: usize = 32;

/// One walk to make.
#[derive(Clone, Copy)]
pub struct Route {
    pub root: Root,
    pub start: usize,
    /// The next walk will start at the end of this one's match, and not inside it.
    pub takes_match: bool,
    pub is_look_ahead: bool,
}

/// Adds what matches on `route` to `matches`, and returns the offset of the character at which the walk has ended.
pub fn walk<M: Memory>(
    job: &impl Job,
    automaton: &mut impl Automaton,
    debt: Option<&mut Debt<M>>,
    route: Route,
    matches: &mut Matches<M::Candidates>,
) -> Result<usize, Stall> {
    let mut trail = debt.map(|debt| Trail::begin(debt, route, automaton.work()));
    let mut next_checkpoint = trail.as_ref().map_or(usize::MAX, |trail| trail.checkpoint_after(route.start));
    let mut state = automaton.start(route.root, route.start);
    let mut at = route.start;
    // These steps come on top of one for each byte.
    let mut extra_steps = 1;
    while state != StateId::DEAD {
        if at >= next_checkpoint {
            let Some(trail) = &mut trail else { break };
            trail.pay(job, at, extra_steps + automaton.work(), STEPS_PER_CHECKPOINT)?;
            if let Some(earlier) = trail.visit(at, state) {
                extra_steps += matches.join(earlier, at);
                break;
            }
            next_checkpoint = trail.checkpoint_after(at);
        }
        automaton.make_room(trail.iter().flat_map(|trail| trail.debt.memory.states()).chain([state]));
        let transition = automaton.transition(state, at)?;
        if let Some(accepting) = &transition.accepting {
            if let Some(hit) = accepting.plain {
                matches.plain = Some(Candidate { hit, end: at });
            }
            for &hit in accepting.special {
                extra_steps += matches.add_special(Candidate { hit, end: at });
            }
        }
        let Transition { next, length, accepting } = transition;
        // The last character does not count, as a stream can often tell without it that the walk ends.
        if next != StateId::DEAD {
            at += length;
        }
        // A debt's walk has to stop at each checkpoint.
        if next == state && accepting.is_none() && trail.is_none() {
            at = automaton.skip_loop(state, at);
        }
        state = next;
    }
    if let Some(mut trail) = trail {
        trail.pay(job, at, extra_steps + automaton.work(), 0)?;
        trail.end(route, matches);
    }
    Ok(at)
}

/// Whether `root` matches at `start`, if a few characters tell. Most look-aheads need no more, and so no memory.
///
/// It also returns the steps that it took to tell.
#[inline]
pub fn glance(automaton: &mut impl Automaton, root: Root, start: usize) -> Result<(Option<bool>, usize), Stall> {
    let work_before = automaton.work();
    let mut state = automaton.start(root, start);
    let mut at = start;
    for steps in 1..=LONGEST_GLANCE {
        let transition = match automaton.transition(state, at) {
            // The next character may decide a glance even though the automaton could go on.
            Err(Stall::Waiting(_)) => return Err(Stall::Waiting(None)),
            other => other?,
        };
        let answer = match transition.accepting {
            Some(accepting) if accepting.plain.is_some() => Some(true),
            // A block has to decide.
            Some(_) => None,
            None if transition.next == StateId::DEAD => Some(false),
            None => {
                state = transition.next;
                at += transition.length;
                continue;
            }
        };
        return Ok((answer, steps + automaton.work() - work_before));
    }
    Ok((None, automaton.work() - work_before))
}

/// The part of a walk that only a debt has: its checkpoints, and the counting of its steps.
struct Trail<'d, M: Memory> {
    debt: &'d mut Debt<M>,
    /// The offset plus the further steps, at the last payment.
    paid: usize,
    /// The offset of the last checkpoint that was new, or 0.
    last_new: usize,
}

impl<'d, M: Memory> Trail<'d, M> {
    fn begin(debt: &'d mut Debt<M>, route: Route, work: usize) -> Self {
        debug_assert!(route.start >= debt.budget.start, "no walk starts before its debt");
        let look_ahead = if route.is_look_ahead { Some(route.root) } else { None };
        debt.memory.begin_trail(route.start - debt.budget.start, look_ahead);
        Trail { debt, paid: route.start + work, last_new: 0 }
    }

    fn checkpoint_after(&self, at: usize) -> usize {
        let origin = self.debt.budget.start;
        origin + ((at - origin) | (self.debt.memory.spacing() - 1)) + 1
    }

    /// Pays for the way to `at`, on which there have been so many `further_steps` in all, and a `fee`.
    fn pay(&mut self, job: &impl Job, at: usize, further_steps: usize, fee: usize) -> Result<(), Stall> {
        let steps = at + further_steps - self.paid;
        self.paid += steps;
        self.debt.budget.spend(job, at, steps + fee)
    }

    fn visit(&mut self, at: usize, state: StateId) -> Option<&Matches<M::Candidates>> {
        let earlier = self.debt.memory.visit(Checkpoint { offset: at - self.debt.budget.start, state });
        if earlier.is_none() {
            self.last_new = at;
        }
        earlier
    }

    /// Keeps the checkpoints, if any is so far beyond the match that a later walk may come by.
    fn end(self, route: Route, matches: &Matches<M::Candidates>) {
        let next_start = if route.takes_match { matches.earliest_end(route.start) } else { route.start };
        let useless = next_start + SPACING;
        if self.last_new > useless {
            self.debt.memory.keep_trail(useless - self.debt.budget.start, matches);
            self.debt.remember_until(self.last_new);
        }
    }
}
