//! What the table's builder is told about a grammar.

use crate::grammar::ModeChange;
use crate::lexer::automaton::{Dfa, ModeId, Previous, Root, Starts};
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
}
