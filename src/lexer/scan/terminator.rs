//! A terminator that the text itself has named, as in `DELIMITER $$`.

use std::ops::Range;
use std::sync::Arc;

use super::job::{Found, Job, Stall};
use super::words::Word;
use crate::lexer::compiled::{Program, Role};
use crate::pattern::Fallbacks;

/// What a terminator makes of a match.
pub(super) enum Ruling {
    Token(Found),
    /// The rules must match again, as if the text ended here.
    Cut(usize),
}

/// Whether the rules would not know `word` by themselves.
pub(super) fn is_new(program: &Program, word: &Word) -> bool {
    let terminator = program.rules[word.rule as usize].terminator.as_ref();
    !word.text.is_empty() && terminator.is_some_and(|own| own.settings.default.as_deref() != Some(&word.text))
}

/// One search for the terminator, which goes on from token to token. So each byte is read once, however long the terminator is.
///
/// Its offsets count from the start of the input, as a stream drops the text behind it.
#[derive(Default)]
pub(super) struct Search {
    terminator: Option<Arc<str>>,
    fallbacks: Fallbacks,
    /// The start of the last token that was asked about.
    from: usize,
    /// The text has been read up to `read`, and its last `matched` bytes are the start of the terminator.
    read: usize,
    matched: usize,
}

impl Search {
    /// Rules on what the rules have `found` at `at`.
    pub fn rule_on(&mut self, word: &Word, job: &Job, at: usize, found: Found) -> Result<Ruling, Stall> {
        let Some(terminator) = &job.program.rules[word.rule as usize].terminator else {
            return Ok(Ruling::Token(found));
        };
        // Naming the same terminator again must not be taken for using it.
        if job.program.effects[found.tag as usize].role == Role::SetsTerminator {
            return Ok(Ruling::Token(found));
        }
        let may_be_cut = terminator.settings.ends.contains(&job.program.tags[found.tag].kind);
        let starts = if may_be_cut { at..found.end } else { at..at + 1 };
        Ok(match self.first_among(&word.text, job, starts)? {
            Some(start) if start == at => Ruling::Token(Found { end: at + word.text.len(), tag: terminator.tag }),
            Some(start) => Ruling::Cut(start),
            None => Ruling::Token(found),
        })
    }

    /// The first of `starts` at which `terminator` stands.
    fn first_among(&mut self, terminator: &Arc<str>, job: &Job, starts: Range<usize>) -> Result<Option<usize>, Stall> {
        if !self.terminator.as_ref().is_some_and(|known| Arc::ptr_eq(known, terminator)) {
            *self = Search { terminator: Some(terminator.clone()), ..Search::default() };
        }
        let wanted = terminator.as_bytes();
        let from = job.base + starts.start;
        if !(self.from..self.read).contains(&from) {
            self.read = from;
            self.matched = 0;
        }
        self.from = from;
        while self.read - self.matched < from {
            self.matched = self.fallbacks.shorten(wanted, self.matched);
        }
        loop {
            let start = self.read - self.matched - job.base;
            if start >= starts.end {
                return Ok(None);
            }
            if self.matched == wanted.len() {
                return Ok(Some(start));
            }
            let Some(byte) = job.text.as_bytes().get(self.read - job.base) else {
                return job.needs(usize::MAX).map(|()| None);
            };
            self.matched = self.fallbacks.advance(wanted, self.matched, byte);
            self.read += 1;
        }
    }
}
