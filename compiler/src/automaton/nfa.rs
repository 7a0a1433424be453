//! The patterns of all rules as threads, by Thompson's construction.

use nomlex_runtime::ids::{Root, Spelling, Tag};
use nomlex_runtime::scan::automaton::Verdict;
use regex_syntax::hir::{Capture, Class, ClassUnicode, Hir, HirKind, Look, LookSet, Repetition};
use rustc_hash::FxHashMap;

use super::alphabet::{Alphabet, Ranges};
use crate::pattern::{CharSet, Ending, Form, Marker};
use crate::spec::keyword_cases;

/// Classes that a node may take, on average, in a grammar of the largest size.
const EDGES_PER_NODE: usize = 32;

pub type NodeId = u32;

#[derive(Clone)]
pub enum Node {
    Char {
        set: u32,
        next: NodeId,
    },
    /// Ways on, in order of preference.
    Split(Vec<NodeId>),
    Look {
        look: Look,
        next: NodeId,
    },
    /// The rule matches. `is_renamable` is false for a malformed token.
    Accept {
        verdict: Verdict,
        is_renamable: bool,
    },
    /// A keyword or a refinement matches. The lowest `rank` wins.
    Rename {
        rank: u32,
        verdict: Verdict,
    },
    /// The text so far has this spelling. The first of these counts.
    Spelled(Spelling),
    /// A group starts, at an even slot, or ends. Only [`NfaBuilder::with_groups`] makes these.
    Save {
        slot: u32,
        next: NodeId,
    },
}

/// The rule that a node belongs to, and whether to its pattern or to its keywords.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Owner {
    pub rule: u32,
    pub renames: bool,
}

/// How a rule competes.
#[derive(Clone, Copy, Default)]
pub struct Standing {
    pub has_conditions: bool,
    pub is_preferred: bool,
    /// A match does not end the rule's less preferred threads.
    pub(super) is_longest: bool,
}

impl Standing {
    pub fn new(has_conditions: bool, is_preferred: bool) -> Standing {
        Standing { has_conditions, is_preferred, is_longest: false }
    }
}

/// The threads that a [`Root`] starts with.
pub(super) struct RootNodes {
    pub nodes: Vec<NodeId>,
    pub first_wins: bool,
}

/// All patterns, as threads whose order is their preference, as in a backtracking matcher.
pub struct Nfa {
    pub(super) nodes: Vec<Node>,
    pub(super) owners: Vec<Owner>,
    /// The assertions that each node leads to without taking a character.
    pub(super) looks: Vec<LookSet>,
    pub(super) standings: Vec<Standing>,
    pub(super) roots: Vec<RootNodes>,
    /// The rule that only tells spellings. Its threads come first in a state, and keep none alive.
    pub(super) speller: Option<u32>,
    pub alphabet: Alphabet,
}

impl Nfa {
    /// The number of its nodes.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }
}

#[derive(Default)]
pub struct NfaBuilder {
    nodes: Vec<Node>,
    owners: Vec<Owner>,
    standings: Vec<Standing>,
    /// For each rule, the start of its pattern and then those of its keywords.
    starts: Vec<Vec<NodeId>>,
    roots: Vec<RootNodes>,
    root_ids: FxHashMap<(Vec<u32>, bool), Root>,
    speller: Option<u32>,
    /// The numbers of the groups that get slots.
    saved_groups: Vec<u32>,
    sets: Vec<Ranges>,
    set_ids: FxHashMap<Ranges, u32>,
    looks: LookSet,
    /// The nodes that are added now are those of keywords and refinements.
    renames: bool,
    /// A group to take note of, and the nodes that lead into it.
    watched_group: Option<(u32, Vec<NodeId>)>,
}

impl NfaBuilder {
    /// The nodes of `arms`, the last of which is the start, and their sets of characters. An arm's verdict is its index.
    ///
    /// The `groups` with these numbers get two slots each, in order.
    pub fn with_groups(arms: &[Hir], groups: &[u32]) -> (Vec<Node>, Vec<Ranges>) {
        let mut this =
            NfaBuilder { saved_groups: groups.to_vec(), standings: vec![Standing::default()], ..NfaBuilder::default() };
        let mut ways: Vec<NodeId> = Vec::new();
        for (index, arm) in arms.iter().enumerate() {
            let accept = this.add(Node::Accept { verdict: Verdict::Tag(index as Tag), is_renamable: false });
            ways.push(this.compile(arm, accept));
        }
        this.add(Node::Split(ways));
        (this.nodes, this.sets)
    }

