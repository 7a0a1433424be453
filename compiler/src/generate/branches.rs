//! Unfolds the states near a token's start into a tree of branches, so that a parser's `match` follows the lexer's own branch.
//!
//! ```text
//! 0-9 ─> stay on 0-9 ─┬─ .    ─> ...
//!                     └─ else ─> a number has ended
//! a-z ─> a name, as keywords are many and cannot be predicted
//! ```
//!
//! Invariant: a tree does what the table's cells say, and wherever it ends, it goes on with those.

use std::collections::BTreeMap;

use nomlex_runtime::ids::StateId;
use nomlex_runtime::state::effect::Role;

use super::cells::{Cell, Cells};
use super::names::Name;
use crate::automaton::Context;

/// The states that are unfolded for one first byte, and for all. Leaving the rest keeps the file quick to compile.
const MOST_PER_ARM: usize = 32;
const MOST_IN_ALL: usize = 400;

/// What happens from some place in a token on.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Branch {
    /// The token has ended, and is the ending with this index.
    End(usize),
    /// Only a scan that can go back can tell the token.
    Unknown,
    /// The table goes on from this state.
    Table(StateId),
    /// The token is one of the name with this index.
    Name(usize),
    /// It goes back to the fork that is so deep on the way here.
    Again(usize),
    Fork(Box<Fork>),
}

/// One state as code.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Fork {
    /// The bytes that are passed over first.
    pub staying: Vec<u8>,
    pub ways: Vec<Way>,
    /// The branch for all other bytes, and for the end of the text.
    pub otherwise: Branch,
    /// Some branch below comes back to it.
    pub is_loop: bool,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Way {
    pub bytes: Vec<usize>,
    /// The byte is part of the token.
    pub takes_byte: bool,
    pub branch: Branch,
}

impl Fork {
    /// The bytes that have to follow here if code is to tell the token, and the branch after them.
    pub fn only_word(&self) -> Option<(Vec<u8>, &Branch)> {
        let [Way { bytes, takes_byte: true, branch }] = &self.ways[..] else { return None };
        if bytes.len() > 1 || self.otherwise != Branch::Unknown || self.is_loop || !self.staying.is_empty() {
            return None;
        }
        let mut word = vec![bytes[0] as u8];
        if let Branch::Fork(next) = branch
            && let Some((rest, after)) = next.only_word()
        {
            word.extend(rest);
            return Some((word, after));
        }
        Some((word, branch))
    }
}

/// The branch after each state that a token's first byte leads to.
pub(super) fn first_branches(cells: &Cells, names: &[Name]) -> BTreeMap<StateId, Branch> {
    let mut unfolder = Unfolder { cells, left_in_arm: 0, left_in_all: MOST_IN_ALL, path: Vec::new() };
    let mut branches: BTreeMap<StateId, Branch> = BTreeMap::new();
    for &start in &cells.starts {
        for first in cells.narrow_bytes().filter_map(|byte| cells.next(start, byte)) {
            branches.entry(first).or_insert_with(|| {
                unfolder.left_in_arm = MOST_PER_ARM;
                match names.iter().position(|name| name.firsts.contains(&first)) {
                    Some(index) => Branch::Name(index),
                    None => unfolder.branch(first),
                }
            });
        }
    }
    branches
}

struct Unfolder<'u> {
    cells: &'u Cells<'u>,
    /// How many states may still be unfolded.
    left_in_arm: usize,
    left_in_all: usize,
    /// The states on the way to the branch at hand, each with whether a branch comes back to it.
    path: Vec<(StateId, bool)>,
}

