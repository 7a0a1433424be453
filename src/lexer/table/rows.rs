//! Gives each row a number when a move first leads to it.

use std::rc::Rc;

use nomlex_compiler::automaton::Context;
use nomlex_runtime::ids::{Previous, StateId};
use rustc_hash::FxHashMap;
use smallvec::{Array, SmallVec};

use super::graph::BySecondByte;
use super::ids::{FamilyId, Row};

/// The rows of one family that wait for a second byte. One set such as the letters takes about fifty.
const MOST_SECOND_ROWS: usize = 128;

/// The states of the DFA that a token may be in, as the table knows neither its mode nor the character before it.
///
/// There is one for each mode of the family after each [`Context`], unless they have been [`collapse`]d.
pub(super) type StateList = SmallVec<[StateId; 4]>;

/// Shortens a list with an item for each of so many `modes` after each context.
///
/// If the context makes no difference, one for each mode is left. If the mode makes none either, just one is.
#[inline]
pub(super) fn collapse<A: Array<Item: PartialEq>>(items: &mut SmallVec<A>, modes: usize) {
    let are_alike = |items: &[A::Item]| items[1..].iter().all(|item| *item == items[0]);
    if items.len() > modes && items.chunks(Context::ALL.len()).all(are_alike) {
        *items = items.drain(..).step_by(Context::ALL.len()).collect();
    }
    if items.len() > 1 && are_alike(items) {
        items.truncate(1);
    }
}

/// All that tells a row from the others of its family.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum RowKey {
    /// Tokens start in it after this class.
    Start(Previous),
    /// It is inside a token, which leaves this class as it is if it turns out to be trivia.
    Token(StateList, Previous),
    /// It waits for the second byte of a character.
    Second(Rc<BySecondByte>),
    /// It is inside unmatched text, which leaves this class.
    Unmatched(Previous),
    /// It comes after a first character that the table cannot follow.
    Recovery,
}

/// How many rows a family has, and how many of those wait for a second byte.
#[derive(Clone, Copy, Default)]
struct Count {
    rows: usize,
    second_rows: usize,
}

/// The rows that have a number so far.
pub(super) struct Rows {
    pub keys: Vec<(FamilyId, RowKey)>,
    ids: FxHashMap<(FamilyId, RowKey), Row>,
    counts: Vec<Count>,
}

impl Rows {
    pub fn new(families: usize, expected: usize) -> Rows {
        let ids = FxHashMap::with_capacity_and_hasher(expected, Default::default());
        Rows { keys: Vec::with_capacity(expected), ids, counts: vec![Count::default(); families] }
    }

    /// The row of `key`, which is added if it is new.
    pub fn intern(&mut self, family: FamilyId, key: RowKey) -> Row {
        *self.ids.entry((family, key)).or_insert_with_key(|(_, key)| {
            let count = &mut self.counts[family.index()];
            count.rows += 1;
            if let RowKey::Second(_) = key {
                count.second_rows += 1;
            }
            self.keys.push((family, key.clone()));
            Row::new(self.keys.len() - 1)
        })
    }

    /// As [`intern`](Self::intern), unless a new row would take the family past `most` rows.
    pub fn intern_within(&mut self, most: usize, family: FamilyId, key: RowKey) -> Option<Row> {
        if self.counts[family.index()].rows < most {
            Some(self.intern(family, key))
        } else {
            self.ids.get(&(family, key)).copied()
        }
    }

    pub fn has_room_for_second_row(&self, family: FamilyId) -> bool {
        self.counts[family.index()].second_rows < MOST_SECOND_ROWS
    }
}
