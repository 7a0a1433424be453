//! All that the exact scan has to be told about the rules and the text.

use core::ops::Range;

use crate::blocks::scan::Scan;
use crate::ids::{ModeId, Previous, Root, RuleId, Tag};
use crate::scan::automaton::Stall;
use crate::text::Text;

/// The steps that a debt may take before any byte has paid for them, as a number of bytes.
pub const RESERVE: u64 = 1 << 19;

/// A lexer's rules with the text at hand. The defaults are those for a whole input.
pub trait Job {
    type Text: Text + ?Sized;

    fn text(&self) -> &Self::Text;

    /// Whether the input ends with the text at hand.
    #[inline(always)]
    fn is_complete(&self) -> bool {
        true
    }

    /// The limit `backtracking`: the steps that each byte pays for.
    fn steps_per_byte(&self) -> u64;

    /// The bytes that a debt is taken to have passed when it starts.
    #[inline(always)]
    fn reserve(&self) -> u64 {
        RESERVE
    }

    /// The root of the rules that may match at `start`.
    fn root(&self, start: Start) -> Root;

    /// Whether the first rule that matches wins in `mode`, and not the longest.
    fn first_wins(&self, mode: ModeId) -> bool;

    /// The place of `rule` in the order in which the rules of `mode` win a tie.
    fn rank(&self, mode: ModeId, rule: RuleId) -> u32;

    fn rule(&self, rule: RuleId) -> Contestant<'_>;

    /// Whether the conditions of `rule` on what stands before `start` hold.
    fn may_start(&self, rule: RuleId, start: Start) -> bool;

    /// The tag of a well-formed match of `rule`, by its keywords and refinements.
    fn classify(&self, rule: RuleId, token: Range<usize>) -> Tag;

    /// Runs a block at `at`, where its prefix has matched. Once it has read more than `allowance` bytes, it may give up.
    fn hand_over(&self, block: BlockId, at: usize, allowance: usize) -> Scan<Tag>;

    /// The end that counts against other rules, for a match of `rule`.
    #[inline(always)]
    fn claim(&self, _rule: RuleId, token: Range<usize>) -> usize {
        token.end
    }

    /// The rules to hand over at `start`, if it is known without a walk that nothing else matches there.
    #[inline(always)]
    fn sure_hand_overs(&self, _start: Start) -> impl Iterator<Item = RuleId> {
        core::iter::empty()
    }

    /// Whether it is known without a walk that no rule matches at `start`.
    #[inline(always)]
    fn starts_nothing(&self, _start: Start) -> bool {
        false
    }

    /// Fails unless the text at hand reaches `horizon`, or is all there is.
    #[inline(always)]
    fn needs(&self, horizon: usize) -> Result<(), Stall> {
        if self.is_complete() || horizon <= self.text().bytes().len() { Ok(()) } else { Err(Stall::Waiting(None)) }
    }

    /// The steps that so many `bytes` pay for.
    #[inline(always)]
    fn steps_for(&self, bytes: u64) -> u64 {
        bytes.saturating_mul(self.steps_per_byte())
    }
}

/// Where to match.
#[derive(Clone, Copy)]
pub struct Start {
    pub at: usize,
    pub mode: ModeId,
    pub previous: Previous,
    /// The match will be the token, and is not to be turned down or cut.
    pub takes_match: bool,
}

/// A token, from a known start.
#[derive(Clone, Copy)]
pub struct Found {
    pub end: usize,
    pub tag: Tag,
}

/// How a rule takes part in the contest.
#[derive(Clone, Copy)]
pub struct Contestant<'a> {
    /// It wins wherever it matches.
    pub is_preferred: bool,
    /// A match from any place inside a match ends where that one does, as with `until`.
    pub ends_alike_from_inside: bool,
    pub look_aheads: &'a [LookAhead],
}

#[derive(Clone, Copy, Debug)]
pub struct LookAhead {
    pub root: Root,
    /// Whether it has to match, or must not.
    pub wanted: bool,
}

/// A pattern that the automaton hands over.
#[derive(Clone, Copy)]
pub enum BlockId {
    Rule(RuleId),
    /// The look-ahead of a rule that has this index.
    LookAhead(RuleId, usize),
}