    /// Adds a first rule whose matches have `verdict` if they go through the group `group`.
    ///
    /// The nodes stand twice, and entering the group leads over to the second copy.
    pub fn rule_through(&mut self, hir: &Hir, group: u32, verdict: Verdict) {
        self.watched_group = Some((group, Vec::new()));
        self.rule(&Form::regular(hir.clone()), Standing::default(), |_| Verdict::Tag(0));
        let offset = self.nodes.len() as NodeId;
        self.renames = false;
        for mut node in self.nodes.clone() {
            match &mut node {
                Node::Char { next, .. } | Node::Look { next, .. } | Node::Save { next, .. } => *next += offset,
                Node::Split(ways) => {
                    for way in ways {
                        *way += offset;
                    }
                }
                Node::Accept { verdict: own, .. } | Node::Rename { verdict: own, .. } => *own = verdict,
                Node::Spelled(_) => {}
            }
            self.add(node);
        }
        for gate in self.watched_group.take().into_iter().flat_map(|(_, gates)| gates) {
            self.nodes[gate as usize] = Node::Split(vec![gate + offset]);
        }
    }

    /// Adds the next rule and returns its number. `verdict` tells what each ending means.
    pub fn rule(&mut self, form: &Form, standing: Standing, verdict: impl Fn(&Ending) -> Verdict) -> u32 {
        self.standings.push(Standing { is_longest: form.is_longest, ..standing });
        self.renames = false;
        let mut ways: Vec<NodeId> = Vec::new();
        for branch in &form.branches {
            let accept = self
                .add(Node::Accept { verdict: verdict(&branch.ending), is_renamable: branch.ending == Ending::Token });
            ways.push(self.compile(&branch.hir, accept));
        }
        let start = self.add(Node::Split(ways));
        self.starts.push(vec![start]);
        self.renames = true;
        self.standings.len() as u32 - 1
    }

    /// Adds a rule that never matches, but tells the spelling of each match in the roots that are added from now on.
    pub fn spellings(&mut self, texts: &[(Marker, Spelling)]) {
        self.standings.push(Standing::default());
        self.renames = false;
        let mut threads: Vec<NodeId> = Vec::new();
        for (text, spelling) in texts {
            let end = self.add(Node::Spelled(*spelling));
            threads.push(self.compile(&text.hir(), end));
        }
        self.starts.push(threads);
        self.speller = Some(self.starts.len() as u32 - 1);
    }

    /// Makes the classes fine enough for `looks` too, which are in the parts of a rule that it does not have.
    pub fn tell_apart(&mut self, looks: LookSet) {
        self.looks.set_union(looks);
    }

    /// Gives the last rule a keyword, which yields to those before it.
    pub fn keyword(&mut self, word: &str, any_case: bool, verdict: Verdict) {
        let mut next = self.add_rename(verdict);
        for c in word.chars().rev() {
            next = if any_case {
                let mut cases: Ranges = keyword_cases(c).into_iter().map(|case| (case, case)).collect();
                cases.dedup();
                self.char_in(&cases, next)
            } else {
                self.char_in(&[(c, c)], next)
            };
        }
        self.starts[self.standings.len() - 1].push(next);
    }

    /// Gives the last rule a refinement, likewise.
    pub fn refinement(&mut self, hir: &Hir, verdict: Verdict) {
        let end = self.add_rename(verdict);
        let start = self.compile(hir, end);
        self.starts[self.standings.len() - 1].push(start);
    }

    /// The root for `rules`, which is added unless there is one.
    pub fn root(&mut self, rules: &[u32], first_wins: bool) -> Root {
        *self.root_ids.entry((rules.to_vec(), first_wins)).or_insert_with(|| {
            let nodes =
                self.speller.iter().chain(rules).flat_map(|&rule| &self.starts[rule as usize]).copied().collect();
            self.roots.push(RootNodes { nodes, first_wins });
            Root::new(self.roots.len() - 1)
        })
    }

    /// The automaton, unless its characters fall into so many classes that it is as costly as one of more than `most_nodes`.
    pub fn finish(mut self, most_nodes: usize) -> Option<Nfa> {
        self.add_sets_of_contexts();
        let looks = self.looks_of_nodes();
        let most_edges = most_nodes.saturating_mul(EDGES_PER_NODE);
        let alphabet = Alphabet::new(&self.sets, most_edges)?;
        let mut edges: usize = 0;
        for node in &self.nodes {
            if let Node::Char { set, .. } = node {
                edges = edges.saturating_add(alphabet.members[*set as usize].len());
            }
        }
        if edges > most_edges {
            return None;
        }
        Some(Nfa {
            alphabet,
            nodes: self.nodes,
            owners: self.owners,
            looks,
            standings: self.standings,
            roots: self.roots,
            speller: self.speller,
        })
    }

