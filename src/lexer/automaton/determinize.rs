//! From threads to states: the subset construction, with the threads kept in order.
//!
//! A state is the list of places that the rules' threads have reached. The order is that of preference,
//! so each regex keeps its leftmost-first meaning: a match ends the threads of its own rule that come
//! after it. Other rules' threads go on, as the longest rule wins. With `a|ab` (first) and `a+` (second):
//!
//! | Text | Threads                          | Matches | Ended       |
//! |------|----------------------------------|---------|-------------|
//! |      | first `·a`, first `·ab`, `·a+`   |         |             |
//! | `a`  | first `a·`, first `a·b`, `a+·`   | first   | first `a·b` |
//! | `aa` | `a+·`                            | second  |             |
//!
//! A rule that wins at once also ends the threads of all later rules. Keywords are threads that
//! only rename their rule's match.
//!
//! Invariant: the last match on a walk is the one that trying each rule by itself would choose.

use std::sync::Arc;

use regex_syntax::hir::LookSet;
use rustc_hash::FxHashMap;

use super::dfa::Accepts;
use super::groups::Groups;
use super::nfa::{Node, NodeId};
use super::{Context, Dfa, Edge, Hit, Nfa, StateId, Verdict, look, minimize};

/// Threads and edges allowed for each allowed state, so that few but huge states also count as too large.
const WORK_PER_STATE: usize = 768;

/// Builds a [`Dfa`] one state at a time: all of it at once, or as far as an input leads.
pub(crate) struct Determinizer {
    pub dfa: Dfa,
    /// Each state is a header, then the nodes that its threads have reached, in order of preference.
    keys: Vec<Arc<[u32]>>,
    ids: FxHashMap<Arc<[u32]>, StateId>,
    /// The numbers of states that have been dropped.
    free: Vec<StateId>,
    accept_ids: FxHashMap<Accepts, u32>,
    /// For each node, the last closure that visited it.
    visited: Vec<u64>,
    closures: u64,
    groups: Groups,
    /// Threads followed and edges made.
    pub work: usize,
    /// How much that was when states were last dropped.
    pub work_when_emptied: usize,
}

impl Determinizer {
    pub fn new(nfa: &Nfa) -> Determinizer {
        let width = nfa.alphabet.end() as usize + 1;
        let dfa = Dfa {
            width,
            first_edges: vec![Some(0)],
            edges: vec![Edge::default(); width],
            accepts: vec![Accepts::default()],
            starts: Vec::new(),
        };
        let mut this = Determinizer {
            dfa,
            keys: vec![Arc::new([0])],
            ids: FxHashMap::default(),
            free: Vec::new(),
            accept_ids: [(Accepts::default(), 0)].into_iter().collect(),
            visited: vec![0; nfa.nodes.len()],
            closures: 0,
            groups: Groups::default(),
            work: 0,
            work_when_emptied: 0,
        };
        for root in &nfa.roots {
            let mut key = [&[0], &root.nodes[..]].concat();
            let (looks, mut last) = (looks_of(nfa, &root.nodes), None);
            let starts = Context::ALL.map(|before| {
                key[0] = header(looks, root.first_wins, before);
                last = last.filter(|&(header, _)| header == key[0]).or_else(|| Some((key[0], this.intern(nfa, &key))));
                last.map_or(StateId::DEAD, |(_, state)| state)
            });
            this.dfa.starts.push(starts);
        }
        this
    }

    /// The whole automaton, with its twin states merged, unless it has more than `most_states`.
    pub fn complete(nfa: &Nfa, most_states: usize) -> Option<Dfa> {
        let mut this = Determinizer::new(nfa);
        let mut state = 0;
        while state < this.dfa.states() {
            if this.dfa.states() > most_states || this.work > most_states.saturating_mul(WORK_PER_STATE) {
                return None;
            }
            this.expand(nfa, StateId::new(state));
            state += 1;
        }
        Some(minimize::minimize(this.dfa))
    }

    /// Builds the edges of `state`, if it has none yet.
    #[inline]
    pub fn expand(&mut self, nfa: &Nfa, state: StateId) {
        if self.dfa.first_edges[state.index()].is_none() {
            self.build_edges(nfa, state);
        }
    }

    /// Drops all edges, and all states but the starts and `kept`, which keep their numbers.
    #[cold]
    pub fn keep_only(&mut self, kept: impl Iterator<Item = StateId>) {
        let mut is_kept = vec![false; self.dfa.states()];
        kept.chain(self.dfa.starts.iter().flatten().copied()).for_each(|state| is_kept[state.index()] = true);
        for (_, state) in self.ids.extract_if(|_, state| !is_kept[state.index()]) {
            self.keys[state.index()] = self.keys[0].clone();
            self.free.push(state);
        }
        self.dfa.first_edges[1..].fill(None);
        self.dfa.edges.truncate(self.dfa.width);
        self.work_when_emptied = self.work;
    }

