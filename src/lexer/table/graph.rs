//! All rows of a table and their transitions, while those are still by groups of classes and have no codes.

use std::rc::Rc;

use nomlex_compiler::automaton::{PartitionId, Partitions};
use nomlex_runtime::ids::ModeId;
use rustc_hash::FxHashSet;

use super::codes::{RequestId, Requests};
use super::ids::{Entry, FamilyId, Row};

pub(super) struct RowGraph {
    pub rows: Vec<(FamilyId, Transitions)>,
    /// The moves of all rows, one after another.
    pub moves: Vec<Move>,
    pub partitions: Partitions,
    pub families: Vec<Family>,
    /// The family of each mode.
    pub family_of: Vec<FamilyId>,
    /// For each family, there is one for each class of previous token.
    pub start_rows: Vec<StartRow>,
    pub requests: Requests,
    /// Each stop at the end of a token, with each family in which it occurs.
    pub stops: FxHashSet<(RequestId, FamilyId)>,
}

/// What a row does on one character.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Move {
    Go(Row),
    /// The token has ended, and the code to say so has been requested.
    End(RequestId),
    /// The exact scan has to decide.
    Unknown,
}

/// The row that each second byte of a character leads to, from 0x80 on.
pub(super) type BySecondByte = [Option<Row>; 64];

/// Each first byte of a character that does not decide a move, with the row that waits for the second.
pub(super) type SecondRows = Rc<[(u8, Row)]>;

pub(super) enum Transitions {
    /// The row has a move for each group of the partition, from `first_move` on.
    ByGroup { partition: PartitionId, first_move: usize, second_rows: Option<SecondRows> },
    /// The row waits for the second byte of a character.
    BySecondByte(Rc<BySecondByte>),
}

/// The row in which the tokens of one entry start.
pub(super) struct StartRow {
    pub row: Row,
    /// For each byte, whether no token starts with it.
    pub starts_nothing: [bool; 256],
}

/// Modes that share their rows.
pub(super) struct Family {
    /// The first is its head.
    pub members: Vec<ModeId>,
    /// The row after a first character that the table cannot follow. It stops on any byte, and starts a token with that.
    pub recovery: Row,
    /// The stop for a token that the table cannot decide.
    pub unknown: RequestId,
    /// The table follows some of its tokens into another mode with no stop.
    pub switches_without_stop: bool,
}

impl Move {
    pub fn row(self) -> Option<Row> {
        match self {
            Move::Go(row) => Some(row),
            Move::End(_) | Move::Unknown => None,
        }
    }
}

impl RowGraph {
    pub fn family(&self, id: FamilyId) -> &Family {
        &self.families[id.index()]
    }

    /// The index of `entry` among the start rows.
    pub fn start_index(&self, entry: Entry) -> usize {
        let classes = self.start_rows.len() / self.families.len();
        self.family_of[entry.mode.index()].index() * classes + entry.previous.index()
    }

    /// The move of each group.
    pub fn moves_of(&self, partition: PartitionId, first_move: usize) -> &[Move] {
        &self.moves[first_move..][..self.partitions.samples(partition).len()]
    }
}
