//! The alphabet: characters that no pattern tells apart are one class.
//!
//! A state then needs an edge for each class, not for each of a million characters. The sets `[a-z]`,
//! `[aeiou]` and `=` make four classes: the vowels, the other small letters, `=`, and all the rest.
//!
//! Invariant: each set that the alphabet was made from is exactly a union of classes.

use std::ops::Range;

use super::Context;
use super::labels::{renumber, split};

/// Inclusive ranges of characters, in order.
pub type Ranges = Vec<(char, char)>;

/// The characters in classes, such that no pattern tells two of one class apart.
pub struct Alphabet {
    /// The class of each ASCII character.
    pub ascii: [u32; 128],
    /// The first character and the class of each interval.
    pub intervals: Vec<(char, u32)>,
    /// A character of each class, a readable one if there is any.
    pub samples: Vec<char>,
    /// For each of the sets that the alphabet was made from, its classes.
    pub members: Vec<Vec<u32>>,
    contexts: Vec<Context>,
}

impl Alphabet {
    /// `None` if the sets would cover more than `most_work` intervals in all.
    pub(super) fn new(sets: &[Ranges], most_work: usize) -> Option<Alphabet> {
        let starts = interval_starts(sets);
        let interval_of = |c: char| starts.partition_point(|&start| start <= c) - 1;
        let runs_of =
            |set: &Ranges| set.iter().map(|&(first, last)| interval_of(first)..interval_of(last) + 1).collect();
        let covered: Vec<Vec<Range<usize>>> = sets.iter().map(runs_of).collect();
        if covered.iter().flatten().map(Range::len).fold(0, usize::saturating_add) > most_work {
            return None;
        }

        let mut classes: Vec<u32> = vec![0; starts.len()];
        split(&mut classes, covered.iter().map(|runs| smaller_side(runs, starts.len()).into_iter().flatten()));
        let first_intervals = renumber(&mut classes);
        let ascii: [u32; 128] = std::array::from_fn(|byte| classes[interval_of(char::from(byte as u8))]);

        let mut samples: Vec<char> = first_intervals.iter().map(|&interval| starts[interval]).collect();
        // The last one written stays, so a small letter is preferred, and then any printable character.
        for c in (' '..='~').rev().chain(('a'..='z').rev()) {
            samples[ascii[c as usize] as usize] = c;
        }
        // A class is in a set if its first interval is, and classes are numbered in the order of those.
        let classes_before = |interval: usize| first_intervals.partition_point(|&first| first < interval) as u32;
        let starting_in = |run: &Range<usize>| classes_before(run.start)..classes_before(run.end);
        let members = covered.iter().map(|runs| runs.iter().flat_map(starting_in).collect()).collect();
        let contexts = samples.iter().map(|&c| Context::of(c)).collect();
        Some(Alphabet { ascii, intervals: starts.into_iter().zip(classes).collect(), samples, members, contexts })
    }

    /// The class that stands for the end of the text, which is also the number of the others.
    #[inline]
    pub fn end(&self) -> u32 {
        self.samples.len() as u32
    }

    #[inline]
    pub fn class_of(&self, c: char) -> u32 {
        match self.ascii.get(c as usize) {
            Some(&class) => class,
            None => self.intervals[self.interval_of(c)].1,
        }
    }

    /// What assertions can tell about `class`, which may be the end of the text.
    #[inline]
    pub fn context_of(&self, class: u32) -> Context {
        self.contexts.get(class as usize).copied().unwrap_or(Context::Edge)
    }

    /// The classes of all characters beyond ASCII, in order.
    pub fn classes_beyond_ascii(&self) -> Vec<u32> {
        self.classes_between('\u{80}', char::MAX)
    }

    /// The classes of the characters whose UTF-8 starts with `lead`, a byte beyond ASCII, in order.
    pub fn classes_after(&self, lead: u8) -> Vec<u32> {
        match chars_after(lead, 0x80, 0xbf) {
            Some((first, last)) => self.classes_between(first, last),
            None => Vec::new(),
        }
    }

    /// For each second byte after `lead`, the class of the characters that start so, if they are all of one.
    pub fn class_by_second(&self, lead: u8) -> [Option<u32>; 64] {
        let mut classes = [None; 64];
        let Some((lowest, _)) = chars_after(lead, 0x80, 0xbf) else { return classes };
        let mut interval = self.interval_of(lowest);
        let starts_by = |interval: usize, c: char| self.intervals.get(interval).is_some_and(|&(start, _)| start <= c);
        for (second, class) in (0x80..).zip(&mut classes) {
            let Some((first, last)) = chars_after(lead, second, second) else { continue };
            while starts_by(interval + 1, first) {
                interval += 1;
            }
            if !starts_by(interval + 1, last) {
                *class = Some(self.intervals[interval].1);
            }
        }
        classes
    }

    fn classes_between(&self, first: char, last: char) -> Vec<u32> {
        let intervals = &self.intervals[self.interval_of(first)..=self.interval_of(last)];
        let mut classes: Vec<u32> = intervals.iter().map(|&(_, class)| class).collect();
        classes.sort_unstable();
        classes.dedup();
        classes
    }

    fn interval_of(&self, c: char) -> usize {
        self.intervals.partition_point(|&(start, _)| start <= c) - 1
    }
}

/// The characters at which some range of `sets` starts or has just ended, in order.
fn interval_starts(sets: &[Ranges]) -> Vec<char> {
    let mut starts: Vec<char> = vec!['\0'];
    for &(first, last) in sets.iter().flatten() {
        starts.push(first);
        starts.extend((last..=char::MAX).nth(1));
    }
    // The stable sort makes use of each set being in order.
    starts.sort();
    starts.dedup();
    starts
}

/// The `runs`, or the gaps between them if those are less of `0..all`. Both split the same classes.
fn smaller_side(runs: &[Range<usize>], all: usize) -> Vec<Range<usize>> {
    if 2 * runs.iter().map(Range::len).sum::<usize>() <= all {
        return runs.to_vec();
    }
    let mut gaps: Vec<Range<usize>> = Vec::with_capacity(runs.len() + 1);
    let mut start = 0;
    for run in runs {
        gaps.push(start..run.start);
        start = run.end;
    }
    gaps.push(start..all);
    gaps
}

/// The first and the last character that start with `lead` and a second byte from `low` to `high`.
fn chars_after(lead: u8, low: u8, high: u8) -> Option<(char, char)> {
    let (lead_bits, later_bits, valid) = match lead {
        0xc2..=0xdf => (lead & 0x1f, 0, 0x80..=0x7ff),
        0xed => (lead & 0xf, 6, 0xd000..=0xd7ff),
        0xe0..=0xef => (lead & 0xf, 6, 0x800..=0xffff),
        0xf0..=0xf4 => (lead & 7, 12, 0x10000..=0x10ffff),
        _ => return None,
    };
    let lowest_after = |second: u8| (u32::from(lead_bits) << 6 | u32::from(second & 0x3f)) << later_bits;
    let first = lowest_after(low).max(*valid.start());
    let last = (lowest_after(high) + (1 << later_bits) - 1).min(*valid.end());
    if first > last {
        return None;
    }
    Some((char::from_u32(first)?, char::from_u32(last)?))
}