impl Unfolder<'_> {
    /// The branch of a token that is in `state`.
    fn branch(&mut self, state: StateId) -> Branch {
        let row = self.cells.row(state);
        if let Cell::End(ending) = row[0]
            && row.iter().all(|&cell| cell == row[0])
        {
            return Branch::End(ending);
        }
        if let Some(depth) = self.path.iter().position(|&(outer, _)| outer == state) {
            self.path[depth].1 = true;
            return Branch::Again(depth);
        }
        if self.left_in_arm == 0 || self.left_in_all == 0 {
            return Branch::Table(state);
        }
        self.left_in_arm -= 1;
        self.left_in_all -= 1;
        Branch::Fork(Box::new(self.fork(state)))
    }

    fn fork(&mut self, state: StateId) -> Fork {
        let at_end = self.cells.row(state).last().copied().map(without_state);
        let mut groups: BTreeMap<Option<Cell>, Vec<usize>> = BTreeMap::new();
        for (byte, cell) in self.cells.by_byte(state).into_iter().enumerate() {
            let is_narrow = byte < 0x80 || self.cells.is_bytes;
            let cell = match cell {
                Some(Cell::Go(next)) if next == state => continue,
                // A character beyond ASCII is several bytes, so it can only end a token here, or stay in a loop.
                Some(Cell::Go(_)) if !is_narrow => None,
                _ => cell.map(without_state),
            };
            if cell != at_end {
                groups.entry(cell).or_default().push(byte);
            }
        }
        // The commoner ways on are unfolded first, while there is room.
        let mut groups: Vec<(Option<Cell>, Vec<usize>)> = groups.into_iter().collect();
        groups
            .sort_by_key(|(_, bytes)| (!bytes.contains(&usize::from(b'.')), std::cmp::Reverse(bytes.len()), bytes[0]));

        self.path.push((state, false));
        let mut ways: Vec<Way> = Vec::new();
        for (cell, bytes) in groups {
            let takes_byte = matches!(cell, Some(Cell::Go(_)));
            ways.push(Way { bytes, takes_byte, branch: self.after(state, cell) });
        }
        let otherwise = self.after(state, at_end);
        let is_loop = self.path.pop().is_some_and(|(_, is_loop)| is_loop);
        Fork { staying: self.cells.staying(state), ways, otherwise, is_loop }
    }

    /// The branch after a `cell` of `state`. There is no cell where one byte does not tell it.
    fn after(&mut self, state: StateId, cell: Option<Cell>) -> Branch {
        match cell {
            Some(Cell::Go(next)) => self.branch(next),
            Some(Cell::End(ending)) => Branch::End(ending),
            Some(Cell::Unknown(_)) => Branch::Unknown,
            None => Branch::Table(state),
        }
    }
}

/// Code treats all cells that are unknown alike.
fn without_state(cell: Cell) -> Cell {
    match cell {
        Cell::Unknown(_) => Cell::Unknown(StateId::DEAD),
        Cell::Go(_) | Cell::End(_) => cell,
    }
}

/// Whether the token of `ending` is trivia that does nothing, so that a lexer which hides trivia can pass over it.
pub(super) fn is_idle(cells: &Cells, ending: usize) -> bool {
    let compiled = cells.compiled;
    let tag = cells.endings[ending].tag;
    let effect = compiled.effect(tag);
    let does_nothing = effect.first_class.is_none() && effect.change.is_none() && effect.role == Role::None;
    does_nothing && !compiled.tags[tag].is_shown() && compiled.spec.passes.is_empty()
}

/// Whether a lexer that hides trivia can always pass over a space before a token, and start anew after it.
pub(super) fn may_skip_space(cells: &Cells) -> bool {
    for &root in &cells.compiled.roots.all {
        // The new start sees the space before it.
        let after_space = cells.dfa.start(root, Context::of(' '));
        for before in Context::ALL {
            let Some(blank) = cells.next(cells.dfa.start(root, before), b' ') else { return false };
            let ends_alike = |(&inside, &anew): (&Cell, &Cell)| match inside {
                Cell::Go(next) => next == blank && anew == inside,
                Cell::End(ending) => is_idle(cells, ending),
                Cell::Unknown(_) => false,
            };
            if !cells.row(blank).iter().zip(cells.row(after_space)).all(ends_alike) {
                return false;
            }
        }
    }
    true
}
