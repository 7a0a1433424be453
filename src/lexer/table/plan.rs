//! What the table's builder is told about a grammar.

use crate::grammar::ModeChange;
use crate::lexer::automaton::{Dfa, Edge, Hit, ModeId, Previous, Root, Starts, StateId, Verdict};
use crate::token::{Spelling, Tag};

pub(crate) struct Plan<'p> {
    pub dfa: &'p Dfa,
    pub starts: &'p Starts,
    pub modes: Vec<ModePlan>,
    pub rules: Vec<RulePlan>,
    pub of_tag: Box<dyn Fn(Tag, Spelling) -> TagPlan + 'p>,
}

pub(crate) struct ModePlan {
    pub first_wins: bool,
    /// It has the rules of another mode, so its rows are nearly copies of that one's.
    pub inherits: bool,
    /// The tag of unmatched text, unless that is an error.
    pub unmatched: Option<Tag>,
    /// The modes with a rule that pushes it. A pop is taken to return to the first.
    pub parents: Vec<ModeId>,
}

pub(crate) struct RulePlan {
    pub is_preferred: bool,
    /// It has conditions on the character before the token.
    pub looks_back: bool,
    /// Each look-ahead, and whether it has to match.
    pub ahead: Vec<(Root, bool)>,
}

/// What a token of some tag and spelling is, and what it does.
#[derive(Clone, Copy)]
pub(crate) struct TagPlan {
    /// Its tag as passes see it.
    pub tag: Tag,
    /// `None` for trivia.
    pub class: Option<Previous>,
    pub change: Option<ModeChange<ModeId>>,
    /// It leaves a word to remember.
    pub remembers: bool,
    pub is_error: bool,
}

impl Plan<'_> {
    /// For each state, whether some text leads from it to no sure match. Empty if no mode needs to know.
    pub(super) fn states_that_may_fail(&self) -> Vec<bool> {
        let is_unsure = |edge: Edge| self.dfa.accepts_on(edge).plain.is_none();
        let is_asked = self.modes.iter().any(|mode| mode.unmatched.is_some());
        if is_asked {
            self.dfa.leads_to(|edge| is_unsure(edge) && edge.next == StateId::DEAD, is_unsure)
        } else {
            Vec::new()
        }
    }

    /// For each state, whether some text leads from it to trivia. Empty if there is one class anyway.
    pub(super) fn states_that_may_be_trivia(&self) -> Vec<bool> {
        let is_trivia =
            |hit: &Hit| matches!(hit.verdict, Verdict::Tag(tag) if (self.of_tag)(tag, Spelling::OTHER).class.is_none());
        if self.starts.classes == 1 {
            return Vec::new();
        }
        let ends_trivia: Vec<bool> =
            self.dfa.all_accepts().iter().map(|accepts| accepts.hits().any(is_trivia)).collect();
        self.dfa.leads_to(|edge| ends_trivia[edge.accepts as usize], |_| true)
    }
}
