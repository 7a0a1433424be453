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

use nomlex_runtime::ids::StateId;
use regex_syntax::hir::LookSet;
use rustc_hash::FxHashMap;

use super::closure::{Between, Closure, Thread};
use super::cuts::Cuts;
use super::dfa::EdgeList;
use super::minimize::minimize;
use super::nfa::NodeId;
use super::{Accepts, Context, Dfa, Edge, Nfa, PartitionId, Partitions, look};

/// The threads and edges allowed for each allowed state, so that few but huge states also count as too large.
const WORK_PER_STATE: usize = 768;

/// Builds a [`Dfa`] one state at a time: all of it at once, or as far as an input leads.
#[derive(Clone)]
pub struct Determinizer {
    pub dfa: Dfa,
    /// Each state is a [`header`], and then the nodes that its threads have reached, in order of preference.
    keys: Vec<Arc<[u32]>>,
    ids: FxHashMap<Arc<[u32]>, StateId>,
    /// The numbers of states that have been dropped.
    free: Vec<StateId>,
    accept_ids: FxHashMap<Accepts, u32>,
    closure: Closure,
    cuts: Cuts,
    scratch: Scratch,
    /// The threads that have been followed, and the edges that have been made.
    pub work: usize,
    /// How much that was when states were last dropped.
    pub work_when_emptied: usize,
}

/// The memory in which one state after another gets its edges.
#[derive(Clone, Default)]
struct Scratch {
    threads: Vec<Thread>,
    /// For each context of the next character that makes a difference, its threads and the number of its matches.
    closures: [(Range<usize>, u32); 6],
    /// The sets of characters that the threads wait for, in order, and for each of those its place among them.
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
            scratch: Scratch::default(),
            work: 0,
            work_when_emptied: 0,
        };
        for root in &nfa.roots {
            let looks = looks_of(nfa, &root.nodes);
            let headers = Context::ALL.map(|before| header(looks, root.first_wins, before));
            let mut key = [&[0], &root.nodes[..]].concat();
            let mut starts = [StateId::DEAD; 6];
            for (index, &header) in headers.iter().enumerate() {
                key[0] = header;
                // Most roots see nothing of the character before, and a long key is slow to look up.
                starts[index] = if index > 0 && header == headers[0] { starts[0] } else { this.intern(nfa, &key) };
            }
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
        Some(minimize(this.dfa))
    }

    /// Builds the edges of `state`, if it has none yet.
    #[inline]
    pub fn expand(&mut self, nfa: &Nfa, state: StateId) {
        if self.dfa.edge_lists[state.index()].is_none() {
            self.build_edges(nfa, state);
        }
    }

    /// Drops all edges, and all states but the starts and `kept`, which keep their numbers.
    #[cold]
    pub fn keep_only(&mut self, nfa: &Nfa, kept: impl Iterator<Item = StateId>) {
        let mut is_kept = vec![false; self.dfa.states()];
        for state in kept.chain(self.dfa.starts.iter().flatten().copied()) {
            is_kept[state.index()] = true;
        }
        for (_, state) in self.ids.extract_if(|_, state| !is_kept[state.index()]) {
            self.keys[state.index()] = self.keys[0].clone();
            self.free.push(state);
        }
        self.dfa.edge_lists[1..].fill(None);
        self.dfa.edges.truncate(1);
        self.dfa.partitions = Partitions::new(width(nfa));
        self.cuts = Cuts::default();
        self.work_when_emptied = self.work;
    }

    fn build_edges(&mut self, nfa: &Nfa, state: StateId) {
        let key = self.keys[state.index()].clone();
        let first_wins = key[0] & 1 == 1;
        let before = Context::ALL[key[0] as usize >> 1];
        let seeds = &key[1..];
        let mut scratch = std::mem::take(&mut self.scratch);

        // Assertions may make the threads and the matches depend on the next character's context.
        let looks = looks_of(nfa, seeds);
        let representatives = look::representatives_after(looks, before);
        scratch.threads.clear();
        for after in Context::ALL {
            let first = scratch.threads.len();
            let mut accepts = 0;
            if representatives[after as usize] == after {
                self.work +=
                    self.closure.follow(nfa, seeds, first_wins, Between { before, after }, &mut scratch.threads);
                accepts = self.number_of_accepts();
            }
            scratch.closures[after as usize] = (first..scratch.threads.len(), accepts);
        }
        let closure_of = |class: u32| representatives[nfa.alphabet.context_of(class) as usize] as usize;
        let is_seen_later = scratch.threads.iter().any(|thread| look::sees_before(nfa.looks[thread.next as usize]));
        self.work += width(nfa) + scratch.collect_sets(nfa);
        let partition = self.step_threads(nfa, &mut scratch, is_seen_later || !looks.is_empty(), |class, closure| {
            looks.is_empty() || closure_of(class) == closure
        });

        self.dfa.edge_lists[state.index()] = Some(EdgeList { partition, first_edge: self.dfa.edges.len() });
        for group in 0..self.dfa.partitions.samples(partition).len() {
            let class = self.dfa.partitions.samples(partition)[group];
            let target = &mut scratch.targets[group];
            let later_looks = if is_seen_later { looks_of(nfa, &target[1..]) } else { LookSet::empty() };
            target[0] = header(later_looks, first_wins, nfa.alphabet.context_of(class));
            let next = self.intern(nfa, target);
            self.dfa.edges.push(Edge { next, accepts: scratch.closures[closure_of(class)].1 });
        }
        self.scratch = scratch;
    }

    /// Cuts the classes into groups, and moves each thread into the target of every group that it takes.
    ///
    /// The groups may have to keep the classes apart `by_context`. `applies` tells whether a closure is the one for a class.
    fn step_threads(
        &mut self,
        nfa: &Nfa,
        scratch: &mut Scratch,
        by_context: bool,
        applies: impl Fn(u32, usize) -> bool,
    ) -> PartitionId {
        let Scratch { threads, closures, sets, places, targets } = scratch;
        let cut = self.cuts.of(sets, by_context, &nfa.alphabet, &mut self.dfa.partitions);
        let samples = self.dfa.partitions.samples(cut.partition);
        targets.resize_with(targets.len().max(samples.len()), Vec::new);
        for target in &mut targets[..samples.len()] {
            target.clear();
            // This is the place of the header.
            target.push(0);
        }
        for (closure, (own, _)) in closures.iter().enumerate() {
            for &Thread { set, next } in &threads[own.clone()] {
                let owner = nfa.owners[next as usize];
                for &group in cut.groups_of(places[set as usize]) {
                    let target = &mut targets[group as usize];
                    // Keywords live only as long as their rule does.
                    let lives = !owner.renames
                        || matches!(target[..], [_, .., last] if nfa.owners[last as usize].rule == owner.rule);
                    if lives && applies(samples[group as usize], closure) {
                        target.push(next);
                    }
                }
            }
        }
        cut.partition
    }

    /// The number of what the last closure has found to match.
    fn number_of_accepts(&mut self) -> u32 {
        let accepts = &self.closure.accepts;
        if let Some(&number) = self.accept_ids.get(accepts) {
            return number;
        }
        let number = self.dfa.accepts.len() as u32;
        self.dfa.accepts.push(accepts.clone());
        self.accept_ids.insert(accepts.clone(), number);
        number
    }

    fn intern(&mut self, nfa: &Nfa, key: &[u32]) -> StateId {
        // The threads that tell spellings come first, and keep no state alive by themselves.
        if key[1..].last().is_none_or(|&last| Some(nfa.owners[last as usize].rule) == nfa.speller) {
            return StateId::DEAD;
        }
        if let Some(&id) = self.ids.get(key) {
            return id;
        }
        let key = Arc::<[u32]>::from(key);
        let id = self.free.pop().unwrap_or(StateId::new(self.keys.len()));
        if id.index() == self.keys.len() {
            self.keys.push(key.clone());
            self.dfa.edge_lists.push(None);
        } else {
            self.keys[id.index()] = key.clone();
        }
        self.ids.insert(key, id);
        id
    }
}

