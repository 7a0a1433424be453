use std::ops::Index;

use super::{Context, PartitionId, Partitions, Root, StateId};
use crate::token::{Spelling, Tag};

/// What to make of a rule's match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Verdict {
    Tag(Tag),
    /// The kind depends on the token's value.
    Classify,
    /// Only a prefix has matched, and nom decides.
    Handover,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Hit {
    pub rule: u32,
    pub verdict: Verdict,
}

/// The rules that match up to one place.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Accepts {
    /// The earliest of those that need no further check.
    pub plain: Option<Hit>,
    /// Hand-overs, and rules with conditions.
    pub special: Vec<Hit>,
    /// That of the text that they match.
    pub spelling: Spelling,
}

impl Accepts {
    pub fn hits(&self) -> impl Iterator<Item = &Hit> {
        self.special.iter().chain(&self.plain)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Edge {
    pub next: StateId,
    /// What matches before the character. It belongs to the edge as `\b` and `$` depend on that character.
    /// 0 is nothing.
    pub accepts: u32,
}

/// The edges of one state, which can be indexed by class.
#[derive(Clone, Copy)]
pub(crate) struct Edges<'d> {
    pub partition: PartitionId,
    group_of: &'d [u32],
    /// One for each group of the partition.
    pub by_group: &'d [Edge],
}

impl<'d> Edges<'d> {
    /// That of each class, and last the one for the end of the text.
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
pub(super) struct Fan {
    pub partition: PartitionId,
    pub first_edge: usize,
}

/// An automaton over the classes of an alphabet.
#[derive(Clone)]
pub(crate) struct Dfa {
    /// For each state, once it has edges.
    pub(super) fans: Vec<Option<Fan>>,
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
            fans: vec![Some(Fan { partition: PartitionId::WHOLE, first_edge: 0 })],
            edges: vec![Edge::default()],
            partitions: Partitions::new(classes),
            accepts: vec![Accepts::default()],
            starts: Vec::new(),
        }
    }

    pub fn states(&self) -> usize {
        self.fans.len()
    }

    pub fn roots(&self) -> usize {
        self.starts.len()
    }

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

    /// By the numbers that edges have.
    pub fn all_accepts(&self) -> &[Accepts] {
        &self.accepts
    }

    /// For each state, whether some text leads from it to an edge that `is_goal`, over edges that it `may_pass`.
    pub fn leads_to(&self, is_goal: impl Fn(Edge) -> bool, may_pass: impl Fn(Edge) -> bool) -> Vec<bool> {
        // Each edge that may be passed, as its target and its source.
        let (mut back, mut found): (Vec<(StateId, StateId)>, Vec<StateId>) = (Vec::new(), Vec::new());
        for state in (0..self.states()).map(StateId::new) {
            let edges = self.edges(state).by_group.iter();
            if edges.clone().any(|&edge| is_goal(edge)) {
                found.push(state);
            } else {
                back.extend(
                    edges.filter(|&&edge| edge.next != StateId::DEAD && may_pass(edge)).map(|edge| (edge.next, state)),
                );
            }
        }
        // For each state the last of those edges to it, and for each edge the one before.
        let mut lasts: Vec<Option<u32>> = vec![None; self.states()];
        let earlier: Vec<Option<u32>> =
            (0..).zip(&back).map(|(index, (target, _))| lasts[target.index()].replace(index)).collect();
        let mut leads = vec![false; self.states()];
        while let Some(state) = found.pop() {
            if !std::mem::replace(&mut leads[state.index()], true) {
                let edges = std::iter::successors(lasts[state.index()], |&index| earlier[index as usize]);
                found.extend(edges.map(|index| back[index as usize].1));
            }
        }
        leads
    }

    /// The edges of `state`, which must have been built.
    #[inline(always)]
    pub fn edges(&self, state: StateId) -> Edges<'_> {
        let Fan { partition, first_edge } = self.fan(state);
        let by_group = &self.edges[first_edge..][..self.partitions.samples(partition).len()];
        Edges { partition, group_of: self.partitions.groups(partition), by_group }
    }

    /// The one for `class`.
    #[inline(always)]
    pub fn edge(&self, state: StateId, class: u32) -> Edge {
        let Fan { partition, first_edge } = self.fan(state);
        self.edges[first_edge + self.partitions.group_of(partition, class)]
    }

    #[inline(always)]
    fn fan(&self, state: StateId) -> Fan {
        self.fans[state.index()].expect("a state is expanded before it is left")
    }
}