    fn build_edges(&mut self, nfa: &Nfa, state: StateId) {
        let key = self.keys[state.index()].clone();
        let (first_wins, before, seeds) = (key[0] & 1 == 1, Context::ALL[key[0] as usize >> 1], &key[1..]);
        let context_of = |class: usize| nfa.alphabet.contexts.get(class).copied().unwrap_or(Context::Edge);
        let looks = looks_of(nfa, seeds);
        let stand_ins = Context::ALL.map(|after| look::stand_in_after(looks, before, after));
        let first = self.dfa.edges.len();
        self.dfa.first_edges[state.index()] = Some(first);
        self.dfa.edges.resize(first + self.dfa.width, Edge::default());
        self.work += self.dfa.width;

        let (mut groups, mut target) = (std::mem::take(&mut self.groups), Vec::new());
        for after in Context::ALL.into_iter().filter(|&after| stand_ins[after as usize] == after) {
            let (threads, accepts) = self.closure(nfa, seeds, first_wins, before, after);
            let applies = |class: usize| looks.is_empty() || stand_ins[context_of(class) as usize] == after;
            groups.reset(self.dfa.width);
            for (set, next) in threads {
                let (owner, members) = (nfa.owners[next as usize], &nfa.alphabet.members[set as usize]);
                // Keywords live only as long as their rule does.
                let lives = |last: Option<NodeId>| {
                    !owner.renames || last.is_some_and(|last| nfa.owners[last as usize].rule == owner.rule)
                };
                groups.add(next, members.iter().map(|&class| class as usize).filter(|&class| applies(class)), lives);
                self.work += members.len();
            }
            for class in (0..self.dfa.width).filter(|&class| applies(class)) {
                let next = groups.state_of(class, &mut target, |target| {
                    target.push(0);
                    target.reverse();
                    let looks = looks_of(nfa, &target[1..]);
                    target[0] = header(looks, first_wins, context_of(class));
                    (self.intern(nfa, target), !look::sees_before(looks))
                });
                self.dfa.edges[first + class] = Edge { next, accepts };
            }
        }
        self.groups = groups;
    }

    /// Follows each seed to the characters that it can take, as `(set, next)`, and notes what matches here.
    fn closure(
        &mut self,
        nfa: &Nfa,
        seeds: &[NodeId],
        first_wins: bool,
        before: Context,
        after: Context,
    ) -> (Vec<(u32, NodeId)>, u32) {
        self.closures += 1;
        let (mut threads, mut accepts) = (Vec::with_capacity(2 * seeds.len()), Accepts::default());
        let (mut stack, mut spelling) = (Vec::with_capacity(seeds.len() + 8), None);
        for seeds in seeds.chunk_by(|&a, &b| nfa.owners[a as usize].rule == nfa.owners[b as usize].rule) {
            let rule = nfa.owners[seeds[0] as usize].rule;
            let (mut matched, mut renamed) = (None, None);
            stack.extend(seeds.iter().rev());
            while let Some(id) = stack.pop() {
                let id: usize = id as usize;
                // A match ends the threads of its rule that are less preferred.
                let is_cut = matched.is_some() && !nfa.owners[id].renames && !nfa.standings[rule as usize].is_longest;
                if is_cut || std::mem::replace(&mut self.visited[id], self.closures) == self.closures {
                    continue;
                }
                self.work += 1;
                match nfa.nodes[id] {
                    Node::Char { set, next } => threads.push((set, next)),
                    Node::Split(ref ways) => stack.extend(ways.iter().rev()),
                    Node::Look { look, next } => stack.extend(look::holds(look, before, after).then_some(next)),
                    Node::Accept { verdict, renamable } => matched = Some((verdict, renamable)),
                    Node::Save { next, .. } => stack.push(next),
                    Node::Spelled(own) => spelling = spelling.or(Some(own)),
                    Node::Rename { rank, verdict } => {
                        renamed = renamed.filter(|&(best, _)| best < rank).or(Some((rank, verdict)))
                    }
                }
            }
            let Some((verdict, renamable)) = matched else { continue };
            let hit = Hit { rule, verdict: renamed.filter(|_| renamable).map_or(verdict, |(_, verdict)| verdict) };
            match (verdict, accepts.plain) {
                (Verdict::Handover, _) => accepts.special.push(hit),
                (_, Some(_)) => {}
                _ if nfa.standings[rule as usize].has_conditions => accepts.special.push(hit),
                _ => accepts.plain = Some(hit),
            }
            if accepts.plain == Some(hit) && (first_wins || nfa.standings[rule as usize].is_preferred) {
                break;
            }
        }
        accepts.spelling = spelling.filter(|_| accepts != Accepts::default()).unwrap_or_default();
        let accepts = *self.accept_ids.entry(accepts).or_insert_with_key(|accepts| {
            self.dfa.accepts.push(accepts.clone());
            self.dfa.accepts.len() as u32 - 1
        });
        (threads, accepts)
    }

    fn intern(&mut self, nfa: &Nfa, key: &[u32]) -> StateId {
        if key[1..].last().is_none_or(|&last| Some(nfa.owners[last as usize].rule) == nfa.speller) {
            return StateId::DEAD;
        }
        if let Some(&id) = self.ids.get(key) {
            return id;
        }
        let key = Arc::<[u32]>::from(key);
        let id = self.free.pop().unwrap_or_else(|| {
            self.keys.push(key.clone());
            self.dfa.first_edges.push(None);
            StateId::new(self.keys.len() - 1)
        });
        self.keys[id.index()] = key.clone();
        self.ids.insert(key, id);
        id
    }
}

fn looks_of(nfa: &Nfa, seeds: &[NodeId]) -> LookSet {
    seeds.iter().fold(LookSet::empty(), |looks, &seed| looks.union(nfa.looks[seed as usize]))
}

/// What a state depends on besides its threads. The last character counts only as far as `looks` can see it.
fn header(looks: LookSet, first_wins: bool, before: Context) -> u32 {
    u32::from(first_wins)
        | if look::sees_before(looks) { (look::stand_in_before(looks, before) as u32) << 1 } else { 0 }
}
