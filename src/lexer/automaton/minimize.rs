use rustc_hash::FxHashMap;

use super::{Dfa, Edge, StateId};

/// Each round tells states apart by one more character. Only a long counted repetition
/// needs more rounds than this, and merging would not shrink it.
const MOST_ROUNDS: usize = 48;

/// Merges the states that no text tells apart, such as the common endings of keywords (Moore's algorithm).
pub(super) fn minimize(dfa: Dfa) -> Dfa {
    let states = || 0..dfa.states() as StateId;
    // A row's distinct neighbours are far fewer than its edges, so rounds work on those: two rows
    // are alike if they have the same groups in the same runs of classes.
    let runs: Vec<Vec<(u32, Edge)>> = states()
        .map(|state| runs_of(dfa.row(state).iter().copied().zip(0..).map(|(edge, class)| (class, edge))).collect())
        .collect();
    let mut groups: Vec<StateId> = vec![0; dfa.states()];
    let mut count = 1;
    for _ in 0..MOST_ROUNDS {
        let (mut signatures, mut ends) = (Vec::new(), vec![0]);
        for runs in &runs {
            signatures.extend(runs_of(
                runs.iter().map(|&(class, edge)| (class, Edge { next: groups[edge.next as usize], ..edge })),
            ));
            ends.push(signatures.len());
        }
        let mut ids = FxHashMap::with_capacity_and_hasher(dfa.states(), Default::default());
        for (group, bounds) in groups.iter_mut().zip(ends.windows(2)) {
            let next_id = ids.len() as StateId;
            *group = *ids.entry(&signatures[bounds[0]..bounds[1]]).or_insert(next_id);
        }
        if std::mem::replace(&mut count, ids.len()) == ids.len() {
            return merge(dfa, &groups);
        }
    }
    dfa
}

/// Keeps the first of each run of classes that have the same edge.
fn runs_of(edges: impl Iterator<Item = (u32, Edge)>) -> impl Iterator<Item = (u32, Edge)> {
    let mut previous = None;
    edges.filter(move |&(_, edge)| previous.replace(edge) != Some(edge))
}

/// Groups are numbered in the order of their first states, so the dead state stays 0.
fn merge(dfa: Dfa, groups: &[StateId]) -> Dfa {
    let (mut rows, mut edges) = (Vec::new(), Vec::new());
    for (state, &group) in (0..).zip(groups) {
        if group as usize == rows.len() {
            rows.push(Some(edges.len()));
            edges.extend(dfa.row(state).iter().map(|&edge| Edge { next: groups[edge.next as usize], ..edge }));
        }
    }
    let starts = dfa.starts.iter().map(|starts| starts.map(|start| groups[start as usize])).collect();
    Dfa { rows, edges, starts, ..dfa }
}