    /// Makes the alphabet tell apart the characters that the assertions do.
    fn add_sets_of_contexts(&mut self) {
        let mut classes: Vec<&str> = Vec::new();
        if self.looks.contains_anchor_line() {
            classes.extend([r"\n", r"\r"]);
        }
        if self.looks.contains_word() {
            classes.push("0-9A-Za-z_");
        }
        if self.looks.contains_word_unicode() {
            classes.push(r"\w");
        }
        for set in classes.into_iter().flat_map(CharSet::parse) {
            self.sets.push(ranges(set.class()));
        }
    }

    fn looks_of_nodes(&self) -> Vec<LookSet> {
        let mut looks = vec![LookSet::empty(); self.nodes.len()];
        // Only loops point forward, so this settles in as many rounds as they nest.
        let mut has_changed = !self.looks.is_empty();
        while has_changed {
            has_changed = false;
            for (id, node) in self.nodes.iter().enumerate() {
                let reached = match node {
                    Node::Look { look, next } => looks[*next as usize].insert(*look),
                    Node::Split(ways) => ways.iter().fold(LookSet::empty(), |all, &way| all.union(looks[way as usize])),
                    _ => continue,
                };
                has_changed |= looks[id] != reached;
                looks[id] = reached;
            }
        }
        looks
    }

    fn add_rename(&mut self, verdict: Verdict) -> NodeId {
        self.add(Node::Rename { rank: self.nodes.len() as u32, verdict })
    }

    fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.owners.push(Owner { rule: self.standings.len() as u32 - 1, renames: self.renames });
        self.nodes.len() as NodeId - 1
    }

    fn char_in(&mut self, set: &[(char, char)], next: NodeId) -> NodeId {
        if let Some(&set) = self.set_ids.get(set) {
            return self.add(Node::Char { set, next });
        }
        let id = self.sets.len() as u32;
        self.sets.push(set.to_vec());
        self.set_ids.insert(set.to_vec(), id);
        self.add(Node::Char { set: id, next })
    }

    /// The start of a match of `hir` that goes on to `next`.
    fn compile(&mut self, hir: &Hir, next: NodeId) -> NodeId {
        match hir.kind() {
            HirKind::Empty => next,
            HirKind::Literal(literal) => {
                String::from_utf8_lossy(&literal.0).chars().rev().fold(next, |next, c| self.char_in(&[(c, c)], next))
            }
            HirKind::Class(Class::Unicode(class)) => self.char_in(&ranges(class), next),
            HirKind::Class(Class::Bytes(class)) => {
                self.char_in(&class.to_unicode_class().as_ref().map(ranges).unwrap_or_default(), next)
            }
            HirKind::Look(look) => {
                self.looks.set_insert(*look);
                self.add(Node::Look { look: *look, next })
            }
            HirKind::Capture(group) => self.group(group, next),
            HirKind::Concat(parts) => parts.iter().rev().fold(next, |next, part| self.compile(part, next)),
            HirKind::Alternation(arms) => {
                let ways = arms.iter().map(|arm| self.compile(arm, next)).collect();
                self.add(Node::Split(ways))
            }
            HirKind::Repetition(repetition) => self.repeat(repetition, next),
        }
    }

    fn group(&mut self, group: &Capture, next: NodeId) -> NodeId {
        if let Some(index) = self.saved_groups.iter().position(|&saved| saved == group.index) {
            let slot = 2 * index as u32;
            let end = self.add(Node::Save { slot: slot + 1, next });
            let inside = self.compile(&group.sub, end);
            return self.add(Node::Save { slot, next: inside });
        }
        let start = self.compile(&group.sub, next);
        match &mut self.watched_group {
            Some((watched, gates)) if *watched == group.index => {
                gates.push(self.nodes.len() as NodeId);
                self.add(Node::Split(vec![start]))
            }
            _ => start,
        }
    }

    /// The shapes are those of the `regex` crate, since they decide what a loop over empty text prefers.
    fn repeat(&mut self, repetition: &Repetition, next: NodeId) -> NodeId {
        let Repetition { min, max, greedy, ref sub } = *repetition;
        let choice = |more: NodeId| Node::Split(if greedy { vec![more, next] } else { vec![next, more] });
        let mut start = next;
        let mut required = min;
        if let Some(max) = max {
            for _ in min..max {
                let more = self.compile(sub, start);
                start = self.add(choice(more));
            }
        } else {
            let again = self.add(Node::Split(Vec::new()));
            let body = self.compile(sub, again);
            self.nodes[again as usize] = choice(body);
            if min > 0 {
                start = body;
                required -= 1;
            } else if sub.properties().minimum_len().is_some_and(|length| length > 0) {
                start = again;
            } else {
                start = self.add(choice(body));
            }
        }
        for _ in 0..required {
            start = self.compile(sub, start);
        }
        start
    }
}

fn ranges(class: &ClassUnicode) -> Ranges {
    class.iter().map(|range| (range.start(), range.end())).collect()
}
