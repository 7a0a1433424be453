use rustc_hash::FxHashMap;

use super::{Dfa, Edge, StateId};

/// Merges the states that have the same edges, such as the common endings of keywords.
///
/// States are numbered breadth first, so one sweep from the last merges a whole tree from its
/// leaves up. Full minimization would also merge twin loops, but takes a sweep for each letter of
/// the longest keyword, on every start of a program.
pub(super) fn minimize(mut dfa: Dfa) -> Dfa {
    // Each state's stand-in: the last state that has the same edges.
    let mut stand_ins: Vec<StateId> = (0..dfa.states()).map(StateId::new).collect();
    let mut known: FxHashMap<Box<[(u32, Edge)]>, StateId> = FxHashMap::default();
    let mut signature = Vec::new();
    for state in (1..dfa.states()).rev() {
        let mut previous = None;
        let edges =
            dfa.edges(StateId::new(state)).iter().map(|&edge| Edge { next: stand_ins[edge.next.index()], ..edge });
        signature.clear();
        signature.extend((0..).zip(edges).filter(|&(_, edge)| previous.replace(edge) != Some(edge)));
        match known.get(&signature[..]) {
            Some(&twin) => stand_ins[state] = twin,
            None => _ = known.insert(signature[..].into(), StateId::new(state)),
        }
    }

    let kept: Vec<usize> = (0..dfa.states()).filter(|&state| stand_ins[state].index() == state).collect();
    let mut numbers = vec![StateId::DEAD; dfa.states()];
    kept.iter().zip(0..).for_each(|(&state, number)| numbers[state] = StateId::new(number));
    let renumber = |state: &mut StateId| *state = numbers[stand_ins[state.index()].index()];
    // A whole automaton has its edges in order, so they can move up in place.
    for (number, &state) in kept.iter().enumerate() {
        dfa.edges.copy_within(state * dfa.width..(state + 1) * dfa.width, number * dfa.width);
    }
    dfa.first_edges.truncate(kept.len());
    dfa.edges.truncate(kept.len() * dfa.width);
    dfa.edges.iter_mut().for_each(|edge| renumber(&mut edge.next));
    dfa.starts.iter_mut().flatten().for_each(renumber);
    dfa
}
