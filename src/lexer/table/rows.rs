//! Gives each row a number when a step first leads to it.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::{Array, SmallVec};

use super::draft::Seconds;
use crate::lexer::automaton::{Context, FamilyId, Previous, Row, StateId};

/// Second rows of one family. One set such as the letters takes about fifty.
const MOST_SECONDS: usize = 128;

/// The states that a token may be in, as the table knows neither its mode nor the character before it: one for each mode of the
/// family after each [`Context`], or the [`fewest`] that say the same.
pub(super) type States = SmallVec<[StateId; 4]>;

/// Shortens what holds for each of `modes` after each context to what holds for each mode, and that to what holds for all, if it can.
#[inline]
pub(super) fn fewest<A: Array<Item: PartialEq>>(mut items: SmallVec<A>, modes: usize) -> SmallVec<A> {
    let is_alike = |items: &[A::Item]| items[1..].iter().all(|item| *item == items[0]);
    if items.len() > modes && items.chunks(Context::ALL.len()).all(is_alike) {
        items = items.into_iter().step_by(Context::ALL.len()).collect();
    }
    if items.len() > 1 && is_alike(&items) {
        items.truncate(1);
    }
    items
}

/// What a row is for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Purpose {
    Start(Previous),
    /// With the class that the token leaves as it is, if it turns out to be trivia.
    Token(States, Previous),
    /// Before the second byte of a character.
    Second(Rc<Seconds>),
    /// Inside a run of unmatched text, which leaves this class.
    Unmatched(Previous),
    /// After a first character that the table cannot follow.
    Limbo,
}

#[derive(Clone, Copy, Default)]
struct Count {
    rows: usize,
    seconds: usize,
}

/// The rows that have been named, each with its family.
pub(super) struct Rows {
    pub purposes: Vec<(FamilyId, Purpose)>,
    ids: FxHashMap<(FamilyId, Purpose), Row>,
    counts: Vec<Count>,
}

impl Rows {
    pub fn new(families: usize, expected: usize) -> Rows {
        let ids = FxHashMap::with_capacity_and_hasher(expected, Default::default());
        Rows { purposes: Vec::with_capacity(expected), ids, counts: vec![Count::default(); families] }
    }

    pub fn named(&mut self, family: FamilyId, purpose: Purpose) -> Row {
        *self.ids.entry((family, purpose)).or_insert_with_key(|key| {
            self.purposes.push(key.clone());
            self.counts[family.index()].rows += 1;
            self.counts[family.index()].seconds += usize::from(matches!(key.1, Purpose::Second(_)));
            Row::new(self.purposes.len() - 1)
        })
    }

    /// The same, unless that would take the family past `most` rows.
    pub fn named_within(&mut self, most: usize, family: FamilyId, purpose: Purpose) -> Option<Row> {
        if self.counts[family.index()].rows < most {
            Some(self.named(family, purpose))
        } else {
            self.ids.get(&(family, purpose)).copied()
        }
    }

    pub fn has_room_for_second(&self, family: FamilyId) -> bool {
        self.counts[family.index()].seconds < MOST_SECONDS
    }
}
