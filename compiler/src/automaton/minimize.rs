//! Merges the states that have the same edges, such as the common endings of keywords, and the groups that have the same edge.
//!
//! States are numbered breadth first, so one sweep from the last merges a whole tree from its
//! leaves up. Full minimization would also merge twin loops, but takes a sweep for each letter of
//! the longest keyword, on every start of a program.

use nomlex_runtime::ids::StateId;
use rustc_hash::FxHashMap;

use super::dfa::EdgeList;
use super::labels::label;
use super::{Dfa, Edge, PartitionId, Partitions};

pub(super) fn minimize(mut dfa: Dfa) -> Dfa {
    let representatives = find_representatives(&mut dfa);
    let kept: Vec<StateId> = dfa.state_ids().filter(|&state| representatives[state.index()] == state).collect();
    let mut numbers = vec![StateId::DEAD; dfa.states()];
    for (number, state) in kept.iter().enumerate() {
        numbers[state.index()] = StateId::new(number);
    }
    let renumbered = |state: StateId| numbers[representatives[state.index()].index()];

    let mut edges: Vec<Edge> = Vec::with_capacity(dfa.edges.len());
    let mut edge_lists: Vec<Option<EdgeList>> = Vec::with_capacity(kept.len());
    for state in kept {
        let own = dfa.edges(state);
        edge_lists.push(Some(EdgeList { partition: own.partition, first_edge: edges.len() }));
        edges.extend(own.by_group.iter().map(|&edge| Edge { next: renumbered(edge.next), ..edge }));
    }
    for start in dfa.starts.iter_mut().flatten() {
        *start = renumbered(*start);
    }
    Dfa { edge_lists, edges, ..dfa }
}

/// For each state, the last state that has the same edges. On the way it joins the groups of each.
fn find_representatives(dfa: &mut Dfa) -> Vec<StateId> {
    let mut representatives: Vec<StateId> = dfa.state_ids().collect();
    let mut known: FxHashMap<(PartitionId, &[Edge]), StateId> = FxHashMap::default();
    known.reserve(dfa.states());
    let mut joiner = Joiner::default();
    // A whole automaton has its edges in the order of their states.
    let mut unseen = &mut dfa.edges[..];
    for (state, list) in dfa.edge_lists.iter_mut().enumerate().skip(1).rev() {
        let Some(EdgeList { partition, first_edge }) = list else { continue };
        let (earlier, edges) = unseen.split_at_mut(*first_edge);
        unseen = earlier;
        for edge in edges.iter_mut() {
            edge.next = representatives[edge.next.index()];
        }
        *partition = joiner.join(*partition, edges, &mut dfa.partitions);
        let edges = &edges[..dfa.partitions.samples(*partition).len()];
        representatives[state] = *known.entry((*partition, edges)).or_insert(StateId::new(state));
    }
    representatives
}

/// Joins the groups of a state that have the same edge.
#[derive(Default)]
struct Joiner {
    numbers: FxHashMap<Edge, u32>,
    /// The new number of each group, and then the old partition.
    key: Vec<u32>,
    known: FxHashMap<Vec<u32>, PartitionId>,
}

impl Joiner {
    /// The new partition, whose edges are then the first of `edges`.
    fn join(&mut self, partition: PartitionId, edges: &mut [Edge], partitions: &mut Partitions) -> PartitionId {
        label(edges.iter().copied(), &mut self.numbers, &mut self.key);
        if self.numbers.len() == edges.len() {
            return partition;
        }
        for (group, &joined) in self.key.iter().enumerate() {
            edges[joined as usize] = edges[group];
        }
        self.key.push(partition.index() as u32);
        if let Some(&known) = self.known.get(&self.key) {
            return known;
        }
        let mut labels: Vec<u32> = partitions.groups(partition).iter().map(|&group| self.key[group as usize]).collect();
        let joined = partitions.of_labels(&mut labels);
        self.known.insert(self.key.clone(), joined);
        joined
    }
}
