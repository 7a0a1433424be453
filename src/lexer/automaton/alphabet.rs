use rustc_hash::FxHashMap;

use super::Context;

/// Inclusive ranges of characters, in order.
pub(super) type Ranges = Vec<(char, char)>;

/// The characters in classes, such that no pattern tells two of one class apart.
pub(crate) struct Alphabet {
    ascii: [u32; 128],
    /// The first character and the class of each interval.
    intervals: Vec<(char, u32)>,
    /// A character of each class, a readable one if there is any.
    pub samples: Vec<char>,
    pub contexts: Vec<Context>,
    /// For each of the sets that the alphabet was made from, its classes.
    pub members: Vec<Vec<u32>>,
}

impl Alphabet {
    pub(super) fn new(sets: &[Ranges]) -> Alphabet {
        let successor = |c: char| (c..=char::MAX).nth(1);
        let edges = sets.iter().flatten().flat_map(|&(first, last)| [Some(first), successor(last)]).flatten();
        let mut starts: Vec<char> = edges.chain(['\0']).collect();
        starts.sort_unstable();
        starts.dedup();
        let index = |c: char| starts.partition_point(|&start| start <= c) - 1;
        let covered: Vec<Vec<_>> =
            sets.iter().map(|set| set.iter().map(|&(first, last)| index(first)..=index(last)).collect()).collect();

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
        Alphabet { ascii, intervals: starts.into_iter().zip(classes).collect(), samples, contexts, members }
    }

    /// The class that stands for the end of the text, which is also the number of the others.
    pub fn end(&self) -> u32 {
        self.samples.len() as u32
    }

    #[inline]
    pub fn class_of(&self, c: char) -> u32 {
        self.ascii.get(c as usize).copied().unwrap_or_else(|| self.intervals[self.interval_of(c)].1)
    }

    /// The classes of the characters whose UTF-8 starts with `byte`.
    pub(super) fn classes_of_first_byte(&self, byte: u8) -> Vec<u32> {
        let lead = u32::from(byte);
        let (first, last) = match byte {
            0x00..=0x7f => (lead, lead),
            0xc2..=0xdf => ((lead & 0x1f) << 6, (lead & 0x1f) << 6 | 0x3f),
            0xed => (0xd000, 0xd7ff),
            0xe0..=0xef => (((lead & 0xf) << 12).max(0x800), (lead & 0xf) << 12 | 0xfff),
            0xf0..=0xf4 => (((lead & 7) << 18).max(0x10000), ((lead & 7) << 18 | 0x3ffff).min(0x10ffff)),
            _ => return Vec::new(),
        };
        let [first, last] = [first, last].map(|code| self.interval_of(char::from_u32(code).unwrap_or(char::MAX)));
        distinct(self.intervals[first..=last].iter().map(|interval| interval.1))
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
