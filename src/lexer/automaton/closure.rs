//! What a state's threads do before they take a character: which wait for one, and which rules match.

use super::dfa::Accepts;
use super::nfa::{Node, NodeId};
use super::{Context, Hit, Nfa, Verdict, look};

/// One that waits for a character of `set`.
#[derive(Clone, Copy)]
pub(super) struct Thread {
    pub set: u32,
    pub next: NodeId,
}

/// The memory that closures share.
#[derive(Clone)]
pub(super) struct Closure {
    /// What the last one has found to match.
    pub accepts: Accepts,
    /// For each node, the last closure that visited it.
    visited: Vec<u64>,
    count: u64,
    stack: Vec<NodeId>,
}

impl Closure {
    pub fn new(nfa: &Nfa) -> Closure {
        Closure { accepts: Accepts::default(), visited: vec![0; nfa.nodes.len()], count: 0, stack: Vec::new() }
    }

    /// Follows each of `seeds` between two characters, appends the `threads` that come of them, and returns its steps.
    pub fn follow(
        &mut self,
        nfa: &Nfa,
        (seeds, first_wins): (&[NodeId], bool),
        [before, after]: [Context; 2],
        threads: &mut Vec<Thread>,
    ) -> usize {
        let Closure { accepts, visited, count, stack } = self;
        let (mut steps, mut spelling) = (0, None);
        *count += 1;
        accepts.plain = None;
        accepts.special.clear();
        for seeds in seeds.chunk_by(|&a, &b| nfa.owners[a as usize].rule == nfa.owners[b as usize].rule) {
            let rule = nfa.owners[seeds[0] as usize].rule;
            let (standing, mut matched, mut renamed) = (nfa.standings[rule as usize], None, None);
            let mut seeds = seeds.iter().copied();
            while let Some(id) = stack.pop().or_else(|| seeds.next()) {
                let id: usize = id as usize;
                // A match ends the threads of its rule that are less preferred.
                let is_cut = matched.is_some() && !nfa.owners[id].renames && !standing.is_longest;
                if is_cut || std::mem::replace(&mut visited[id], *count) == *count {
                    continue;
                }
                steps += 1;
                match nfa.nodes[id] {
                    Node::Char { set, next } => threads.push(Thread { set, next }),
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
                _ if standing.has_conditions => accepts.special.push(hit),
                _ => accepts.plain = Some(hit),
            }
            if accepts.plain == Some(hit) && (first_wins || standing.is_preferred) {
                break;
            }
        }
        let has_match = accepts.plain.is_some() || !accepts.special.is_empty();
        accepts.spelling = spelling.filter(|_| has_match).unwrap_or_default();
        steps
    }
}
