//! Finds the states of names: loops over letters that a tree of keywords leads into.
//!
//! ```text
//! start ─i─> "i" ─f─> "if"       any other letter, from each of these, leads to the state of a name
//! ```
//!
//! Invariant: in every state of a name's tree, each of its letters goes on. So the end of a name is found without the table.

use std::collections::BTreeSet;

use nomlex_runtime::ids::StateId;

use super::cells::Cells;

/// A loop over this many bytes or more, with a tree of this many states that leads to it, is that of names and keywords.
const FEWEST_LETTERS: usize = 20;
const FEWEST_STATES: usize = 4;

pub(super) struct Name {
    /// The state of a name that can be no keyword.
    pub state: StateId,
    /// The ASCII bytes on which it stays.
    pub letters: Vec<u8>,
    /// The states after a first character from which only letters of this name lead on.
    pub firsts: BTreeSet<StateId>,
}

/// No first state is among those of two names.
pub(super) fn names(cells: &Cells) -> Vec<Name> {
    let mut unnamed: BTreeSet<StateId> = BTreeSet::new();
    for &start in &cells.starts {
        unnamed.extend(cells.narrow_bytes().filter_map(|byte| cells.next(start, byte)));
    }
    let mut names: Vec<Name> = Vec::new();
    for (state, letters) in loops(cells) {
        let mut firsts: BTreeSet<StateId> = BTreeSet::new();
        let mut has_keywords = false;
        for &first in &unnamed {
            if let Some(tree) = tree_of(cells, first, &letters)
                && tree.contains(&state)
            {
                firsts.insert(first);
                has_keywords |= tree.len() >= FEWEST_STATES;
            }
        }
        // All first letters share one arm if any needs the table, as the jump to it is then easy to predict.
        if has_keywords {
            unnamed.retain(|first| !firsts.contains(first));
            names.push(Name { state, letters, firsts });
        }
    }
    names
}

/// Each state that stays on many ASCII bytes but not on a space, with those bytes. The widest come first.
fn loops(cells: &Cells) -> Vec<(StateId, Vec<u8>)> {
    let mut loops: Vec<(StateId, Vec<u8>)> = Vec::new();
    for state in cells.dfa.state_ids() {
        let letters: Vec<u8> = (0..0x80).filter(|&byte| cells.next(state, byte) == Some(state)).collect();
        if letters.len() >= FEWEST_LETTERS && !letters.contains(&b' ') {
            loops.push((state, letters));
        }
    }
    loops.sort_by_key(|(_, letters)| std::cmp::Reverse(letters.len()));
    loops
}

/// The states that `letters` lead to from `first`, if each of them always goes on.
fn tree_of(cells: &Cells, first: StateId, letters: &[u8]) -> Option<BTreeSet<StateId>> {
    let mut tree = BTreeSet::from([first]);
    let mut open = vec![first];
    while let Some(state) = open.pop() {
        for &letter in letters {
            let next = cells.next(state, letter)?;
            if tree.insert(next) {
                open.push(next);
            }
        }
    }
    Some(tree)
}
