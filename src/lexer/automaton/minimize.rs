use rustc_hash::FxHashMap;

use super::dfa::Fan;
use super::partition::number;
use super::{Dfa, Edge, PartitionId, StateId};

/// Merges the states that have the same edges, such as the common endings of keywords, and the groups that have the same edge.
///
/// States are numbered breadth first, so one sweep from the last merges a whole tree from its
/// leaves up. Full minimization would also merge twin loops, but takes a sweep for each letter of
/// the longest keyword, on every start of a program.
pub(super) fn minimize(mut dfa: Dfa) -> Dfa {
    // Each state's stand-in: the last state that has the same edges.
    let mut stand_ins: Vec<StateId> = (0..dfa.states()).map(StateId::new).collect();
    let mut known: FxHashMap<(PartitionId, &[Edge]), StateId> =
        FxHashMap::with_capacity_and_hasher(dfa.states(), Default::default());
    let mut joiner = Joiner::default();
    // A whole automaton has its edges in order.
    let mut unseen = &mut dfa.edges[..];
    for (state, fan) in dfa.fans.iter_mut().enumerate().skip(1).rev() {
        let Some(Fan { partition, first_edge }) = fan else { continue };
        let edges;
        (unseen, edges) = unseen.split_at_mut(*first_edge);
        edges.iter_mut().for_each(|edge| edge.next = stand_ins[edge.next.index()]);
        *partition = joiner.join(*partition, edges, &mut dfa.partitions);
        let edges = &edges[..dfa.partitions.samples(*partition).len()];
        stand_ins[state] = *known.entry((*partition, edges)).or_insert(StateId::new(state));
    }

    let kept: Vec<StateId> =
        (0..dfa.states()).map(StateId::new).filter(|&state| stand_ins[state.index()] == state).collect();
    let mut numbers = vec![StateId::DEAD; dfa.states()];
    kept.iter().zip(0..).for_each(|(state, number)| numbers[state.index()] = StateId::new(number));
    let renumbered = |state: StateId| numbers[stand_ins[state.index()].index()];
    let mut edges: Vec<Edge> = Vec::with_capacity(dfa.edges.len());
    let moved = |&state: &StateId| {
        let (own, first_edge) = (dfa.edges(state), edges.len());
        edges.extend(own.by_group.iter().map(|&edge| Edge { next: renumbered(edge.next), ..edge }));
        Some(Fan { partition: own.partition, first_edge })
    };
    let fans = kept.iter().map(moved).collect();
    dfa.starts.iter_mut().flatten().for_each(|start| *start = renumbered(*start));
    Dfa { fans, edges, ..dfa }
}

/// Joins the groups of a state that have the same edge.
#[derive(Default)]
struct Joiner {
    numbers: FxHashMap<Edge, u32>,
    /// The new number of each group, and then the partition.
    key: Vec<u32>,
    known: FxHashMap<Vec<u32>, PartitionId>,
}

impl Joiner {
    /// The new partition, whose edges are then the first of `edges`.
    fn join(&mut self, partition: PartitionId, edges: &mut [Edge], partitions: &mut super::Partitions) -> PartitionId {
        number(edges.iter().copied(), &mut self.numbers, &mut self.key);
        if self.numbers.len() == edges.len() {
            return partition;
        }
        self.key.iter().enumerate().for_each(|(group, &joined)| edges[joined as usize] = edges[group]);
        self.key.push(partition.index() as u32);
        self.known.get(&self.key).copied().unwrap_or_else(|| {
            let mut labels: Vec<u32> =
                partitions.groups(partition).iter().map(|&group| self.key[group as usize]).collect();
            *self.known.entry(self.key.clone()).or_insert(partitions.of_labels(&mut labels))
        })
    }
}
