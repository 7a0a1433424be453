//! From steps by class of character to steps by byte, which beyond ASCII takes rows of its own.
//!
//! The first byte of a character decides if all characters that start with it take the same step. Otherwise a *second row*
//! may decide on the next byte: all of `×` and `é` start with C3, and in a name 97 is a stop while A9 goes on.
//!
//! Invariant: a token ends only on a character's first byte, so a second row can only go on, or be lost.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::cells::Entry;
use crate::lexer::automaton::{Alphabet, Code, Row};

/// The bytes that start a character beyond ASCII.
pub(super) const LEADS: RangeInclusive<u8> = 0xc2..=0xf4;

/// Where each second byte leads.
pub(super) type Seconds = [Option<Row>; 64];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Step {
    Go(Row),
    /// The token has ended, and the next likely begins at this entry.
    End(Code, Entry),
    Unknown,
}

pub(super) struct Widener<'w> {
    alphabet: &'w Alphabet,
    /// The classes after each of [`LEADS`], and all of those.
    lead_classes: Vec<Vec<u32>>,
    wide_classes: Vec<u32>,
    /// The step on each of [`LEADS`], by the steps of `wide_classes`. Most rows share these.
    known: FxHashMap<Vec<Step>, Vec<Step>>,
}

impl<'w> Widener<'w> {
    pub fn new(alphabet: &'w Alphabet) -> Self {
        let lead_classes: Vec<Vec<u32>> = LEADS.map(|lead| alphabet.classes_after(lead)).collect();
        let mut wide_classes = lead_classes.concat();
        wide_classes.sort_unstable();
        wide_classes.dedup();
        Widener { alphabet, lead_classes, wide_classes, known: FxHashMap::default() }
    }

    /// The fact that holds for all characters that start with `byte`, if one does.
    pub fn common<T: Copy + PartialEq>(&self, by_class: &[T], byte: u8) -> Option<T> {
        if byte.is_ascii() {
            return Some(by_class[self.alphabet.class_of(byte.into()) as usize]);
        }
        let classes = self.lead_classes.get(usize::from(byte.checked_sub(*LEADS.start())?))?;
        let mut facts = classes.iter().map(|&class| by_class[class as usize]);
        facts.next().filter(|first| facts.all(|fact| fact == *first))
    }

    /// The step on each byte. `row_of` gives a second row, if there is one to spare.
    pub fn by_byte(
        &mut self,
        by_class: &[Step],
        mut row_of: impl FnMut(&dyn Fn() -> Seconds) -> Option<Row>,
    ) -> [Step; 256] {
        let mut steps = [Step::Unknown; 256];
        (0..0x80u8).for_each(|byte| steps[byte as usize] = by_class[self.alphabet.class_of(byte.into()) as usize]);
        let key: Vec<Step> = self.wide_classes.iter().map(|&class| by_class[class as usize]).collect();
        if !self.known.contains_key(&key) {
            let second = |lead: u8, index: usize| match by_class
                [self.alphabet.class_after(lead, 0x80 + index as u8)? as usize]
            {
                Step::Go(row) => Some(row),
                _ => None,
            };
            let goes_on = key.iter().any(|step| matches!(step, Step::Go(_)));
            let step = |lead: u8| {
                let mut by_second = || goes_on.then(|| row_of(&|| std::array::from_fn(|index| second(lead, index))))?;
                self.common(by_class, lead).or_else(|| by_second().map(Step::Go)).unwrap_or(Step::Unknown)
            };
            let leads = LEADS.map(step).collect();
            self.known.insert(key.clone(), leads);
        }
        steps[usize::from(*LEADS.start())..=usize::from(*LEADS.end())].copy_from_slice(&self.known[&key]);
        steps
    }
}
