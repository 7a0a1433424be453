//! A terminator that the text itself has named, as in `DELIMITER $$`.

use core::ops::Range;

use crate::ids::Tag;
use crate::scan::automaton::{Automaton, Stall};
use crate::scan::exact::Exact;
use crate::scan::job::{Found, Job};
use crate::scan::memory::Memory;
use crate::scan::waste::Waste;
use crate::state::effect::{Effect, Role};
use crate::text::Text;

/// Whether a token's `word` sets a terminator. An empty one does not, nor the `default` that the rules know anyway.
pub fn is_terminator<T: Text + ?Sized>(word: &T, default: Option<&str>) -> bool {
    let is_default = default.is_some_and(|default| word.characters().eq(default.chars()));
    !word.bytes().is_empty() && !is_default
}

/// The terminator that is set, against a token that the rules have found.
pub struct Dispute<'d> {
    pub start: usize,
    pub found: Found,
    /// The effect of the token that was found.
    pub effect: &'d Effect,
    /// Whether the terminator may cut a token of that kind short.
    pub may_be_cut: bool,
    /// The tag of the terminator as a token, and its length.
    pub tag: Tag,
    pub length: usize,
}

impl Dispute<'_> {
    /// The token that stands.
    ///
    /// `first_among` gives the first of some offsets at which the terminator starts. `match_before` gives the match of the rules
    /// as if the text ended at an offset.
    pub fn settle(
        &self,
        first_among: impl FnOnce(Range<usize>) -> Result<Option<usize>, Stall>,
        match_before: impl FnOnce(usize) -> Result<Option<Found>, Stall>,
    ) -> Result<Found, Stall> {
        // Naming the same terminator again must not be taken for using it.
        if self.effect.role == Role::SetsTerminator {
            return Ok(self.found);
        }
        let starts = if self.may_be_cut { self.start..self.found.end } else { self.start..self.start + 1 };
        Ok(match first_among(starts)? {
            None => self.found,
            Some(at) if at == self.start => Found { end: at + self.length, tag: self.tag },
            Some(end) => match_before(end)?.unwrap_or(Found { end, tag: self.found.tag }),
        })
    }

    /// Has `token`, which stands, pay for the text that has been given back.
    pub fn pay(&self, exact: &mut Exact<'_, impl Job, impl Automaton, impl Memory>, token: Found) -> Result<(), Stall> {
        let given_back = self.found.end.saturating_sub(token.end);
        exact.admit(Waste::of_walk(given_back), token.end - self.start)?;
        // The walk over a match has been counted, and the memory may have saved it. The search through unmatched text has not.
        if self.effect.rule.is_none() {
            exact.spend(self.found.end, given_back)?;
        }
        Ok(())
    }
}
