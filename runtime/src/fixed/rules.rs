//! The exact scan over `static` tables.

use core::marker::PhantomData;
use core::ops::Range;

use crate::blocks::scan::{Scan, Window};
use crate::fixed::starts::Starts;
use crate::hint::cold_path;
use crate::ids::{ModeId, Root, RuleId, StateId, Tag};
use crate::scan::automaton::{Accepting, Automaton, Stall, Transition};
use crate::scan::debt::Debt;
use crate::scan::exact::{Exact, Unmatched};
use crate::scan::job::{BlockId, Contestant, Found, Job, Start};
use crate::scan::memory::Memory;
use crate::text::{Text, is_line_start};

pub trait Rules: Starts {
    type Text: Text + ?Sized;
    type Memory: Memory;
    /// The limit `backtracking`, and the tag of the rest of a text that has passed it.
    const STEPS_PER_BYTE: u64;
    const OVERWORKED: Tag;
    /// By the index that [`Table::accepts`](crate::fixed::table::Table::accepts) gives.
    const ACCEPTING: &'static [Accepting<'static>];
    const RULES: &'static [FixedRule];
    const MODES: &'static [FixedMode];

    /// As [`Job::classify`].
    fn classify(rule: RuleId, token: &Self::Text) -> Tag;

    /// As [`Job::hand_over`], for the block of a rule.
    fn hand_over(rule: RuleId, window: Window<'_, Self::Text>, at: usize) -> Scan<Tag>;
}

#[derive(Clone, Copy)]
pub struct FixedRule {
    pub contestant: Contestant<'static>,
    pub at_line_start: bool,
}

pub struct FixedMode {
    pub first_wins: bool,
    /// The root after each class of token.
    pub roots: &'static [u16],
    /// The place of each rule in the order in which they win a tie. It is empty if that is the order of their numbers.
    pub ranks: &'static [u16],
}

/// The rules at work on a whole text.
pub struct FixedJob<'t, R: Rules> {
    pub text: &'t R::Text,
    /// The word that has been captured.
    pub word: Option<&'t R::Text>,
}

impl<'t, R: Rules> FixedJob<'t, R> {
    /// The token at `at` that `scan` finds, as an ordinary one if it can be. It starts and ends the `debt`.
    #[inline(always)]
    pub fn paying(
        &self,
        at: usize,
        debt: &mut Option<Debt<R::Memory>>,
        mut scan: impl FnMut(Option<&mut Debt<R::Memory>>) -> Result<Found, Stall>,
    ) -> Found {
        let ordinary = if debt.is_none() { scan(None) } else { Err(Stall::Overworked) };
        if let Ok(found) = ordinary {
            return found;
        }
        cold_path();
        // The scan gets a copy. While no call has an address inside the lexer, the compiler keeps the rest of it in registers.
        let mut own = debt.take().unwrap_or_else(|| Debt::new(at));
        let Ok(found) = scan(Some(&mut own)) else { return Found { end: self.text.bytes().len(), tag: R::OVERWORKED } };
        own.end_token();
        if !own.is_settled(self, found.end) {
            *debt = Some(own);
        }
        found
    }

    /// As [`Exact::token`].
    #[inline(never)]
    pub fn token(
        &self,
        start: Start,
        unmatched: Unmatched,
        debt: Option<&mut Debt<R::Memory>>,
    ) -> Result<Found, Stall> {
        self.exact(debt).token(start, || unmatched)
    }

    #[inline(always)]
    pub fn exact<'e>(
        &'e self,
        debt: Option<&'e mut Debt<R::Memory>>,
    ) -> Exact<'e, Self, FixedAutomaton<'e, R>, R::Memory> {
        Exact::new(self, FixedAutomaton { bytes: self.text.bytes(), rules: PhantomData }, debt)
    }
}

impl<R: Rules> Job for FixedJob<'_, R> {
    type Text = R::Text;

    #[inline(always)]
    fn text(&self) -> &R::Text {
        self.text
    }

    #[inline(always)]
    fn steps_per_byte(&self) -> u64 {
        R::STEPS_PER_BYTE
    }

    #[inline(always)]
    fn root(&self, start: Start) -> Root {
        Root(R::MODES[start.mode.index()].roots[start.previous.index()].into())
    }

    #[inline(always)]
    fn first_wins(&self, mode: ModeId) -> bool {
        R::MODES[mode.index()].first_wins
    }

    #[inline(always)]
    fn rank(&self, mode: ModeId, rule: RuleId) -> u32 {
        R::MODES[mode.index()].ranks.get(rule as usize).map_or(rule, |&rank| rank.into())
    }

    #[inline(always)]
    fn rule(&self, rule: RuleId) -> Contestant<'_> {
        R::RULES[rule as usize].contestant
    }

    #[inline(always)]
    fn may_start(&self, rule: RuleId, start: Start) -> bool {
        !R::RULES[rule as usize].at_line_start || is_line_start(self.text.bytes(), start.at)
    }

    #[inline(always)]
    fn classify(&self, rule: RuleId, token: Range<usize>) -> Tag {
        R::classify(rule, self.text.slice(token))
    }

    #[inline(always)]
    fn hand_over(&self, block: BlockId, at: usize, allowance: usize) -> Scan<Tag> {
        // The look-aheads of such a lexer are regular.
        let BlockId::Rule(rule) = block else { return Scan::NOTHING };
        R::hand_over(rule, Window { word: self.word, allowance, ..Window::whole(self.text) }, at)
    }
}

pub struct FixedAutomaton<'t, R> {
    bytes: &'t [u8],
    rules: PhantomData<R>,
}

impl<R: Rules> Automaton for FixedAutomaton<'_, R> {
    #[inline(always)]
    fn start(&mut self, root: Root, at: usize) -> StateId {
        StateId(R::start_state(self.bytes, root.index(), at).into())
    }

    #[inline(always)]
    fn transition(&mut self, state: StateId, at: usize) -> Result<Transition<'_>, Stall> {
        let state = state.0 as u16;
        let (class, length) = R::class_at(self.bytes, at);
        let accepting = R::accepts(state, class).map(|index| R::ACCEPTING[index]);
        Ok(Transition { next: StateId(R::next_state(state, class).into()), length, accepting })
    }
}
