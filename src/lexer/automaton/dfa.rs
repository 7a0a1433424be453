use super::Context;
use crate::token::Tag;

pub(crate) type StateId = u32;

/// The state in which no rule can match any more.
pub(crate) const DEAD: StateId = 0;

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
    pub(super) rows: Vec<Option<usize>>,
    pub(super) edges: Vec<Edge>,
    pub accepts: Vec<Accepts>,
    /// For each entry, the start state after each [`Context`].
    pub(super) starts: Vec<[StateId; 6]>,
}

impl Dfa {
    pub fn states(&self) -> usize {
        self.rows.len()
    }

    pub fn start(&self, entry: usize, before: Context) -> StateId {
        self.starts[entry][before as usize]
    }

    /// Whether it matters to `entry` what stands before the token.
    #[inline]
    pub fn looks_behind(&self, entry: usize) -> bool {
        self.starts[entry] != [self.starts[entry][0]; 6]
    }

    /// The edges of `state`; none if they have not been built.
    #[inline]
    pub fn row(&self, state: StateId) -> &[Edge] {
        self.rows[state as usize].map_or(&[], |first| &self.edges[first..first + self.width])
    }
}
