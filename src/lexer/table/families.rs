//! Finds the modes that can share their rows.
//!
//! Code in braces, in parentheses and after `?` may be three modes, so that `}`, `)` and `:` each know what they close. The
//! table cannot follow a pop, so its lanes would nearly always be in the wrong one. But all three cut any text into the same
//! tokens. So they are one *family* with one set of rows, and only a token whose rule differs between them is a stop.
//!
//! A mode joins the family of one that pushes it, if their tokens have the same ends. Any families would give the right
//! tokens, as a row follows the states of all members: this only decides what is fast.

use nomlex_compiler::automaton::Context;
use nomlex_compiler::program::Forward;
use nomlex_runtime::ids::{ModeId, Root, StateId};
use rustc_hash::FxHashSet;

use super::basis::Basis;

const MOST_MEMBERS: usize = 32;

/// The pairs of states in which two modes of a family may differ.
const MOST_PAIRS: usize = 256;

/// The modes of each family, in the order of their heads.
pub(super) fn families(basis: &Basis) -> Vec<Vec<ModeId>> {
    // Each mode starts as the head of its own family.
    let mut members: Vec<Vec<ModeId>> = basis.modes().map(|mode| vec![mode]).collect();
    let mut heads: Vec<ModeId> = basis.modes().collect();
    let mut tried: FxHashSet<(ModeId, ModeId)> = FxHashSet::default();
    // There are two rounds, as a parent may join a family only after its child has had its turn.
    for mode in basis.modes().chain(basis.modes()).filter(|&mode| basis.inherits(mode)) {
        for parent in &basis.parents[mode.index()] {
            let first = heads[mode.index()].min(heads[parent.index()]);
            let later = heads[mode.index()].max(heads[parent.index()]);
            let fits = members[first.index()].len() + members[later.index()].len() <= MOST_MEMBERS;
            if first == later || !fits || !tried.insert((first, later)) || !end_alike(basis, first, later) {
                continue;
            }
            for member in std::mem::take(&mut members[later.index()]) {
                heads[member.index()] = first;
                members[first.index()].push(member);
            }
        }
    }
    members.retain(|family| !family.is_empty());
    members
}

/// Whether the tokens of two modes end at the same places, as far as the table can tell them.
fn end_alike(basis: &Basis, one: ModeId, other: ModeId) -> bool {
    let first_wins = |mode: ModeId| basis.compiled.modes[mode.index()].first_wins;
    if first_wins(one) != first_wins(other) || basis.unmatched(one).is_some() || basis.unmatched(other).is_some() {
        return false;
    }
    // This walks the product of both automata, where they differ.
    let dfa = basis.dfa;
    let mut open = differing_firsts(basis, one, other);
    let mut seen: FxHashSet<(StateId, StateId)> = FxHashSet::default();
    while let Some((ours, theirs)) = open.pop() {
        if ours == theirs || !seen.insert((ours, theirs)) {
            continue;
        }
        let edges = dfa.edges(ours).by_class().zip(dfa.edges(theirs).by_class());
        for (class, (our_edge, their_edge)) in (0..).zip(edges) {
            if our_edge == their_edge {
                continue;
            }
            match (basis.forward(one, our_edge, class), basis.forward(other, their_edge, class)) {
                (Forward::Go(ours), Forward::Go(theirs)) if seen.len() < MOST_PAIRS => open.push((ours, theirs)),
                (Forward::End(_), Forward::End(_)) | (Forward::Unknown, Forward::Unknown) => {}
                _ => return false,
            }
        }
    }
    true
}

/// The pairs of different states that one first character leads to in two modes.
fn differing_firsts(basis: &Basis, one: ModeId, other: ModeId) -> Vec<(StateId, StateId)> {
    let roots = &basis.compiled.roots;
    let mut pairs_of_roots: Vec<(&Root, &Root)> = roots.of_mode(one).iter().zip(roots.of_mode(other)).collect();
    pairs_of_roots.sort_unstable();
    pairs_of_roots.dedup();
    let firsts = |root: Root| basis.dfa.edges(basis.dfa.start(root, Context::Other)).by_class().map(|edge| edge.next);
    let mut pairs: Vec<(StateId, StateId)> = Vec::new();
    for (&ours, &theirs) in pairs_of_roots {
        pairs.extend(firsts(ours).zip(firsts(theirs)).filter(|(ours, theirs)| ours != theirs));
    }
    pairs
}
