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

use std::ops::Range;
use std::sync::Arc;

use regex_syntax::hir::LookSet;
use rustc_hash::FxHashMap;

use super::closure::{Closure, Thread};
use super::cuts::Cuts;
use super::dfa::{Accepts, Fan};
use super::nfa::NodeId;
use super::{Context, Dfa, Edge, Nfa, Partitions, StateId, look, minimize};

/// Threads and edges allowed for each allowed state, so that few but huge states also count as too large.
const WORK_PER_STATE: usize = 768;

/// Builds a [`Dfa`] one state at a time: all of it at once, or as far as an input leads.
#[derive(Clone)]
pub(crate) struct Determinizer {
    pub dfa: Dfa,
    /// Each state is a header, then the nodes that its threads have reached, in order of preference.
    keys: Vec<Arc<[u32]>>,
    ids: FxHashMap<Arc<[u32]>, StateId>,
    /// The numbers of states that have been dropped.
    free: Vec<StateId>,
    accept_ids: FxHashMap<Accepts, u32>,
    closure: Closure,
    cuts: Cuts,
    room: Room,
    /// Threads followed and edges made.
    pub work: usize,
    /// How much that was when states were last dropped.
    pub work_when_emptied: usize,
}

/// The memory in which one state after another gets its edges.
#[derive(Clone, Default)]
struct Room {
    threads: Vec<Thread>,
    /// Those that the threads wait for, and for any set its last place among them.
    sets: Vec<u32>,
    places: Vec<usize>,
    /// The key of each group's next state.
    targets: Vec<Vec<u32>>,
}

impl Determinizer {
    pub fn new(nfa: &Nfa) -> Determinizer {
        let mut this = Determinizer {
            dfa: Dfa::new(width(nfa)),
            keys: vec![Arc::new([0])],
            ids: FxHashMap::default(),
            free: Vec::new(),
            accept_ids: [(Accepts::default(), 0)].into_iter().collect(),
            closure: Closure::new(nfa),
            cuts: Cuts::default(),
            room: Room::default(),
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
        if self.dfa.fans[state.index()].is_none() {
            self.build_edges(nfa, state);
        }
    }

    /// Drops all edges, and all states but the starts and `kept`, which keep their numbers.
    #[cold]
    pub fn keep_only(&mut self, nfa: &Nfa, kept: impl Iterator<Item = StateId>) {
        let mut is_kept = vec![false; self.dfa.states()];
        kept.chain(self.dfa.starts.iter().flatten().copied()).for_each(|state| is_kept[state.index()] = true);
        for (_, state) in self.ids.extract_if(|_, state| !is_kept[state.index()]) {
            self.keys[state.index()] = self.keys[0].clone();
            self.free.push(state);
        }
        self.dfa.fans[1..].fill(None);
        self.dfa.edges.truncate(1);
        (self.dfa.partitions, self.cuts) = (Partitions::new(width(nfa)), Cuts::default());
        self.work_when_emptied = self.work;
    }

    fn build_edges(&mut self, nfa: &Nfa, state: StateId) {
        let key = self.keys[state.index()].clone();
        let (first_wins, before, seeds) = (key[0] & 1 == 1, Context::ALL[key[0] as usize >> 1], &key[1..]);
        let Room { mut threads, mut sets, mut places, mut targets } = std::mem::take(&mut self.room);

        // Assertions may make the threads and the matches depend on the next character's context.
        let looks = looks_of(nfa, seeds);
        let stand_ins = look::stand_ins_after(looks, before);
        let mut closures: [(Range<usize>, u32); 6] = Default::default();
        threads.clear();
        for after in Context::ALL.into_iter().filter(|&after| stand_ins[after as usize] == after) {
            let first = threads.len();
            self.work += self.closure.follow(nfa, (seeds, first_wins), [before, after], &mut threads);
            closures[after as usize] = (first..threads.len(), self.accepted());
        }

        sets.clear();
        places.resize(nfa.alphabet.members.len(), 0);
        self.work += width(nfa);
        for &Thread { set, .. } in &threads {
            self.work += nfa.alphabet.members[set as usize].len();
            if sets.get(places[set as usize]) != Some(&set) {
                places[set as usize] = sets.len();
                sets.push(set);
            }
        }
        sets.sort_unstable();
        sets.iter().enumerate().for_each(|(place, &set)| places[set as usize] = place);
        let is_seen = threads.iter().any(|thread| look::sees_before(nfa.looks[thread.next as usize]));
        let cut = self.cuts.of(&sets, is_seen || !looks.is_empty(), &nfa.alphabet, &mut self.dfa.partitions);
        let (partition, samples) = (cut.partition, self.dfa.partitions.samples(cut.partition));
        let closure_of = |class: u32| stand_ins[nfa.alphabet.context_of(class) as usize] as usize;

        targets.resize_with(targets.len().max(samples.len()), Vec::new);
        for target in &mut targets[..samples.len()] {
            target.clear();
            target.push(0);
        }
        for (after, (own, _)) in closures.iter().enumerate() {
            for &Thread { set, next } in &threads[own.clone()] {
                let owner = nfa.owners[next as usize];
                for &group in cut.groups_of(places[set as usize]) {
                    let target = &mut targets[group as usize];
                    // Keywords live only as long as their rule does.
                    let lives = !owner.renames
                        || matches!(target[..], [_, .., last] if nfa.owners[last as usize].rule == owner.rule);
                    if lives && (looks.is_empty() || closure_of(samples[group as usize]) == after) {
                        target.push(next);
                    }
                }
            }
        }

        self.dfa.fans[state.index()] = Some(Fan { partition, first_edge: self.dfa.edges.len() });
        for (group, target) in targets[..samples.len()].iter_mut().enumerate() {
            let class = self.dfa.partitions.samples(partition)[group];
            let seen = if is_seen { looks_of(nfa, &target[1..]) } else { LookSet::empty() };
            target[0] = header(seen, first_wins, nfa.alphabet.context_of(class));
            let edge = Edge { next: self.intern(nfa, target), accepts: closures[closure_of(class)].1 };
            self.dfa.edges.push(edge);
        }
        self.room = Room { threads, sets, places, targets };
    }

    /// The number of what the last closure has found to match.
    fn accepted(&mut self) -> u32 {
        let accepts = &self.closure.accepts;
        self.accept_ids.get(accepts).copied().unwrap_or_else(|| {
            self.dfa.accepts.push(accepts.clone());
            *self.accept_ids.entry(accepts.clone()).or_insert(self.dfa.accepts.len() as u32 - 1)
        })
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
            self.dfa.fans.push(None);
            StateId::new(self.keys.len() - 1)
        });
        self.keys[id.index()] = key.clone();
        self.ids.insert(key, id);
        id
    }
}

/// The classes, with the end of the text.
fn width(nfa: &Nfa) -> usize {
    nfa.alphabet.end() as usize + 1
}

fn looks_of(nfa: &Nfa, seeds: &[NodeId]) -> LookSet {
    seeds.iter().fold(LookSet::empty(), |looks, &seed| looks.union(nfa.looks[seed as usize]))
}

/// What a state depends on besides its threads. The last character counts only as far as `looks` can see it.
fn header(looks: LookSet, first_wins: bool, before: Context) -> u32 {
    u32::from(first_wins)
        | if look::sees_before(looks) { (look::stand_in_before(looks, before) as u32) << 1 } else { 0 }
}
