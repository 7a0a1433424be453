//! The sections of a document in groups, so that an edit and a look-up go over the groups and one group's sections.

use std::ops::Range;

use super::section::{Section, Sum};
use crate::source::{Chunk, Chunked, Extent, floor_boundary};

/// Sections in a group at least, unless it is the only one.
const GROUP: usize = if cfg!(test) { 2 } else { 32 };

#[derive(Clone, Default)]
pub(super) struct Sections {
    groups: Vec<Group>,
    pub sum: Sum,
}

#[derive(Clone)]
struct Group {
    sum: Sum,
    sections: Vec<Section>,
}

impl Sections {
    /// The sections, each with the sum of those before it, from the first by whose end they have passed something.
    /// If none does, that is the last.
    pub fn from(&self, has_passed: impl Fn(Sum) -> bool) -> impl Iterator<Item = (Sum, &Section)> {
        let mut before = Sum::default();
        let group = skip(self.groups.iter().map(|group| group.sum), &mut before, &has_passed);
        let (first, later) =
            self.groups[group..].split_first().map_or((&[][..], &[][..]), |(first, later)| (&first.sections, later));
        let section = skip(first.iter().map(|section| section.sum), &mut before, &has_passed);
        let sections = first[section..].iter().chain(later.iter().flat_map(|group| &group.sections));
        sections.map(move |section| {
            let through = before + section.sum;
            (std::mem::replace(&mut before, through), section)
        })
    }

    /// The start of the character that holds `offset`, or the end of the text.
    pub fn floor_boundary(&self, offset: usize) -> usize {
        let Chunk { before, onward, length } = self.seek(|extent| extent.bytes > offset);
        before.bytes + floor_boundary(&onward[..length], offset - before.bytes)
    }

    pub fn push_text(&self, range: Range<usize>, out: &mut String) {
        let start = range.start;
        for (before, section) in
            self.from(|sum| sum.extent.bytes > start).take_while(|(before, _)| before.extent.bytes < range.end)
        {
            let offset = before.extent.bytes;
            let text = section.text();
            out.push_str(&text[start.saturating_sub(offset)..text.len().min(range.end - offset)]);
        }
    }

    /// Puts `new` in the place of the sections with the indices `old`.
    pub fn replace(&mut self, old: Range<usize>, new: Vec<Section>) {
        let mut before = Sum::default();
        let first = skip(self.groups.iter().map(|group| group.sum), &mut before, |sum| sum.sections > old.start);
        let mut sections = Vec::new();
        let mut last = first;
        // The groups that hold the old ones, and more until enough will be left.
        while last < self.groups.len()
            && (last == first
                || before.sections + sections.len() < old.end
                || sections.len() + new.len() < GROUP + old.len())
        {
            let taken = std::mem::take(&mut self.groups[last].sections);
            if sections.is_empty() {
                sections = taken
            } else {
                sections.extend(taken)
            }
            last += 1;
        }
        sections.splice(old.start - before.sections..old.end - before.sections, new);
        let mut groups = Vec::new();
        while sections.len() >= 3 * GROUP {
            groups.push(Group::of(sections.split_off(sections.len() - 2 * GROUP)));
        }
        if !groups.is_empty() {
            sections.shrink_to_fit();
        }
        groups.push(Group::of(sections));
        self.groups.splice(first..last, groups.into_iter().rev());
        self.sum = self.groups.iter().fold(Sum::default(), |sum, group| sum + group.sum);
    }
}

impl Group {
    fn of(sections: Vec<Section>) -> Group {
        Group { sum: sections.iter().fold(Sum::default(), |sum, section| sum + section.sum), sections }
    }
}

/// Adds `sums` to `before` while that has not passed, but never the last, and returns how many.
fn skip(sums: impl ExactSizeIterator<Item = Sum>, before: &mut Sum, has_passed: impl Fn(Sum) -> bool) -> usize {
    let last = sums.len().saturating_sub(1);
    let mut skipped = 0;
    for sum in sums.take(last) {
        let through = *before + sum;
        if has_passed(through) {
            break;
        }
        *before = through;
        skipped += 1;
    }
    skipped
}

impl Chunked for Sections {
    fn seek(&self, has_passed: impl Fn(Extent) -> bool) -> Chunk<'_> {
        match self.from(|sum| has_passed(sum.extent)).next() {
            Some((before, section)) => {
                Chunk { before: before.extent, onward: &section.onward, length: section.sum.extent.bytes }
            }
            None => Chunk { before: Extent::default(), onward: "", length: 0 },
        }
    }
}
