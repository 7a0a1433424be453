//! The alphabet: characters that no pattern tells apart are one class.
//!
//! A state then needs an edge for each class, not for each of a million characters. The sets `[a-z]`,
//! `[aeiou]` and `=` make four classes: the vowels, the other small letters, `=`, and all the rest.
//!
//! Invariant: each set that the alphabet was made from is exactly a union of classes.

use rustc_hash::FxHashMap;

use super::Context;

/// Inclusive ranges of characters, in order.
pub(crate) type Ranges = Vec<(char, char)>;

/// The characters in classes, such that no pattern tells two of one class apart.
pub(crate) struct Alphabet {
    ascii: [u32; 128],
    /// The first character and the class of each interval.
    pub intervals: Vec<(char, u32)>,
    /// A character of each class, a readable one if there is any.
    pub samples: Vec<char>,
    pub contexts: Vec<Context>,
    /// For each of the sets that the alphabet was made from, its classes.
    pub members: Vec<Vec<u32>>,
}

impl Alphabet {
    /// `None` if the sets would cover more than `most_work` intervals in all.
    pub(super) fn new(sets: &[Ranges], most_work: usize) -> Option<Alphabet> {
        let successor = |c: char| (c..=char::MAX).nth(1);
        let edges = sets.iter().flatten().flat_map(|&(first, last)| [Some(first), successor(last)]).flatten();
        let mut starts: Vec<char> = edges.chain(['\0']).collect();
        starts.sort_unstable();
        starts.dedup();
        let index = |c: char| starts.partition_point(|&start| start <= c) - 1;
        let covered: Vec<Vec<_>> =
            sets.iter().map(|set| set.iter().map(|&(first, last)| index(first)..=index(last)).collect()).collect();
        covered.iter().flatten().map(|run| run.end() + 1 - run.start()).try_fold(most_work, usize::checked_sub)?;

        // Each set splits every class that it cuts through.
        let mut classes = vec![0u32; starts.len()];
        let (mut renamed, mut count) = (FxHashMap::default(), 0);
        for set in &covered {
            renamed.clear();
            for interval in set.iter().cloned().flatten() {
                classes[interval] = *renamed.entry(classes[interval]).or_insert_with(|| {
                    count += 1;
                    count
                });
            }
        }
        renamed.clear();
        let mut samples = Vec::new();
        for (class, &start) in classes.iter_mut().zip(&starts) {
            *class = *renamed.entry(*class).or_insert_with(|| {
                samples.push(start);
                samples.len() as u32 - 1
            });
        }

        let ascii: [u32; 128] = std::array::from_fn(|byte| classes[index(char::from(byte as u8))]);
        (' '..='~').rev().chain(('a'..='z').rev()).for_each(|c| samples[ascii[c as usize] as usize] = c);
        let members = covered
            .iter()
            .map(|set| distinct(set.iter().cloned().flatten().map(|interval| classes[interval])))
            .collect();
        let contexts = samples.iter().map(|&c| Context::of(c)).collect();
        Some(Alphabet { ascii, intervals: starts.into_iter().zip(classes).collect(), samples, contexts, members })
    }

    /// The class that stands for the end of the text, which is also the number of the others.
    pub fn end(&self) -> u32 {
        self.samples.len() as u32
    }

    #[inline]
    pub fn class_of(&self, c: char) -> u32 {
        self.ascii.get(c as usize).copied().unwrap_or_else(|| self.intervals[self.interval_of(c)].1)
    }

    /// The classes of the characters whose UTF-8 starts with `lead`, a byte beyond ASCII.
    pub fn classes_after(&self, lead: u8) -> Vec<u32> {
        distinct(self.intervals_of(lead, 0x80, 0xbf).iter().map(|interval| interval.1))
    }

    /// The class of the characters whose UTF-8 starts with these two bytes, if they are all of one.
    pub fn class_after(&self, lead: u8, second: u8) -> Option<u32> {
        if let [(_, class)] = self.intervals_of(lead, second, second) { Some(*class) } else { None }
    }

    /// The intervals that hold characters which start with `lead` and a second byte from `low` to `high`.
    fn intervals_of(&self, lead: u8, low: u8, high: u8) -> &[(char, u32)] {
        let (bits, shift, valid) = match lead {
            0xc2..=0xdf => (lead & 0x1f, 0, 0x80..=0x7ff),
            0xed => (lead & 0xf, 6, 0xd000..=0xd7ff),
            0xe0..=0xef => (lead & 0xf, 6, 0x800..=0xffff),
            0xf0..=0xf4 => (lead & 7, 12, 0x10000..=0x10ffff),
            _ => return &[],
        };
        let code = |second: u8| (u32::from(bits) << 6 | u32::from(second & 0x3f)) << shift;
        let (first, last) = (code(low).max(*valid.start()), (code(high) + (1 << shift) - 1).min(*valid.end()));
        match char::from_u32(first).zip(char::from_u32(last)).filter(|_| first <= last) {
            Some((first, last)) => &self.intervals[self.interval_of(first)..=self.interval_of(last)],
            None => &[],
        }
    }

    fn interval_of(&self, c: char) -> usize {
        self.intervals.partition_point(|interval| interval.0 <= c) - 1
    }
}

fn distinct(classes: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut classes: Vec<u32> = classes.collect();
    classes.sort_unstable();
    classes.dedup();
    classes
}
