//! What a token that is under way does on its next character, for a scan that never goes back.

use super::plan::Plan;
use crate::lexer::automaton::{Context, Dfa, Edge, Hit, ModeId, Root, StateId, Verdict};
use crate::token::{Spelling, Tag};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Outcome {
    /// The token goes on.
    Go(StateId),
    /// It has ended before the character.
    End(Decision),
    /// It takes going back, or nom.
    Unknown,
}

/// Which rule has won a token that has ended.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Decision {
    /// Each rule that wins if its conditions hold, in order.
    pub rules: Vec<(u32, Won)>,
    pub otherwise: Option<Won>,
}

/// A token's tag, and what it leaves for the conditions of the next.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Won {
    pub tag: Tag,
    pub spelling: Spelling,
}

impl Decision {
    /// That of a family's `member`, among one for each or one for all.
    #[inline(always)]
    pub(super) fn of_member(decisions: &[Decision], member: usize) -> &Decision {
        &decisions[member.min(decisions.len() - 1)]
    }

    pub fn sure(&self) -> Option<Won> {
        self.otherwise.filter(|_| self.rules.is_empty())
    }

    /// The token that is to be expected.
    pub fn likely(&self) -> Option<Won> {
        self.otherwise.or(self.rules.first().map(|&(_, won)| won))
    }
}

impl Plan<'_> {
    /// What follows in `mode` from `edge`, which is for a character of `class`.
    pub fn outcome(&self, mode: ModeId, edge: Edge, class: usize) -> Outcome {
        let accepts = self.dfa.accepts_on(edge);
        if accepts.special.is_empty() && edge.next != StateId::DEAD {
            return Outcome::Go(edge.next);
        }
        let open = || accepts.special.iter().filter(|&&hit| self.holds_before(hit, class) != Some(false));
        let wins_at_once =
            |hit: &Hit| self.modes[mode.index()].first_wins || self.rules[hit.rule as usize].is_preferred;
        if open().any(|hit| hit.verdict == Verdict::Handover) {
            return Outcome::Unknown;
        }
        if edge.next != StateId::DEAD {
            // A longer match makes up for a rule with conditions, unless that would win at once.
            return if open().any(wins_at_once) { Outcome::Unknown } else { Outcome::Go(edge.next) };
        }
        let won = |hit: &Hit| match hit.verdict {
            Verdict::Tag(tag) => Some((hit.rule, Won { tag, spelling: accepts.spelling })),
            Verdict::Classify | Verdict::Handover => None,
        };
        let is_sure = |hit: &&Hit| self.holds_before(**hit, class) == Some(true);
        let otherwise = open().find(is_sure).or(accepts.plain.as_ref()).and_then(won).map(|(_, won)| won);
        let rules: Option<Vec<(u32, Won)>> = open().take_while(|hit| !is_sure(hit)).map(won).collect();
        let decision = rules.map(|rules| Decision { rules, otherwise }).filter(|decision| decision.likely().is_some());
        decision.map_or(Outcome::Unknown, Outcome::End)
    }

    /// Whether the conditions of `hit` hold before a character of `class`, if that alone decides it.
    fn holds_before(&self, hit: Hit, class: usize) -> Option<bool> {
        let rule = Some(&self.rules[hit.rule as usize]).filter(|_| hit.verdict != Verdict::Handover)?;
        let mut is_sure = !rule.looks_back;
        for &(root, wanted) in &rule.ahead {
            match matches_before(self.dfa, root, class) {
                Some(matches) if matches != wanted => return Some(false),
                Some(_) => {}
                None => is_sure = false,
            }
        }
        is_sure.then_some(true)
    }
}

fn matches_before(dfa: &Dfa, root: Root, class: usize) -> Option<bool> {
    let matches = |edge: &Edge| dfa.accepts_on(*edge).plain.is_some();
    match dfa.edge(dfa.start(root, Context::Other), class as u32) {
        _ if dfa.looks_behind(root) => None,
        Edge { next: StateId::DEAD, accepts: 0 } => Some(false),
        edge => (matches(&edge) || dfa.edges(edge.next).by_group.iter().all(matches)).then_some(true),
    }
}
