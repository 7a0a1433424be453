//! One token of any sort, without the table: a mark, a body, a match, unmatched text or a marker.

use nomlex_compiler::program::{Decision, Won};
use nomlex_runtime::ids::Spelling;
use nomlex_runtime::scan::automaton::{Automaton, Stall};
use nomlex_runtime::scan::contest::{self, Entrant};
use nomlex_runtime::scan::debt::Debt;
use nomlex_runtime::scan::exact::{Exact, Unmatched};
use nomlex_runtime::scan::job::{Found, Start};

use super::automata::{LazyDfa, StateCache, WholeDfa};
use super::job::{Engine, Job};
use super::memo::Memo;
use super::place::Place;
use super::reference;
use super::rules::Rules;
use super::state::ScanState;
use super::terminator::{self, TerminatorSearch};
use crate::token::Raw;

/// What the exact scan keeps from one token to the next. Most grammars need neither.
#[derive(Clone, Default)]
pub(super) struct Caches {
    pub states: Option<Box<StateCache>>,
    search: Option<Box<TerminatorSearch>>,
}

/// Moves `place` past the next token. After the text come its markers, and then `None`.
///
/// An ordinary token has no `debt`, and is overworked if it needs one.
pub(super) fn step(
    job: &Job,
    place: &mut Place,
    debt: Option<&mut Debt<Memo>>,
    caches: &mut Caches,
) -> Result<Option<Raw>, Stall> {
    let Place { at, ref state } = *place;
    let found = if at < job.floor {
        Found { end: job.floor, tag: job.program.byte_order_mark }
    } else if let Some(body) = state.due_body(job, at)? {
        body
    } else if at < job.text.len() {
        by_rules(job, at, state, debt, caches)?
    } else {
        job.needs(usize::MAX)?;
        let Some(tag) = state.marker(job.program) else {
            place.state.finish();
            return Ok(None);
        };
        Found { end: at, tag }
    };
    Ok(Some(place.take(job, found)))
}

#[inline(always)]
fn by_rules(
    job: &Job,
    at: usize,
    state: &ScanState,
    debt: Option<&mut Debt<Memo>>,
    caches: &mut Caches,
) -> Result<Found, Stall> {
    let rules = Rules { job, word: state.word() };
    let start = state.start(at);
    match &job.program.dfa {
        _ if job.engine == Engine::Reference => {
            let found = reference::token(job, start, rules.word, unmatched(job, start));
            let Some(word) = state.terminator() else { return Ok(found) };
            terminator::settle(
                &terminator::dispute(job, word, at, found),
                job,
                state,
                caches.search.get_or_insert_default(),
            )
        }
        Some(dfa) => by_exact(job, start, state, Exact::new(&rules, WholeDfa { job, dfa }, debt), &mut caches.search),
        None => by_lazy_dfa(&rules, start, state, debt, caches),
    }
}

#[inline(never)]
fn by_lazy_dfa(
    rules: &Rules,
    start: Start,
    state: &ScanState,
    mut debt: Option<&mut Debt<Memo>>,
    caches: &mut Caches,
) -> Result<Found, Stall> {
    let job = rules.job;
    let cache = state_cache(rules, start.at, debt.as_deref_mut(), &mut caches.states)?;
    let work_before = cache.work();
    let automaton = LazyDfa { job, cache, is_ordinary: debt.is_none() };
    let outcome = by_exact(job, start, state, Exact::new(rules, automaton, debt), &mut caches.search);
    if let (Err(Stall::Waiting(_)), Some(cache)) = (&outcome, &mut caches.states) {
        cache.excused += cache.work() - work_before;
    }
    outcome
}

/// The cache of a lazy DFA. A `debt` at `at` has to pay for making one.
pub(super) fn state_cache<'c>(
    rules: &Rules,
    at: usize,
    debt: Option<&mut Debt<Memo>>,
    cache: &'c mut Option<Box<StateCache>>,
) -> Result<&'c mut StateCache, Stall> {
    let nfa = &rules.job.program.nfa;
    if let (None, Some(debt)) = (&cache, debt) {
        debt.budget.spend(rules, at, nfa.size())?;
    }
    Ok(cache.get_or_insert_with(|| Box::new(StateCache::new(nfa))))
}

#[inline(always)]
fn by_exact(
    job: &Job,
    start: Start,
    state: &ScanState,
    mut exact: Exact<Rules, impl Automaton, Memo>,
    search: &mut Option<Box<TerminatorSearch>>,
) -> Result<Found, Stall> {
    let found = exact.token(start, || unmatched(job, start))?;
    let Some(word) = state.terminator() else { return Ok(found) };
    let dispute = terminator::dispute(job, word, start.at, found);
    let token = terminator::settle(&dispute, job, state, search.get_or_insert_default())?;
    dispute.pay(&mut exact, token)?;
    Ok(token)
}

fn unmatched(job: &Job, start: Start) -> Unmatched {
    let tag = job.program.modes[start.mode.index()].unmatched;
    Unmatched { tag, previous: job.program.class_of(tag, Spelling::OTHER).unwrap_or(start.previous) }
}

/// Who has won the token from `start` that the table has followed to `end`, if glances tell. All else is left for the next step.
#[inline(never)]
pub(super) fn decide(job: &Job, decision: &Decision, start: Start, end: usize) -> Option<Won> {
    let rules = Rules { job, word: None };
    let mut exact = Exact::<_, _, Memo>::new(&rules, WholeDfa { job, dfa: job.program.dfa.as_ref()? }, None);
    let winner = contest::winner(start.at, &decision.rules, |&(rule, won), _| {
        if !job.may_start(rule, start.previous, start.at) {
            return Ok(None);
        }
        match exact.glance_ahead(&job.program.rules[rule as usize].look_aheads, end) {
            Ok(Some(true)) => Ok(Some(Entrant { end, wins_at_once: true, token: won })),
            Ok(Some(false)) => Ok(None),
            Ok(None) | Err(_) => Err(()),
        }
    });
    winner.ok()?.or(decision.otherwise)
}
