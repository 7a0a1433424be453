//! What a token that is under way does on its next character, for a scan that never goes back.
//!
//! The engine's table and a generated lexer's code are both made of these answers.

use nomlex_runtime::ids::{ModeId, Root, RuleId, Spelling, StateId, Tag};
use nomlex_runtime::scan::automaton::{Hit, Verdict};

use super::Compiled;
use crate::automaton::{Accepts, Context, Dfa, Edge};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Forward {
    /// The token goes on.
    Go(StateId),
    /// The token has ended before the character.
    End(Decision),
    /// It takes going back, or a block.
    Unknown,
}

/// Which rule has won a token that has ended.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Decision {
    /// Each rule that wins if its conditions hold, in order.
    pub rules: Vec<(RuleId, Won)>,
    pub otherwise: Option<Won>,
}

/// A token's tag, and what its text leaves for the conditions of the next.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Won {
    pub tag: Tag,
    pub spelling: Spelling,
}

impl Decision {
    /// The token, if no condition is left to test.
    #[inline]
    pub fn sure(&self) -> Option<Won> {
        if self.rules.is_empty() { self.otherwise } else { None }
    }

    /// The token that is to be expected.
    pub fn likely(&self) -> Option<Won> {
        self.otherwise.or(self.rules.first().map(|&(_, won)| won))
    }
}

impl Compiled {
    /// What follows in `mode` from an `edge` of `dfa`, which is for a character of `class`.
    #[inline]
    pub fn forward(&self, dfa: &Dfa, mode: ModeId, edge: Edge, class: u32) -> Forward {
        let accepts = dfa.accepts_on(edge);
        let goes_on = edge.next != StateId::DEAD;
        for &hit in &accepts.special {
            if hit.verdict == Verdict::Handover {
                return Forward::Unknown;
            }
            // A longer match makes up for a rule with conditions, unless that would win at once.
            let wins_at_once = self.modes[mode.index()].first_wins || self.rules[hit.rule as usize].is_preferred;
            if goes_on && wins_at_once && self.holds_before(dfa, hit.rule, class) != Some(false) {
                return Forward::Unknown;
            }
        }
        if goes_on {
            return Forward::Go(edge.next);
        }
        match self.decision(dfa, accepts, class) {
            Some(decision) if decision.likely().is_some() => Forward::End(decision),
            _ => Forward::Unknown,
        }
    }

    /// The decision among `accepts`, unless one that may win needs the token's text.
    fn decision(&self, dfa: &Dfa, accepts: &Accepts, class: u32) -> Option<Decision> {
        let won = |hit: Hit| match hit.verdict {
            Verdict::Tag(tag) => Some(Won { tag, spelling: accepts.spelling }),
            Verdict::Classify | Verdict::Handover => None,
        };
        let mut rules: Vec<(RuleId, Won)> = Vec::new();
        for &hit in &accepts.special {
            match self.holds_before(dfa, hit.rule, class) {
                Some(true) => return Some(Decision { rules, otherwise: won(hit) }),
                Some(false) => {}
                None => rules.push((hit.rule, won(hit)?)),
            }
        }
        Some(Decision { rules, otherwise: accepts.plain.and_then(won) })
    }

    /// Whether the conditions of `rule` hold before a character of `class`, if that alone decides it.
    fn holds_before(&self, dfa: &Dfa, rule: RuleId, class: u32) -> Option<bool> {
        let rule = &self.rules[rule as usize];
        let mut is_sure = !rule.looks_back;
        for ahead in &rule.look_aheads {
            match matches_before(dfa, ahead.root, class) {
                Some(matches) if matches != ahead.wanted => return Some(false),
                Some(_) => {}
                None => is_sure = false,
            }
        }
        if is_sure { Some(true) } else { None }
    }
}

/// Whether the look-ahead `root` matches where a character of `class` is next, if that alone decides it.
fn matches_before(dfa: &Dfa, root: Root, class: u32) -> Option<bool> {
    if dfa.looks_behind(root) {
        return None;
    }
    let edge = dfa.edge(dfa.start(root, Context::Other), class);
    if edge.next == StateId::DEAD && edge.accepts == 0 {
        return Some(false);
    }
    let matches = |edge: &Edge| dfa.accepts_on(*edge).plain.is_some();
    if matches(&edge) || dfa.edges(edge.next).by_group.iter().all(matches) { Some(true) } else { None }
}
