//! A table whose rows are all known, but are still by groups of classes and without codes.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::cells::Entry;
use super::codes::{WishId, Wishes};
use crate::lexer::automaton::{FamilyId, ModeId, PartitionId, Partitions, Row};

/// What a row does on one character.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    Go(Row),
    /// The token has ended, and this code is wished for to say so.
    End(WishId),
    Unknown,
}

impl Step {
    pub fn row(self) -> Option<Row> {
        if let Step::Go(row) = self { Some(row) } else { None }
    }
}

/// Where each second byte of a character leads.
pub(super) type Seconds = [Option<Row>; 64];

/// The first bytes of characters that lead to a second row, each with that row.
pub(super) type Forks = Rc<[(u8, Row)]>;

pub(super) enum Shape {
    /// Its steps, one for each group, begin at `first_step`.
    ByGroup {
        partition: PartitionId,
        first_step: usize,
        forks: Option<Forks>,
    },
    Second(Rc<Seconds>),
}

/// One entry, as the drafter has worked it out.
pub(super) struct Beginning {
    pub row: Row,
    /// For each byte, whether no token starts with it.
    pub starts_nothing: [bool; 256],
}

/// Modes that share their rows.
pub(super) struct Family {
    pub members: Vec<ModeId>,
    /// Its row for when a first character cannot be followed, and its stop for a token that cannot be decided.
    pub limbo: Row,
    pub unknown: WishId,
    /// The table follows some of its tokens into another mode.
    pub is_left_in_passing: bool,
}

pub(super) struct Draft {
    pub rows: Vec<(FamilyId, Shape)>,
    pub steps: Vec<Step>,
    pub partitions: Partitions,
    pub families: Vec<Family>,
    /// By mode.
    pub family_of: Vec<FamilyId>,
    /// For each family, one for each class of previous token.
    pub beginnings: Vec<Beginning>,
    pub wishes: Wishes,
    /// Each stop at the end of a token, with each family in which it occurs.
    pub stops: FxHashSet<(WishId, FamilyId)>,
}

impl Draft {
    /// The index of the beginning of `entry`.
    pub fn beginning_of(&self, entry: Entry) -> usize {
        let classes = self.beginnings.len() / self.families.len();
        self.family_of[entry.mode.index()].index() * classes + entry.previous.0 as usize
    }

    /// The step of each group.
    pub fn steps_of(&self, partition: PartitionId, first_step: usize) -> &[Step] {
        &self.steps[first_step..][..self.partitions.samples(partition).len()]
    }
}
