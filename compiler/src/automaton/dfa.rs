//! The automaton over classes of characters.

use std::ops::Index;

use nomlex_runtime::ids::{Root, Spelling, StateId};
use nomlex_runtime::scan::automaton::Hit;

use super::{Context, PartitionId, Partitions};

/// The rules that match up to one place.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Accepts {
    /// The earliest of those that need no further check.
    pub plain: Option<Hit>,
    /// Hand-overs, and rules with conditions.
    pub special: Vec<Hit>,
    /// The spelling of the text that they match.
    pub spelling: Spelling,
}

impl Accepts {
    pub fn hits(&self) -> impl Iterator<Item = &Hit> {
        self.special.iter().chain(&self.plain)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Edge {
    pub next: StateId,
    /// What matches before the character. It belongs to the edge as `\b` and `$` depend on that character.
    /// 0 is nothing.
    pub accepts: u32,
}

/// The edges of one state, which can be indexed by class.
#[derive(Clone, Copy)]
pub struct Edges<'d> {
    pub partition: PartitionId,
    group_of: &'d [u32],
    /// The edge of each group of the partition.
    pub by_group: &'d [Edge],
}

impl<'d> Edges<'d> {
    /// Whether all classes have the same edge, so that the next character makes no difference.
    pub fn are_alike(self) -> bool {
        self.by_group.iter().all(|edge| *edge == self.by_group[0])
    }

    /// The edge of each class, and last the one for the end of the text.
    pub fn by_class(self) -> impl ExactSizeIterator<Item = Edge> + 'd {
        self.group_of.iter().map(move |&group| self.by_group[group as usize])
    }
}

impl Index<usize> for Edges<'_> {
    type Output = Edge;

    #[inline(always)]
    fn index(&self, class: usize) -> &Edge {
        &self.by_group[self.group_of[class] as usize]
    }
}

/// Where the edges of a state are.
#[derive(Clone, Copy)]
pub(super) struct EdgeList {
    pub partition: PartitionId,
    pub first_edge: usize,
}

/// An automaton over the classes of an alphabet.
#[derive(Clone)]
pub struct Dfa {
    /// A state has none until its edges are built.
    pub(super) edge_lists: Vec<Option<EdgeList>>,
    pub(super) edges: Vec<Edge>,
    pub partitions: Partitions,
    pub(super) accepts: Vec<Accepts>,
    /// For each root, the start state after each [`Context`].
    pub(super) starts: Vec<[StateId; 6]>,
}

impl Dfa {
    /// It has only [`StateId::DEAD`]. The end of the text counts among the `classes`.
    pub(super) fn new(classes: usize) -> Dfa {
        Dfa {
            edge_lists: vec![Some(EdgeList { partition: PartitionId::WHOLE, first_edge: 0 })],
            edges: vec![Edge::default()],
            partitions: Partitions::new(classes),
            accepts: vec![Accepts::default()],
            starts: Vec::new(),
        }
    }

    pub fn states(&self) -> usize {
        self.edge_lists.len()
    }

    pub fn state_ids(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states()).map(StateId::new)
    }

    pub fn root_ids(&self) -> impl Iterator<Item = Root> + use<> {
        (0..self.starts.len()).map(Root::new)
    }

    #[inline]
    pub fn start(&self, root: Root, before: Context) -> StateId {
        self.starts[root.index()][before as usize]
    }

    /// Whether it matters to `root` what stands before the token.
    #[inline]
    pub fn looks_behind(&self, root: Root) -> bool {
        let starts = self.starts[root.index()];
        starts != [starts[0]; 6]
    }

    #[inline(always)]
    pub fn accepts_on(&self, edge: Edge) -> &Accepts {
        &self.accepts[edge.accepts as usize]
    }

    /// Every match that it can report.
    pub fn hits(&self) -> impl Iterator<Item = &Hit> {
        self.accepts.iter().flat_map(Accepts::hits)
    }

    /// All that can match, by the numbers that edges have.
    pub fn all_accepts(&self) -> &[Accepts] {
        &self.accepts
    }

    /// For each state, whether some text leads from it to an edge that `is_goal`, over edges that it `may_pass`.
    pub fn leads_to(&self, is_goal: impl Fn(Edge) -> bool, may_pass: impl Fn(Edge) -> bool) -> Vec<bool> {
        let mut found: Vec<StateId> = Vec::new();
        // The edges into each state are a linked list: `latest` has the last one, and each has its source and the one before.
        let mut latest: Vec<Option<u32>> = vec![None; self.states()];
        let mut incoming: Vec<(StateId, Option<u32>)> = Vec::new();
        for state in self.state_ids() {
            let edges = self.edges(state).by_group;
            if edges.iter().any(|&edge| is_goal(edge)) {
                found.push(state);
                continue;
            }
            for &edge in edges {
                if edge.next != StateId::DEAD && may_pass(edge) {
                    let earlier = latest[edge.next.index()].replace(incoming.len() as u32);
                    incoming.push((state, earlier));
                }
            }
        }
        let mut leads = vec![false; self.states()];
        while let Some(state) = found.pop() {
            leads[state.index()] = true;
            // Taking the list leaves nothing to do for a state that is found again.
            let mut next = latest[state.index()].take();
            while let Some(index) = next {
                let (source, earlier) = incoming[index as usize];
                found.push(source);
                next = earlier;
            }
        }
        leads
    }

    /// The edges of `state`, which must have been built.
    #[inline(always)]
    pub fn edges(&self, state: StateId) -> Edges<'_> {
        let EdgeList { partition, first_edge } = self.edge_list(state);
        let by_group = &self.edges[first_edge..][..self.partitions.samples(partition).len()];
        Edges { partition, group_of: self.partitions.groups(partition), by_group }
    }

    /// The edge of `state` for `class`.
    #[inline(always)]
    pub fn edge(&self, state: StateId, class: u32) -> Edge {
        let EdgeList { partition, first_edge } = self.edge_list(state);
        self.edges[first_edge + self.partitions.group_of(partition, class)]
    }

    #[inline(always)]
    fn edge_list(&self, state: StateId) -> EdgeList {
        self.edge_lists[state.index()].expect("a state is expanded before it is left")
    }
}