impl Scratch {
    /// Fills in `sets` and `places` for the threads, and returns the work that those stand for.
    fn collect_sets(&mut self, nfa: &Nfa) -> usize {
        let mut work = 0;
        self.sets.clear();
        self.places.resize(nfa.alphabet.members.len(), 0);
        for &Thread { set, .. } in &self.threads {
            work += nfa.alphabet.members[set as usize].len();
            // A place that is left from an earlier state holds another set, or none.
            if self.sets.get(self.places[set as usize]) != Some(&set) {
                self.places[set as usize] = self.sets.len();
                self.sets.push(set);
            }
        }
        self.sets.sort_unstable();
        for (place, &set) in self.sets.iter().enumerate() {
            self.places[set as usize] = place;
        }
        work
    }
}

/// The number of classes, with the end of the text.
fn width(nfa: &Nfa) -> usize {
    nfa.alphabet.end() as usize + 1
}

fn looks_of(nfa: &Nfa, seeds: &[NodeId]) -> LookSet {
    seeds.iter().fold(LookSet::empty(), |looks, &seed| looks.union(nfa.looks[seed as usize]))
}

/// What a state depends on besides its threads: `first_wins` in the lowest bit, and above it the context of the last character.
///
/// That character counts only as far as `looks` can see it.
fn header(looks: LookSet, first_wins: bool, before: Context) -> u32 {
    let before = if look::sees_before(looks) { look::representative_before(looks, before) } else { Context::Other };
    (before as u32) << 1 | u32::from(first_wins)
}
