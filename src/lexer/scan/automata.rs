//! The engine's two automata for the exact scan: a whole DFA, and a lazy one for a grammar that is too large for that.

use nomlex_compiler::automaton::{Context, Determinizer, Dfa, Edge, Nfa};
use nomlex_compiler::spec::Bounds;
use nomlex_runtime::ids::{Root, StateId};
use nomlex_runtime::scan::automaton::{Accepting, Automaton, Stall, Suspended, Transition};

use super::job::Job;

/// The work after which a lazy DFA drops its states. In unit tests that happens all the time.
const MOST_WORK_KEPT: usize = if cfg!(test) { 256 } else { 4 << 20 };

/// How many times the limit `backtracking` ordinary tokens may take to build states, so that only a huge automaton comes near it.
const ORDINARY_MARGIN: u64 = 4;

pub(super) struct WholeDfa<'a> {
    pub job: &'a Job<'a>,
    pub dfa: &'a Dfa,
}

impl Automaton for WholeDfa<'_> {
    #[inline(always)]
    fn start(&mut self, root: Root, at: usize) -> StateId {
        start(self.job, self.dfa, root, at)
    }

    #[inline(always)]
    fn transition(&mut self, state: StateId, at: usize) -> Result<Transition<'_>, Stall> {
        transition(self.job, self.dfa, state, at)
    }

    /// No look-up here waits for the one before it, so a long comment takes a fraction of the time.
    #[inline(always)]
    fn skip_loop(&mut self, state: StateId, mut at: usize) -> usize {
        let classes = &self.job.program.nfa.alphabet.ascii;
        let edges = self.dfa.edges(state);
        let staying = Edge { next: state, accepts: 0 };
        while let Some(&byte) = self.job.text.as_bytes().get(at)
            && byte.is_ascii()
            && edges[classes[usize::from(byte)] as usize] == staying
        {
            at += 1;
        }
        at
    }
}

/// The states that a lazy DFA has built so far.
#[derive(Clone)]
pub(super) struct StateCache {
    states: Determinizer,
    /// The work for tokens that had to wait for more text. They are scanned again, and must count once.
    pub excused: usize,
}

impl StateCache {
    pub fn new(nfa: &Nfa) -> StateCache {
        StateCache { states: Determinizer::new(nfa), excused: 0 }
    }

    /// The work that counts.
    pub fn work(&self) -> usize {
        self.states.work - self.excused
    }

    /// As [`follow`], building the states on the way.
    pub fn follow(&mut self, nfa: &Nfa, mut state: StateId, more: &str) -> Option<StateId> {
        for c in more.chars() {
            self.make_room(nfa, [state].into_iter());
            self.states.expand(nfa, state);
            state = self.states.dfa.edge(state, nfa.alphabet.class_of(c)).next;
            if state == StateId::DEAD {
                return None;
            }
        }
        self.states.expand(nfa, state);
        follow(nfa, &self.states.dfa, state, "")
    }

    #[inline(always)]
    fn make_room(&mut self, nfa: &Nfa, in_use: impl Iterator<Item = StateId>) {
        // Dropping takes a pass over all states, which the work since the last time has to pay for.
        let work = self.states.work - self.states.work_when_emptied;
        if work > MOST_WORK_KEPT.max(2 * self.states.dfa.states()) {
            self.states.keep_only(nfa, in_use);
        }
    }
}

pub(super) struct LazyDfa<'a> {
    pub job: &'a Job<'a>,
    pub cache: &'a mut StateCache,
    /// No debt counts its work, so it has a limit of its own.
    pub is_ordinary: bool,
}

impl LazyDfa<'_> {
    /// The work that all ordinary tokens up to `at` may take.
    fn ordinary_limit(&self, at: usize) -> u64 {
        let rate = self.job.program.limits.backtracking.max(Bounds::DEFAULT.backtracking) as u64;
        let bytes = (self.job.base + at) as u64 + self.job.reserve();
        bytes.saturating_mul(rate).saturating_mul(ORDINARY_MARGIN)
    }
}

impl Automaton for LazyDfa<'_> {
    fn start(&mut self, root: Root, at: usize) -> StateId {
        start(self.job, &self.cache.states.dfa, root, at)
    }

    #[inline(always)]
    fn transition(&mut self, state: StateId, at: usize) -> Result<Transition<'_>, Stall> {
        let work_before = self.cache.states.work;
        self.cache.states.expand(&self.job.program.nfa, state);
        if self.is_ordinary
            && self.cache.states.work > work_before
            && self.cache.work() as u64 > self.ordinary_limit(at)
        {
            return Err(Stall::Overworked);
        }
        transition(self.job, &self.cache.states.dfa, state, at)
    }

    fn work(&self) -> usize {
        self.cache.states.work
    }

    #[inline(always)]
    fn make_room(&mut self, in_use: impl Iterator<Item = StateId>) {
        self.cache.make_room(&self.job.program.nfa, in_use);
    }
}

#[inline(always)]
fn start(job: &Job, dfa: &Dfa, root: Root, at: usize) -> StateId {
    if !dfa.looks_behind(root) {
        return dfa.start(root, Context::Other);
    }
    dfa.start(root, job.char_before(at).map_or(Context::Edge, Context::of))
}

/// The edges of `state` must have been built.
#[inline(always)]
fn transition<'d>(job: &Job, dfa: &'d Dfa, state: StateId, at: usize) -> Result<Transition<'d>, Stall> {
    let alphabet = &job.program.nfa.alphabet;
    let (class, length) = match job.text.as_bytes().get(at) {
        Some(&byte) if byte.is_ascii() => (alphabet.ascii[usize::from(byte)], 1),
        _ => match job.text[at..].chars().next() {
            Some(c) => (alphabet.class_of(c), c.len_utf8()),
            None if job.is_complete || dfa.edges(state).are_alike() => (alphabet.end(), 0),
            None => return Err(Stall::Waiting(Some(Suspended::State(state)))),
        },
    };
    let edge = dfa.edge(state, class);
    if edge.accepts == 0 {
        return Ok(Transition { next: edge.next, length, accepting: None });
    }
    let accepts = dfa.accepts_on(edge);
    Ok(Transition {
        next: edge.next,
        length,
        accepting: Some(Accepting { plain: accepts.plain, special: &accepts.special }),
    })
}

/// The state after `more` text, of a walk that has stalled in `state`, if it would have to wait again.
pub(super) fn follow(nfa: &Nfa, dfa: &Dfa, mut state: StateId, more: &str) -> Option<StateId> {
    for c in more.chars() {
        state = dfa.edge(state, nfa.alphabet.class_of(c)).next;
        if state == StateId::DEAD {
            return None;
        }
    }
    if dfa.edges(state).are_alike() { None } else { Some(state) }
}
