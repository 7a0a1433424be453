//! The alphabet: characters that no pattern tells apart are one class.
//!
//! A state then needs an edge for each class, not for each of a million characters. The sets `[a-z]`,
//! `[aeiou]` and `=` make four classes: the vowels, the other small letters, `=`, and all the rest.
//!
//! Invariant: each set that the alphabet was made from is exactly a union of classes.

use std::ops::Range;

use super::Context;

/// Inclusive ranges of characters, in order.
pub(crate) type Ranges = Vec<(char, char)>;

/// The characters in classes, such that no pattern tells two of one class apart.
pub(crate) struct Alphabet {
    /// The class of each byte that is a character.
    pub ascii: [u32; 128],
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
        // The stable sort makes use of each set being in order.
        starts.sort();
        starts.dedup();
        let index = |c: char| starts.partition_point(|&start| start <= c) - 1;
        let runs_of = |set: &Ranges| set.iter().map(|&(first, last)| index(first)..index(last) + 1).collect();
        let covered: Vec<Vec<Range<usize>>> = sets.iter().map(runs_of).collect();
        covered.iter().flatten().map(Range::len).try_fold(most_work, usize::checked_sub)?;

        let mut classes = vec![0u32; starts.len()];
        split(&mut classes, covered.iter().map(|runs| smaller_side(runs, starts.len()).into_iter().flatten()));
        let firsts = renumber(&mut classes);
        let mut samples: Vec<char> = firsts.iter().map(|&interval| starts[interval]).collect();

        let ascii: [u32; 128] = std::array::from_fn(|byte| classes[index(char::from(byte as u8))]);
        (' '..='~').rev().chain(('a'..='z').rev()).for_each(|c| samples[ascii[c as usize] as usize] = c);
        let classes_before = |interval: usize| firsts.partition_point(|&first| first < interval) as u32;
        let starting_in = |run: &Range<usize>| classes_before(run.start)..classes_before(run.end);
        let members = covered.iter().map(|runs| runs.iter().flat_map(starting_in).collect()).collect();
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

    /// What assertions can tell about `class`, which may be the end of the text.
    pub fn context_of(&self, class: u32) -> Context {
        self.contexts.get(class as usize).copied().unwrap_or(Context::Edge)
    }

    /// The classes of the characters whose UTF-8 starts with `lead`, a byte beyond ASCII, in order.
    pub fn classes_after(&self, lead: u8) -> Vec<u32> {
        let span = chars_after(lead, 0x80, 0xbf)
            .map_or(0..0, |(first, last)| self.interval_of(first)..self.interval_of(last) + 1);
        let mut classes: Vec<u32> = self.intervals[span].iter().map(|interval| interval.1).collect();
        classes.sort_unstable();
        classes.dedup();
        classes
    }

    /// For each second byte after `lead`, the class of the characters that start so, if they are all of one.
    pub fn class_by_second(&self, lead: u8) -> [Option<u32>; 64] {
        let mut rest = &self.intervals[chars_after(lead, 0x80, 0xbf).map_or(0, |(first, _)| self.interval_of(first))..];
        std::array::from_fn(|index| {
            let (first, last) = chars_after(lead, 0x80 + index as u8, 0x80 + index as u8)?;
            rest = &rest[rest.iter().skip(1).take_while(|interval| interval.0 <= first).count()..];
            rest.get(1).is_none_or(|next| next.0 > last).then_some(rest[0].1)
        })
    }

    fn interval_of(&self, c: char) -> usize {
        self.intervals.partition_point(|interval| interval.0 <= c) - 1
    }
}

/// Has each of `sets` of indices split the `labels` that it cuts through.
pub(super) fn split(labels: &mut [u32], sets: impl Iterator<Item = impl Iterator<Item = usize>>) {
    // For each label, the latest that was split off it.
    let mut children: Vec<u32> = vec![0; above(labels)];
    for set in sets {
        let first_new = children.len() as u32;
        set.for_each(|index| {
            let label = labels[index] as usize;
            if children[label] < first_new {
                children[label] = children.len() as u32;
                children.push(0);
            }
            labels[index] = children[label];
        });
    }
}

/// Numbers the `labels` in the order in which they first appear, and returns where each does.
pub(super) fn renumber(labels: &mut [u32]) -> Vec<usize> {
    let (mut numbers, mut firsts): (Vec<Option<u32>>, Vec<usize>) = (vec![None; above(labels)], Vec::new());
    for (index, label) in labels.iter_mut().enumerate() {
        *label = *numbers[*label as usize].get_or_insert_with(|| {
            firsts.push(index);
            firsts.len() as u32 - 1
        });
    }
    firsts
}

fn above(labels: &[u32]) -> usize {
    labels.iter().max().map_or(0, |&most| most as usize) + 1
}

/// The `runs`, or the gaps between them if those are less of `0..all`. Both split the same classes.
fn smaller_side(runs: &[Range<usize>], all: usize) -> Vec<Range<usize>> {
    if 2 * runs.iter().map(Range::len).sum::<usize>() <= all {
        return runs.to_vec();
    }
    let (starts, ends) = (runs.iter().map(|run| run.start), runs.iter().map(|run| run.end));
    [0].into_iter().chain(ends).zip(starts.chain([all])).map(|(start, end)| start..end).collect()
}

/// The first and the last character that start with `lead` and a second byte from `low` to `high`.
fn chars_after(lead: u8, low: u8, high: u8) -> Option<(char, char)> {
    let (bits, shift, valid) = match lead {
        0xc2..=0xdf => (lead & 0x1f, 0, 0x80..=0x7ff),
        0xed => (lead & 0xf, 6, 0xd000..=0xd7ff),
        0xe0..=0xef => (lead & 0xf, 6, 0x800..=0xffff),
        0xf0..=0xf4 => (lead & 7, 12, 0x10000..=0x10ffff),
        _ => return None,
    };
    let code = |second: u8| (u32::from(bits) << 6 | u32::from(second & 0x3f)) << shift;
    let (first, last) = (code(low).max(*valid.start()), (code(high) + (1 << shift) - 1).min(*valid.end()));
    char::from_u32(first).zip(char::from_u32(last)).filter(|_| first <= last)
}
