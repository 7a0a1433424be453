//! From classes of characters to bytes, which beyond ASCII takes rows of its own.
//!
//! The first byte of a character decides if all characters that start with it take the same step. Otherwise a *second row*
//! may decide on the next byte: all of `×` and `é` start with C3, and in a name 97 is a stop while A9 goes on.
//!
//! Invariant: a token ends only on a character's first byte, so a second row can only go on, or be lost.

use std::cell::OnceCell;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::draft::{Forks, Seconds};
use crate::lexer::automaton::{Alphabet, Row};

/// The bytes that start a character beyond ASCII.
const LEADS: RangeInclusive<u8> = 0xc2..=0xf4;

/// Some of [`LEADS`] in a row, whose characters are of the same classes.
pub(super) struct Leads {
    pub bytes: RangeInclusive<u8>,
    classes: Vec<u32>,
}

impl Leads {
    pub fn first_class(&self) -> u32 {
        self.classes[0]
    }

    /// What holds for all of their characters, if anything does.
    #[inline]
    pub fn common<T: PartialEq>(&self, of_class: impl Fn(u32) -> T) -> Option<T> {
        let mut facts = self.classes.iter().map(|&class| of_class(class));
        facts.next().filter(|first| facts.all(|fact| fact == *first))
    }
}

pub(super) struct Widener<'w> {
    pub alphabet: &'w Alphabet,
    pub leads: Vec<Leads>,
    /// The classes of all of those.
    classes: Vec<u32>,
    /// For each of [`LEADS`], the class after each second byte.
    by_second: Vec<OnceCell<[Option<u32>; 64]>>,
    /// By where each of `classes` goes on. Most rows share these.
    known: FxHashMap<Vec<Option<Row>>, Forks>,
    key: Vec<Option<Row>>,
}

impl<'w> Widener<'w> {
    pub fn new(alphabet: &'w Alphabet) -> Self {
        let mut leads: Vec<Leads> = Vec::new();
        for (lead, classes) in LEADS.map(|lead| (lead, alphabet.classes_after(lead))) {
            match leads.last_mut().filter(|last| last.classes == classes) {
                Some(last) => last.bytes = *last.bytes.start()..=lead,
                None => leads.push(Leads { bytes: lead..=lead, classes }),
            }
        }
        let mut classes: Vec<u32> = leads.iter().flat_map(|leads| &leads.classes).copied().collect();
        classes.sort_unstable();
        classes.dedup();
        let by_second = LEADS.map(|_| OnceCell::new()).collect();
        Widener { alphabet, leads, classes, by_second, known: FxHashMap::default(), key: Vec::new() }
    }

    /// For each byte, whether `holds` is true of all characters that start with it.
    pub fn by_byte(&self, holds: impl Fn(u32) -> bool) -> [bool; 256] {
        let mut bytes = [false; 256];
        bytes.iter_mut().zip(self.alphabet.ascii).for_each(|(byte, class)| *byte = holds(class));
        for leads in self.leads.iter().filter(|leads| leads.common(&holds) == Some(true)) {
            leads.bytes.clone().for_each(|lead| bytes[usize::from(lead)] = true);
        }
        bytes
    }

    /// The forks of a row that goes on to `next` on each class. `row_of` gives a second row, if there is one to spare.
    pub fn forks(
        &mut self,
        next: impl Fn(u32) -> Option<Row>,
        mut row_of: impl FnMut(&dyn Fn() -> Seconds) -> Option<Row>,
    ) -> Option<Forks> {
        self.key.clear();
        self.key.extend(self.classes.iter().map(|&class| next(class)));
        if self.key.iter().all(|row| *row == self.key[0]) {
            return None;
        }
        if let Some(forks) = self.known.get(&self.key) {
            return Some(forks.clone());
        }
        let seconds = |lead: u8| {
            let classes = &self.by_second[usize::from(lead - LEADS.start())];
            classes.get_or_init(|| self.alphabet.class_by_second(lead)).map(|class| next(class?))
        };
        let mixed =
            self.leads.iter().filter(|leads| leads.common(&next).is_none()).flat_map(|leads| leads.bytes.clone());
        let forks: Forks = mixed.filter_map(|lead| Some((lead, row_of(&|| seconds(lead))?))).collect();
        self.known.insert(self.key.clone(), forks.clone());
        Some(forks)
    }
}
