use super::{Context, Root, StateId};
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
        self.accepts.iter().flat_map(|accepts| accepts.special.iter().chain(&accepts.plain))
    }

    /// For each state, whether some text leads from it to an edge that `is_goal`, over edges that it `may_pass`.
    pub fn leads_to(&self, is_goal: impl Fn(Edge) -> bool, may_pass: impl Fn(Edge) -> bool) -> Vec<bool> {
        let (mut sources, mut found): (Vec<Vec<StateId>>, Vec<StateId>) = (vec![Vec::new(); self.states()], Vec::new());
        for state in (0..self.states()).map(StateId::new) {
            for same in self.edges(state).chunk_by(|a, b| a == b) {
                let sources = if is_goal(same[0]) { &mut found } else { &mut sources[same[0].next.index()] };
                sources.extend(
                    (sources.last() != Some(&state) && (is_goal(same[0]) || may_pass(same[0]))).then_some(state),
                );
            }
        }
        let mut leads = vec![false; self.states()];
        while let Some(state) = found.pop() {
            if !std::mem::replace(&mut leads[state.index()], true) {
                found.append(&mut sources[state.index()]);
            }
        }
        leads
    }

    /// The edges of `state`; none if they have not been built.
    #[inline]
    pub fn edges(&self, state: StateId) -> &[Edge] {
        self.first_edges[state.index()].map_or(&[], |first| &self.edges[first..first + self.width])
    }
}
