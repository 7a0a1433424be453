//! From classes of characters to bytes, which beyond ASCII takes rows of its own.
//!
//! The lead byte of a character decides if all characters that start with it make the same move. Otherwise a *second row*
//! may decide on the next byte: both `×` and `é` start with C3, and in a name 97 is a stop while A9 goes on.
//!
//! Invariant: a token ends only on a character's lead byte, so a second row can only go on, or be lost.

use std::cell::OnceCell;
use std::ops::RangeInclusive;

use nomlex_compiler::automaton::Alphabet;
use rustc_hash::FxHashMap;

use super::graph::{BySecondByte, SecondRows};
use super::ids::Row;

/// The bytes that start a character beyond ASCII.
const LEADS: RangeInclusive<u8> = 0xc2..=0xf4;

/// Some of [`LEADS`] that follow each other, and whose characters are of the same classes.
pub(super) struct LeadRun {
    pub bytes: RangeInclusive<u8>,
    classes: Vec<u32>,
}

impl LeadRun {
    pub fn first_class(&self) -> u32 {
        self.classes[0]
    }

    /// Whether `of_class` gives the same for all of its characters.
    #[inline]
    pub fn agrees_on<T: PartialEq>(&self, of_class: impl Fn(u32) -> T) -> bool {
        let first = of_class(self.classes[0]);
        self.classes[1..].iter().all(|&class| of_class(class) == first)
    }
}

pub(super) struct Utf8Classes<'a> {
    pub alphabet: &'a Alphabet,
    pub lead_runs: Vec<LeadRun>,
    /// The classes of all characters beyond ASCII.
    wide_classes: Vec<u32>,
    /// For each of [`LEADS`], the class after each second byte.
    by_second_byte: Vec<OnceCell<[Option<u32>; 64]>>,
    /// The second rows by where each of `wide_classes` goes on. Most rows share theirs.
    known: FxHashMap<Vec<Option<Row>>, SecondRows>,
    /// Scratch memory for a key of `known`.
    key: Vec<Option<Row>>,
}

impl<'a> Utf8Classes<'a> {
    pub fn new(alphabet: &'a Alphabet) -> Self {
        let mut lead_runs: Vec<LeadRun> = Vec::new();
        for lead in LEADS {
            let classes = alphabet.classes_after(lead);
            match lead_runs.last_mut() {
                Some(last) if last.classes == classes => last.bytes = *last.bytes.start()..=lead,
                _ => lead_runs.push(LeadRun { bytes: lead..=lead, classes }),
            }
        }
        let mut wide_classes: Vec<u32> = lead_runs.iter().flat_map(|run| &run.classes).copied().collect();
        wide_classes.sort_unstable();
        wide_classes.dedup();
        let by_second_byte = LEADS.map(|_| OnceCell::new()).collect();
        Utf8Classes { alphabet, lead_runs, wide_classes, by_second_byte, known: FxHashMap::default(), key: Vec::new() }
    }

    /// For each byte, whether `holds` is true of all characters that start with it.
    pub fn by_byte(&self, holds: impl Fn(u32) -> bool) -> [bool; 256] {
        let mut bytes = [false; 256];
        for (byte, &class) in self.alphabet.ascii.iter().enumerate() {
            bytes[byte] = holds(class);
        }
        for run in &self.lead_runs {
            if run.classes.iter().all(|&class| holds(class)) {
                bytes[usize::from(*run.bytes.start())..=usize::from(*run.bytes.end())].fill(true);
            }
        }
        bytes
    }

    /// The second rows of a row that goes on to `next` on each class, unless it needs none.
    ///
    /// `add_row` gives the row for the transitions that its argument works out, if there is a row to spare.
    pub fn second_rows(
        &mut self,
        next: impl Fn(u32) -> Option<Row>,
        mut add_row: impl FnMut(&dyn Fn() -> BySecondByte) -> Option<Row>,
    ) -> Option<SecondRows> {
        self.key.clear();
        self.key.extend(self.wide_classes.iter().map(|&class| next(class)));
        if self.key.iter().all(|row| *row == self.key[0]) {
            return None;
        }
        if let Some(known) = self.known.get(&self.key) {
            return Some(known.clone());
        }
        let mut rows: Vec<(u8, Row)> = Vec::new();
        for run in self.lead_runs.iter().filter(|run| !run.agrees_on(&next)) {
            for lead in run.bytes.clone() {
                if let Some(row) = add_row(&|| self.classes_after(lead).map(|class| next(class?))) {
                    rows.push((lead, row));
                }
            }
        }
        let rows = SecondRows::from(rows);
        self.known.insert(self.key.clone(), rows.clone());
        Some(rows)
    }

    fn classes_after(&self, lead: u8) -> &[Option<u32>; 64] {
        self.by_second_byte[usize::from(lead - LEADS.start())].get_or_init(|| self.alphabet.class_by_second(lead))
    }
}
