use regex_syntax::hir::{Class, Hir, HirKind, Look, LookSet, Repetition};
use rustc_hash::FxHashMap;

use super::alphabet::{Alphabet, Ranges};
use super::{Root, Verdict};
use crate::grammar::keyword_cases;
use crate::pattern::{CharSet, Ending, Form, Marker};
use crate::token::{Spelling, Tag};

/// Classes that a node may take, on average, in a grammar of the largest size.
const EDGES_PER_NODE: usize = 32;

pub(crate) type NodeId = u32;

#[derive(Clone)]
pub(crate) enum Node {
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
    /// The rule matches. `renamable` is false for a malformed token.
    Accept {
        verdict: Verdict,
        renamable: bool,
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
pub(crate) struct Standing {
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
pub(crate) struct Nfa {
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
pub(crate) struct NfaBuilder {
    nodes: Vec<Node>,
    owners: Vec<Owner>,
    standings: Vec<Standing>,
    /// For each rule, the start of its pattern and then those of its keywords.
    starts: Vec<Vec<NodeId>>,
    roots: Vec<RootNodes>,
    root_ids: FxHashMap<(Vec<u32>, bool), Root>,
    speller: Option<u32>,
    /// The groups from the first that get slots.
    saved_groups: u32,
    sets: Vec<Ranges>,
    set_ids: FxHashMap<Ranges, u32>,
    looks: LookSet,
    renames: bool,
    /// A group to take note of, and the nodes that lead into it.
    watched_group: Option<(u32, Vec<NodeId>)>,
}

impl NfaBuilder {
    /// The nodes of `arms`, the last of which is the start, and their sets of characters. An arm's verdict is its index.
    pub fn with_groups(arms: &[Hir], groups: u32) -> (Vec<Node>, Vec<Ranges>) {
        let mut this =
            NfaBuilder { saved_groups: groups, standings: vec![Standing::default()], ..NfaBuilder::default() };
        let way = |(index, arm): (Tag, &Hir)| {
            let accept = this.add(Node::Accept { verdict: Verdict::Tag(index), renamable: false });
            this.compile(arm, accept)
        };
        let start = Node::Split((0..).zip(arms).map(way).collect());
        this.add(start);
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
                Node::Split(ways) => ways.iter_mut().for_each(|way| *way += offset),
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
        let branches = form.branches.iter().map(|branch| {
            let accept =
                self.add(Node::Accept { verdict: verdict(&branch.ending), renamable: branch.ending == Ending::Token });
            self.compile(&branch.hir, accept)
        });
        let branches = Node::Split(branches.collect());
        let start = self.add(branches);
        self.starts.push(vec![start]);
        self.renames = true;
        self.standings.len() as u32 - 1
    }

    /// Adds a rule that never matches, but tells the spelling of each match in the roots that are added from now on.
    pub fn spellings(&mut self, texts: &[(Marker, Spelling)]) {
        self.standings.push(Standing::default());
        self.renames = false;
        let thread = |(text, spelling): &(Marker, Spelling)| {
            let end = self.add(Node::Spelled(*spelling));
            self.compile(&text.hir(), end)
        };
        let threads = texts.iter().map(thread).collect();
        self.starts.push(threads);
        self.speller = Some(self.starts.len() as u32 - 1);
    }

    /// Makes the classes fine enough for `looks` too, which are in the parts of a rule that it does not have.
    pub fn tell_apart(&mut self, looks: LookSet) {
        self.looks.set_union(looks);
    }

    /// Gives the last rule a keyword, which yields to those before it.
    pub fn keyword(&mut self, word: &str, any_case: bool, verdict: Verdict) {
        self.rename(verdict, |builder, end| {
            word.chars().rev().fold(end, |next, c| {
                if !any_case {
                    return builder.char_in(&[(c, c)], next);
                }
                let mut cases: Ranges = keyword_cases(c).into_iter().map(|case| (case, case)).collect();
                cases.dedup();
                builder.char_in(&cases, next)
            })
        });
    }

    /// Gives the last rule a refinement, likewise.
    pub fn refinement(&mut self, hir: &Hir, verdict: Verdict) {
        self.rename(verdict, |builder, end| builder.compile(hir, end));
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
        let told_apart = [
            (self.looks.contains_anchor_line(), r"\n"),
            (self.looks.contains_anchor_line(), r"\r"),
            (self.looks.contains_word(), "0-9A-Za-z_"),
            (self.looks.contains_word_unicode(), r"\w"),
        ];
        let context_sets = told_apart.into_iter().filter(|set| set.0).filter_map(|set| CharSet::parse(set.1).ok());
        self.sets.extend(context_sets.map(|set| ranges(set.class())));
        let looks = self.looks_of_nodes();
        let most_edges = most_nodes.saturating_mul(EDGES_PER_NODE);
        let alphabet = Alphabet::new(&self.sets, most_edges)?;
        let edges =
            |node: &Node| if let Node::Char { set, .. } = node { alphabet.members[*set as usize].len() } else { 0 };
        self.nodes.iter().map(edges).try_fold(most_edges, usize::checked_sub)?;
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

    fn looks_of_nodes(&self) -> Vec<LookSet> {
        let mut looks = vec![LookSet::empty(); self.nodes.len()];
        // Only loops point forward, so this settles in as many rounds as they nest.
        let mut changed = !self.looks.is_empty();
        while std::mem::take(&mut changed) {
            for (id, node) in self.nodes.iter().enumerate() {
                let seen = match node {
                    Node::Look { look, next } => looks[*next as usize].insert(*look),
                    Node::Split(ways) => {
                        ways.iter().fold(LookSet::empty(), |seen, &way| seen.union(looks[way as usize]))
                    }
                    _ => continue,
                };
                changed |= std::mem::replace(&mut looks[id], seen) != seen;
            }
        }
        looks
    }

    fn rename(&mut self, verdict: Verdict, compile: impl FnOnce(&mut Self, NodeId) -> NodeId) {
        let end = self.add(Node::Rename { rank: self.nodes.len() as u32, verdict });
        let start = compile(self, end);
        self.starts[self.standings.len() - 1].push(start);
    }

    fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.owners.push(Owner { rule: self.standings.len() as u32 - 1, renames: self.renames });
        self.nodes.len() as NodeId - 1
    }

    fn char_in(&mut self, set: &[(char, char)], next: NodeId) -> NodeId {
        let set = self.set_ids.get(set).copied().unwrap_or_else(|| {
            self.sets.push(set.to_vec());
            *self.set_ids.entry(set.to_vec()).or_insert(self.sets.len() as u32 - 1)
        });
        self.add(Node::Char { set, next })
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
            HirKind::Capture(capture) if capture.index <= self.saved_groups => {
                let end = self.add(Node::Save { slot: 2 * capture.index - 1, next });
                let next = self.compile(&capture.sub, end);
                self.add(Node::Save { slot: 2 * capture.index - 2, next })
            }
            HirKind::Capture(capture) => {
                let start = self.compile(&capture.sub, next);
                let Some((_, gates)) = self.watched_group.as_mut().filter(|(group, _)| *group == capture.index) else {
                    return start;
                };
                gates.push(self.nodes.len() as NodeId);
                self.add(Node::Split(vec![start]))
            }
            HirKind::Concat(parts) => parts.iter().rev().fold(next, |next, part| self.compile(part, next)),
            HirKind::Alternation(arms) => {
                let ways = arms.iter().map(|arm| self.compile(arm, next)).collect();
                self.add(Node::Split(ways))
            }
            HirKind::Repetition(repetition) => self.repeat(repetition, next),
        }
    }

    /// The shapes are those of the `regex` crate, since they decide what a loop over empty text prefers.
    fn repeat(&mut self, &Repetition { min, max, greedy, ref sub }: &Repetition, next: NodeId) -> NodeId {
        let choice = |more| Node::Split(if greedy { vec![more, next] } else { vec![next, more] });
        let (tail, required) = match max {
            Some(max) => {
                let optional = (min..max).fold(next, |rest, _| {
                    let more = self.compile(sub, rest);
                    self.add(choice(more))
                });
                (optional, min)
            }
            None => {
                let again = self.add(Node::Split(Vec::new()));
                let body = self.compile(sub, again);
                self.nodes[again as usize] = choice(body);
                match min {
                    0 if sub.properties().minimum_len().is_some_and(|length| length > 0) => (again, 0),
                    0 => (self.add(choice(body)), 0),
                    _ => (body, min - 1),
                }
            }
        };
        (0..required).fold(tail, |rest, _| self.compile(sub, rest))
    }
}

fn ranges(class: &regex_syntax::hir::ClassUnicode) -> Ranges {
    class.iter().map(|range| (range.start(), range.end())).collect()
}
