use super::{Context, Root, StateId};
use crate::token::Tag;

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
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Edge {
    pub next: StateId,
    /// What matches before the character. It belongs to the edge as `\b` and `$` depend on that character.
    /// 0 is nothing.
    pub accepts: u32,
}

/// An automaton over the classes of an alphabet.
#[derive(Default)]
pub(crate) struct Dfa {
    /// Edges of a state: one for each class, and one for the end of the text.
    pub(super) width: usize,
    /// For each state, the index of its first edge, once it has edges.
    pub(super) first_edges: Vec<Option<usize>>,
    pub(super) edges: Vec<Edge>,
    pub(super) accepts: Vec<Accepts>,
    /// For each root, the start state after each [`Context`].
    pub(super) starts: Vec<[StateId; 6]>,
}

impl Dfa {
    pub fn states(&self) -> usize {
        self.first_edges.len()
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

    /// The edges of `state`; none if they have not been built.
    #[inline]
    pub fn edges(&self, state: StateId) -> &[Edge] {
        self.first_edges[state.index()].map_or(&[], |first| &self.edges[first..first + self.width])
    }
}
