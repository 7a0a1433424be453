//! Works out which scan a grammar takes where its code cannot tell a token, and how much memory that needs.

use nomlex_runtime::ids::StateId;
use nomlex_runtime::scan::automaton::Verdict;
use rustc_hash::FxHashSet;

use super::cells::Cells;
use crate::automaton::{Dfa, Edge};
use crate::program::Compiled;

/// More trails would make a lexer slow to move and to clone.
const MOST_TRAILS: usize = 32;

/// The memory of the exact scan, as `Trails` takes it.
#[derive(Clone, Copy)]
pub(super) struct Needs {
    pub trails: usize,
    pub candidates: usize,
    pub rejections: usize,
}

/// `None` if the longest match is all that the grammar needs.
pub(super) fn needs(cells: &Cells) -> Option<Needs> {
    let Cells { compiled, dfa, .. } = cells;
    let has_contest =
        compiled.spec.may_cut_tokens() || dfa.all_accepts().iter().any(|accepts| !accepts.special.is_empty());
    // Without a contest the last match is the token, so only what is read with no match to follow can be in vain.
    let may_fail = may_fail(dfa);
    let may_be_in_vain =
        |edge: Edge| edge.next != StateId::DEAD && (has_contest || (edge.accepts == 0 && may_fail[edge.next.index()]));
    let paths = Paths::new(dfa, &may_be_in_vain);
    let needs_text = dfa.hits().any(|hit| hit.verdict == Verdict::Classify);
    // A character has four bytes at most, and a debt would count less than two steps for each.
    let pays_for_itself =
        paths.longest.is_some_and(|characters| 8 * (characters + 1) <= compiled.spec.bounds.backtracking);
    if !has_contest && !needs_text && pays_for_itself {
        return None;
    }
    Some(Needs {
        trails: (most_endless_walks(compiled, dfa, &paths, &may_be_in_vain) + 2).min(MOST_TRAILS),
        candidates: most_special_matches(cells) + 1,
        rejections: compiled.rules.iter().filter(|rule| rule.contestant().ends_alike_from_inside).count(),
    })
}

/// For each state, whether some text leads from it to the dead state with no match on the way.
fn may_fail(dfa: &Dfa) -> Vec<bool> {
    let mut sources: Vec<Vec<StateId>> = vec![Vec::new(); dfa.states()];
    for state in dfa.state_ids() {
        for edge in dfa.edges(state).by_group.iter().filter(|edge| edge.accepts == 0) {
            sources[edge.next.index()].push(state);
        }
    }
    let mut may_fail = vec![false; dfa.states()];
    let mut open: Vec<StateId> = vec![StateId::DEAD];
    while let Some(state) = open.pop() {
        for &source in &sources[state.index()] {
            if !may_fail[source.index()] {
                may_fail[source.index()] = true;
                open.push(source);
            }
        }
    }
    may_fail
}

/// How far one can go on some of the automaton's edges.
struct Paths {
    /// For each state, whether a path from it can be of any length.
    is_endless: Vec<bool>,
    /// The edges of the longest path, unless one is endless.
    longest: Option<usize>,
}

impl Paths {
    /// Takes away the states from which no edge leads on, again and again. What is left leads into a cycle.
    fn new(dfa: &Dfa, counts: &impl Fn(Edge) -> bool) -> Paths {
        let mut sources: Vec<Vec<StateId>> = vec![Vec::new(); dfa.states()];
        let mut edges_left: Vec<usize> = vec![0; dfa.states()];
        for state in dfa.state_ids() {
            for &edge in dfa.edges(state).by_group.iter().filter(|&&edge| counts(edge)) {
                sources[edge.next.index()].push(state);
                edges_left[state.index()] += 1;
            }
        }
        let mut lengths: Vec<usize> = vec![0; dfa.states()];
        let mut ends: Vec<StateId> = dfa.state_ids().filter(|state| edges_left[state.index()] == 0).collect();
        while let Some(end) = ends.pop() {
            for source in &sources[end.index()] {
                lengths[source.index()] = lengths[source.index()].max(lengths[end.index()] + 1);
                edges_left[source.index()] -= 1;
                if edges_left[source.index()] == 0 {
                    ends.push(*source);
                }
            }
        }
        let is_endless: Vec<bool> = edges_left.iter().map(|&left| left > 0).collect();
        let longest = if is_endless.contains(&true) { None } else { lengths.into_iter().max() };
        Paths { is_endless, longest }
    }
}

/// How many different states walks can be in at one place, after they have gone on for long and while they still can.
fn most_endless_walks(compiled: &Compiled, dfa: &Dfa, paths: &Paths, counts: &impl Fn(Edge) -> bool) -> usize {
    // A state that only a short path leads to is no state of a long walk, so these are taken away as well.
    let targets = |state: StateId| {
        let edges = dfa.edges(state).by_group.iter();
        edges.filter(|&&edge| counts(edge) && paths.is_endless[edge.next.index()]).map(|edge| edge.next)
    };
    let mut sources_left: Vec<usize> = vec![0; dfa.states()];
    for target in dfa.state_ids().flat_map(targets) {
        sources_left[target.index()] += 1;
    }
    let mut firsts: Vec<StateId> = dfa.state_ids().filter(|state| sources_left[state.index()] == 0).collect();
    while let Some(first) = firsts.pop() {
        for target in targets(first) {
            sources_left[target.index()] -= 1;
            if sources_left[target.index()] == 0 {
                firsts.push(target);
            }
        }
    }
    // At one place, all walks have just taken the same character.
    let lasting: Vec<StateId> = dfa.state_ids().filter(|state| sources_left[state.index()] > 0).collect();
    let mut most = 0;
    for class in 0..compiled.nfa.alphabet.end() {
        let edges = lasting.iter().map(|&state| dfa.edge(state, class));
        let edges = edges.filter(|&edge| counts(edge) && paths.is_endless[edge.next.index()]);
        most = most.max(edges.map(|edge| edge.next).collect::<FxHashSet<StateId>>().len());
    }
    most
}

/// How many different special matches one walk can meet.
fn most_special_matches(cells: &Cells) -> usize {
    let dfa = cells.dfa;
    let specials = |state: StateId| {
        let hits = dfa.edges(state).by_group.iter().flat_map(|&edge| &dfa.accepts_on(edge).special);
        hits.map(|hit| (hit.rule, hit.verdict == Verdict::Handover))
    };
    let nexts = |state: StateId| dfa.edges(state).by_group.iter().map(|edge| edge.next);
    // A walk leaves its start by one edge. What the start itself accepts are the hand-overs with no prefix.
    let at_starts =
        cells.starts.iter().map(|&start| specials(start).collect::<FxHashSet<_>>().len()).max().unwrap_or(0);
    let firsts: FxHashSet<StateId> = cells.starts.iter().flat_map(|&start| nexts(start)).collect();
    let mut most = 0;
    for first in firsts {
        let mut reached: FxHashSet<StateId> = [first].into_iter().collect();
        let mut open: Vec<StateId> = vec![first];
        while let Some(state) = open.pop() {
            open.extend(nexts(state).filter(|&next| reached.insert(next)));
        }
        most = most.max(reached.into_iter().flat_map(specials).collect::<FxHashSet<_>>().len());
    }
    at_starts + most
}
