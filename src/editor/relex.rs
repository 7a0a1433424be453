//! Makes the sections that an edit calls for.
//!
//! It starts at the first section whose reach holds the edit, and stops past the edit, where an old section
//! starts from the same checkpoint:
//!
//! ```text
//! old    | a = 1 | b = 2 | c = 3 | d |        the first has looked a little into the second
//! edit             ^ x
//! new    | a = 1 | xb = 2 |                   the checkpoint is the third's, so the rest stays
//! ```
//!
//! Invariant: the sections are those that a run over the whole text could have made.

use std::ops::Range;

use super::section::{Section, Sum};
use super::sections::Sections;
use crate::lexer::{Checkpoint, Lexer, SectionRun, Shortfall};
use crate::source::{Extent, floor_boundary};
use crate::token::Raw;

/// The bytes of a new section. An old one's end is kept if that makes from a quarter as many to twice as many.
const SECTION: usize = if cfg!(test) { 16 } else { 1024 };

/// How far the window reaches past a section at first.
const MARGIN: usize = SECTION / 16 + 4;

/// Bytes after a section that are kept for a user's parser that is run again, if they are within its reach.
const ONWARD: usize = 4096;

/// The bytes of the character before a token, which rules can see.
const BEHIND: usize = 4;

/// Text that replaces some bytes of the old sections.
pub(super) struct Edit<'e> {
    pub old: &'e Sections,
    pub range: Range<usize>,
    pub text: &'e str,
}

/// The sections that take the place of those after `before` and up to the index `end`.
pub(super) struct Replacement {
    pub before: Sum,
    pub end: usize,
    pub sections: Vec<Section>,
}

/// The new text from `base` on, as far as it has been needed.
struct Window<'e> {
    edit: &'e Edit<'e>,
    base: usize,
    text: String,
}

pub(super) fn relex<K>(lexer: &Lexer<K>, edit: &Edit, keeps_onward: bool) -> Replacement {
    let mut old = edit.old.from(|sum| sum.reach > edit.range.start);
    let (before, mut checkpoint) = old
        .next()
        .map_or_else(|| (Sum::default(), Checkpoint::first(lexer)), |(before, first)| (before, first.start.clone()));
    let base = before.extent.bytes.checked_sub(1).map_or(0, |last| edit.old.floor_boundary(last));
    let mut window = Window { edit, base, text: String::new() };
    let mut start = before.extent.bytes - base;
    // The old sections that the edit cannot have touched, with their starts in the window.
    let untouched = old.filter(|(before, _)| before.extent.bytes >= edit.range.end + BEHIND);
    let mut untouched = untouched
        .map(|(before, section)| (edit.moved(before.extent.bytes) - base, before.sections, &section.start))
        .peekable();

    let mut run = SectionRun::new(lexer, base, start, &checkpoint);
    let mut sections = Vec::new();
    let mut tokens = Vec::with_capacity(SECTION);
    loop {
        // A section is larger than its checkpoint, so that deep nesting does not take quadratic memory.
        let size = SECTION.max(checkpoint.size());
        while untouched.next_if(|&(at, _, old)| at < start + size / 4 || at + old.lead() <= run.scanned_to()).is_some()
        {
        }
        let old_end = untouched.peek().filter(|&&(at, ..)| at <= start + 2 * size).map(|&(at, _, old)| at + old.lead());
        let end = window.scan(&mut run, start, old_end.unwrap_or(start + size), &mut tokens);
        let next = run.checkpoint(end);
        sections.push(window.section(start..end, &mut tokens, std::mem::replace(&mut checkpoint, next), keeps_onward));
        while untouched.next_if(|&(at, ..)| at < end).is_some() {}
        match untouched.peek() {
            _ if run.is_done() => return Replacement { before, end: edit.old.sum.sections, sections },
            Some(&(at, index, old)) if at == end && *old == checkpoint => {
                return Replacement { before, end: index, sections };
            }
            _ => start = end,
        }
    }
}

impl Edit<'_> {
    /// Where an old offset after the edit is now.
    pub fn moved(&self, offset: usize) -> usize {
        offset - self.range.len() + self.text.len()
    }
}

impl Window<'_> {
    fn is_complete(&self) -> bool {
        self.base + self.text.len() == self.edit.moved(self.edit.old.sum.extent.bytes)
    }

    /// Scans to `until`, and on until there is a token past `start` or the run is done. Returns the last token's end.
    fn scan<K>(&mut self, run: &mut SectionRun<K>, start: usize, mut until: usize, tokens: &mut Vec<Raw>) -> usize {
        let mut margin = MARGIN;
        loop {
            self.grow(until.max(run.scanned_to()).saturating_add(margin));
            match run.advance(&self.text, self.is_complete(), until, tokens) {
                Err(Shortfall::AllText) => margin = usize::MAX,
                Err(Shortfall::MoreText) => {
                    margin = 2 * (margin + self.text.len().saturating_sub(until.max(run.scanned_to())))
                }
                Ok(()) => match tokens.last().map_or(start, |last| last.end()) {
                    end if end > start || run.is_done() => return end,
                    _ => until = run.scanned_to() + SECTION,
                },
            }
        }
    }

    /// Makes the window at least `length` long, if there is that much text.
    fn grow(&mut self, length: usize) {
        let Edit { old, range, text } = self.edit;
        let wanted = self.base.saturating_add(length).saturating_add(3).min(self.edit.moved(old.sum.extent.bytes));
        // Each of the three parts of the new text is cut between characters, which the three more bytes make up for.
        let boundary = |offset: usize| old.floor_boundary(offset);
        let at = self.base + self.text.len();
        if at < wanted.min(range.start) {
            old.push_text(at..boundary(wanted.min(range.start)), &mut self.text);
        }
        if let Some(taken) = (self.base + self.text.len()).checked_sub(range.start).filter(|&taken| taken < text.len())
        {
            self.text.push_str(&text[taken..floor_boundary(text, wanted.saturating_sub(range.start)).max(taken)]);
        }
        let at = self.base + self.text.len();
        let after = range.start + text.len();
        if (after..wanted).contains(&at) {
            old.push_text(at - after + range.end..boundary(wanted - after + range.end), &mut self.text);
        }
    }

    /// The section of the window's bytes `range`. It takes the `tokens`.
    fn section(&self, range: Range<usize>, tokens: &mut Vec<Raw>, start: Checkpoint, keeps_onward: bool) -> Section {
        let onward =
            &self.text[range.start..floor_boundary(&self.text, range.end + if keeps_onward { ONWARD } else { BEHIND })];
        let reach = if self.is_complete() { usize::MAX } else { self.text.len() - range.start };
        let sum = Sum { extent: Extent::of(onward, range.len()), tokens: tokens.len(), sections: 1, reach };
        let tokens = tokens.drain(..).map(|raw| Raw::new(raw.end() - range.start, raw.tag())).collect();
        Section { sum, onward: onward.into(), tokens, start }
    }
}
