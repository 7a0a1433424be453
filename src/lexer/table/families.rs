//! Finds the modes that can share their rows.
//!
//! Code in braces, in parentheses and after `?` may be three modes, so that `}`, `)` and `:` each know what they close. The
//! table cannot follow a pop, so its lanes would nearly always be in the wrong one. But all three cut any text into the same
//! tokens. So they are one *family* with one set of rows, and only a token whose rule differs between them is a stop.
//!
//! A mode joins the family of one that pushes it, if their tokens have the same ends. Any families would give the right
//! tokens, as a row follows the states of all members: this only decides what is fast.

use rustc_hash::FxHashSet;

use super::outcome::Outcome;
use super::plan::Plan;
use crate::lexer::automaton::{Context, ModeId, StateId};

const MOST_MEMBERS: usize = 32;

/// Pairs of states in which two modes may differ.
const MOST_PAIRS: usize = 256;

/// The modes of each family, in the order of their first modes.
pub(super) fn members(plan: &Plan) -> Vec<Vec<ModeId>> {
    let mut members: Vec<Vec<ModeId>> = (0..plan.modes.len()).map(|mode| vec![ModeId::new(mode)]).collect();
    let mut heads: Vec<ModeId> = members.concat();
    let mut tried: FxHashSet<(ModeId, ModeId)> = FxHashSet::default();
    // A parent may join a family only after its child has had its turn.
    for (index, mode) in (0..2).flat_map(|_| plan.modes.iter().enumerate()).filter(|(_, mode)| mode.inherits) {
        for parent in &mode.parents {
            let (one, other) = (heads[index], heads[parent.index()]);
            let (first, later) = (one.min(other), one.max(other));
            let fits = members[first.index()].len() + members[later.index()].len() <= MOST_MEMBERS;
            if first != later && fits && tried.insert((first, later)) && end_alike(plan, first, later) {
                let joined = std::mem::take(&mut members[later.index()]);
                joined.iter().for_each(|mode| heads[mode.index()] = first);
                members[first.index()].extend(joined);
            }
        }
    }
    members.retain(|family| !family.is_empty());
    members
}

/// Whether the tokens of two modes end at the same places, as far as the table can tell them.
fn end_alike(plan: &Plan, one: ModeId, other: ModeId) -> bool {
    let [ours, theirs] = [one, other].map(|mode| &plan.modes[mode.index()]);
    let mut open: Vec<(StateId, StateId)> = Vec::new();
    let mut roots: Vec<_> = plan.starts.of_mode(one).iter().zip(plan.starts.of_mode(other)).collect();
    roots.sort_unstable();
    roots.dedup();
    for (&a, &b) in roots {
        let [a, b] = [a, b].map(|root| plan.dfa.edges(plan.dfa.start(root, Context::Other)).by_class());
        open.extend(a.zip(b).map(|(a, b)| (a.next, b.next)).filter(|(a, b)| a != b));
    }
    let mut seen: FxHashSet<(StateId, StateId)> = FxHashSet::default();
    while let Some((a, b)) = open.pop() {
        if a == b || !seen.insert((a, b)) {
            continue;
        }
        for (class, (a, b)) in
            plan.dfa.edges(a).by_class().zip(plan.dfa.edges(b).by_class()).enumerate().filter(|(_, (a, b))| a != b)
        {
            match (plan.outcome(one, a, class), plan.outcome(other, b, class)) {
                (Outcome::Go(a), Outcome::Go(b)) if seen.len() < MOST_PAIRS => open.push((a, b)),
                (Outcome::End(_), Outcome::End(_)) | (Outcome::Unknown, Outcome::Unknown) => {}
                _ => return false,
            }
        }
    }
    (ours.first_wins, ours.unmatched, theirs.unmatched) == (theirs.first_wins, None, None)
}
