//! The epsilon closure: what a state's threads do before they take a character. Some wait for one, and some rules match.

use nomlex_runtime::ids::Spelling;
use nomlex_runtime::scan::automaton::{Hit, Verdict};

use super::nfa::{Node, NodeId};
use super::{Accepts, Context, Nfa, look};

/// A thread that waits for a character of `set`.
#[derive(Clone, Copy)]
pub(super) struct Thread {
    pub set: u32,
    pub next: NodeId,
}

/// The characters on both sides of the place where a closure is taken.
#[derive(Clone, Copy)]
pub(super) struct Between {
    pub before: Context,
    pub after: Context,
}

/// The memory that closures share.
#[derive(Clone)]
pub(super) struct Closure {
    /// What the last closure has found to match.
    pub accepts: Accepts,
    /// For each node, the number of the last closure that visited it.
    visited: Vec<u64>,
    number: u64,
    stack: Vec<NodeId>,
    spelling: Option<Spelling>,
    steps: usize,
}

impl Closure {
    pub fn new(nfa: &Nfa) -> Closure {
        let visited = vec![0; nfa.nodes.len()];
        Closure { accepts: Accepts::default(), visited, number: 0, stack: Vec::new(), spelling: None, steps: 0 }
    }

    /// Follows each of `seeds`, appends the `threads` that come of them, and returns the steps that this took.
    pub fn follow(
        &mut self,
        nfa: &Nfa,
        seeds: &[NodeId],
        first_wins: bool,
        between: Between,
        threads: &mut Vec<Thread>,
    ) -> usize {
        self.number += 1;
        self.steps = 0;
        self.spelling = None;
        self.accepts.plain = None;
        self.accepts.special.clear();
        let rule_of = |node: NodeId| nfa.owners[node as usize].rule;
        for seeds in seeds.chunk_by(|&one, &next| rule_of(one) == rule_of(next)) {
            let rule = rule_of(seeds[0]);
            let Some(verdict) = self.follow_rule(nfa, seeds, between, threads) else { continue };
            let standing = nfa.standings[rule as usize];
            let hit = Hit { rule, verdict };
            if verdict == Verdict::Handover {
                self.accepts.special.push(hit);
            } else if self.accepts.plain.is_some() {
                // An earlier rule has the same match, and no conditions.
            } else if standing.has_conditions {
                self.accepts.special.push(hit);
            } else {
                self.accepts.plain = Some(hit);
                if first_wins || standing.is_preferred {
                    break;
                }
            }
        }
        let has_match = self.accepts.hits().next().is_some();
        self.accepts.spelling = if has_match { self.spelling.unwrap_or_default() } else { Spelling::OTHER };
        self.steps
    }

    /// Follows the `seeds` of one rule, and gives the verdict of its match if it has one.
    #[inline(always)]
    fn follow_rule(
        &mut self,
        nfa: &Nfa,
        seeds: &[NodeId],
        between: Between,
        threads: &mut Vec<Thread>,
    ) -> Option<Verdict> {
        let is_longest = nfa.standings[nfa.owners[seeds[0] as usize].rule as usize].is_longest;
        let mut matched: Option<(Verdict, bool)> = None;
        let mut renamed: Option<(u32, Verdict)> = None;
        let mut seeds = seeds.iter().copied();
        while let Some(id) = self.stack.pop().or_else(|| seeds.next()) {
            let id = id as usize;
            // A match ends the threads of its rule that are less preferred.
            let is_ended = matched.is_some() && !nfa.owners[id].renames && !is_longest;
            if is_ended || self.visited[id] == self.number {
                continue;
            }
            self.visited[id] = self.number;
            self.steps += 1;
            match nfa.nodes[id] {
                Node::Char { set, next } => threads.push(Thread { set, next }),
                Node::Split(ref ways) => self.stack.extend(ways.iter().rev()),
                Node::Look { look, next } if look::holds(look, between.before, between.after) => self.stack.push(next),
                Node::Save { next, .. } => self.stack.push(next),
                Node::Accept { verdict, is_renamable } => matched = Some((verdict, is_renamable)),
                Node::Spelled(spelling) if self.spelling.is_none() => self.spelling = Some(spelling),
                Node::Rename { rank, verdict } if renamed.is_none_or(|(best, _)| rank < best) => {
                    renamed = Some((rank, verdict))
                }
                Node::Look { .. } | Node::Spelled(_) | Node::Rename { .. } => {}
            }
        }
        let (verdict, is_renamable) = matched?;
        match renamed {
            Some((_, renamed)) if is_renamable => Some(renamed),
            _ => Some(verdict),
        }
    }
}
