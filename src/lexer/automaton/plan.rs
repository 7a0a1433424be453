//! What the table's builder is told about a grammar, and what follows from it at one edge.

use super::{Context, Dfa, Edge, Hit, ModeId, Root, StateId, Verdict};
use crate::grammar::Action;
use crate::token::Tag;

pub(crate) struct Plan<'p> {
    pub modes: Vec<ModePlan>,
    pub rules: Vec<RulePlan>,
    pub of_tag: &'p dyn Fn(Tag) -> TagPlan,
}

pub(crate) struct ModePlan {
    pub first_wins: bool,
    /// It has the rules of another mode, so its rows are nearly copies of that one's.
    pub inherits: bool,
    /// The tag of unmatched text, unless that is an error.
    pub unmatched: Option<Tag>,
    /// A mode to which a pop from this one is likely to return.
    pub likely_parent: ModeId,
}

pub(crate) struct RulePlan {
    pub is_preferred: bool,
    /// It has conditions on what stands before the token.
    pub looks_back: bool,
    /// Each look-ahead, and whether it has to match.
    pub ahead: Vec<(Root, bool)>,
}

/// What else happens when a token is given.
#[derive(Clone, Copy)]
pub(crate) enum TagPlan {
    Nothing,
    Mode(Action<ModeId>),
    /// More than the table can follow.
    More,
}

impl Plan<'_> {
    /// Whether the conditions of `hit` hold before a character of `class`, if that alone decides it.
    pub(super) fn holds_before(&self, dfa: &Dfa, hit: Hit, class: usize) -> Option<bool> {
        let rule = Some(&self.rules[hit.rule as usize]).filter(|_| hit.verdict != Verdict::Handover)?;
        let mut is_sure = !rule.looks_back;
        for &(root, wanted) in &rule.ahead {
            match matches_before(dfa, root, class) {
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
    match dfa.edges(dfa.start(root, Context::Other))[class] {
        _ if dfa.looks_behind(root) => None,
        Edge { next: StateId::DEAD, accepts: 0 } => Some(false),
        edge => (matches(&edge) || dfa.edges(edge.next).iter().all(matches)).then_some(true),
    }
}
