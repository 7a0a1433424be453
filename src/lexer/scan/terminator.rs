//! The engine's search for a terminator that the text itself has named, as in `DELIMITER $$`.

use std::ops::Range;
use std::sync::Arc;

use nomlex_runtime::scan::automaton::Stall;
use nomlex_runtime::scan::job::Found;
use nomlex_runtime::state::terminator::Dispute;

use super::job::Job;
use super::reference;
use super::state::ScanState;
use super::words::NamedTerminator;
use crate::pattern::Fallbacks;

/// The `terminator` against the token that the rules have `found` at `start`.
pub(super) fn dispute<'j>(job: &Job<'j>, terminator: &NamedTerminator, start: usize, found: Found) -> Dispute<'j> {
    let program = job.program;
    let rule = terminator.rule as usize;
    let kind = program.tags[found.tag].kind;
    Dispute {
        start,
        found,
        effect: program.effect(found.tag),
        may_be_cut: program.spec.rules[rule].terminator.as_ref().is_some_and(|settings| settings.ends.contains(&kind)),
        tag: program.rules[rule].terminator.unwrap_or(found.tag),
        length: terminator.text.len(),
    }
}

/// The token that stands in `dispute`, which is with the terminator of `state`.
pub(super) fn settle(
    dispute: &Dispute,
    job: &Job,
    state: &ScanState,
    search: &mut TerminatorSearch,
) -> Result<Found, Stall> {
    let Some(terminator) = state.terminator() else { return Ok(dispute.found) };
    let match_before = |end: usize| {
        let cut = Job { text: &job.text[..end], is_complete: true, outer: None, ..*job };
        Ok(reference::best_match(&cut, state.start(dispute.start), state.word()))
    };
    dispute.settle(|starts| search.first_among(&terminator.text, job, starts), match_before)
}

/// One search for the terminator, which goes on from token to token. So each byte is read once, however long the terminator is.
///
/// Its offsets count from the start of the input, as a stream drops the text behind it.
#[derive(Clone, Default)]
pub(super) struct TerminatorSearch {
    terminator: Option<Arc<str>>,
    fallbacks: Fallbacks,
    /// The start of the last token that was asked about.
    from: usize,
    /// The text has been read up to `read`, and its last `matched` bytes are the start of the terminator.
    read: usize,
    matched: usize,
}

impl TerminatorSearch {
    /// The first of `starts` at which `terminator` stands.
    fn first_among(&mut self, terminator: &Arc<str>, job: &Job, starts: Range<usize>) -> Result<Option<usize>, Stall> {
        if !self.terminator.as_ref().is_some_and(|known| Arc::ptr_eq(known, terminator)) {
            *self = TerminatorSearch { terminator: Some(terminator.clone()), ..TerminatorSearch::default() };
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
                job.needs(usize::MAX)?;
                return Ok(None);
            };
            self.matched = self.fallbacks.advance(wanted, self.matched, byte);
            self.read += 1;
        }
    }
}
