//! A terminator, with a search that needs no heap.

use core::ops::Range;

use crate::blocks::needle::Needle;
use crate::fixed::rules::{FixedJob, Rules};
use crate::ids::Tag;
use crate::scan::automaton::Stall;
use crate::scan::debt::Debt;
use crate::scan::exact::Unmatched;
use crate::scan::job::{Found, Start};
use crate::scan::waste::Waste;
use crate::state::effect::Effect;
use crate::state::terminator::Dispute;
use crate::text::Text;

/// The terminator that is set.
#[derive(Clone)]
pub struct FixedTerminator<'t> {
    word: &'t [u8],
    /// Its tag as a token, and the tags of the tokens that it may cut short.
    tag: Tag,
    cuts: &'static [Tag],
    /// The last search has shown that it starts nowhere in `searched`, and whether it starts at the end of that.
    searched: Range<usize>,
    is_found: bool,
}

impl<'t> FixedTerminator<'t> {
    pub fn new(word: &'t [u8], tag: Tag, cuts: &'static [Tag]) -> Self {
        FixedTerminator { word, tag, cuts, searched: 0..0, is_found: false }
    }

    /// As [`FixedJob::token`], where the terminator has a say. There are `effects` for all tags.
    #[inline(never)]
    pub fn token<R: Rules>(
        &mut self,
        job: &FixedJob<'_, R>,
        effects: &[Effect],
        start: Start,
        unmatched: Unmatched,
        mut debt: Option<&mut Debt<R::Memory>>,
    ) -> Result<Found, Stall> {
        let found = job.token(start, unmatched, debt.as_deref_mut())?;
        let dispute = Dispute {
            start: start.at,
            found,
            effect: &effects[usize::from(found.tag)],
            may_be_cut: self.cuts.contains(&found.tag),
            tag: self.tag,
            length: self.word.len(),
        };
        // If the token cannot pay for the search, the debt has to see it again.
        let mut searcher = self.clone();
        let mut waste = Waste::default();
        let token = dispute.settle(
            |starts| Ok(searcher.first_among(job.text.bytes(), starts, &mut waste)),
            |end| FixedJob::<R> { text: job.text.slice(0..end), word: job.word }.exact(None).best_match(start),
        )?;
        let mut exact = job.exact(debt);
        exact.admit(waste, token.end - start.at)?;
        exact.spend(token.end, waste.steps())?;
        dispute.pay(&mut exact, token)?;
        *self = searcher;
        Ok(token)
    }

    /// The first of `starts` at which it stands.
    fn first_among(&mut self, bytes: &[u8], starts: Range<usize>, waste: &mut Waste) -> Option<usize> {
        let needed = if self.is_found { starts.start } else { starts.end };
        if starts.start < self.searched.start || needed > self.searched.end {
            *waste = self.search(bytes, starts.clone());
        }
        if self.is_found && self.searched.end < starts.end { Some(self.searched.end) } else { None }
    }

    /// It tries at least as many starts as the terminator is long, so that the tokens up to there pay for reading it.
    fn search(&mut self, bytes: &[u8], starts: Range<usize>) -> Waste {
        let length = self.word.len();
        let end = starts.end.max(starts.start + length);
        let needle = Needle { characters: self.word.characters(), fold: None };
        let search = needle.find(&bytes[..bytes.len().min(end + length - 1)], starts.start, usize::MAX);
        self.is_found = search.found.is_some();
        self.searched = starts.start..search.found.map_or(end, |found| found.start);
        let passed = if self.searched.is_empty() { length } else { self.searched.len() };
        Waste::of_blocks(search.work.saturating_sub(2 * passed))
    }
}
