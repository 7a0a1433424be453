//! What compiling adds to a rule's spec.

use std::sync::Arc;

use nomlex_runtime::ids::{ModeId, Tag};
use nomlex_runtime::scan::job::{Contestant, LookAhead};
use nomlex_runtime::state::effect::ModeChange;
use rustc_hash::FxHashMap;

use crate::automaton::Question;
use crate::pattern::{Pattern, Shape};
use crate::spec::fold_keyword;

pub struct CompiledRule {
    pub pattern: Pattern,
    /// The tag of a well-formed match that is no keyword and not refined.
    pub tag: Tag,
    pub is_preferred: bool,
    /// The tag for each error of its pattern.
    pub malformed: Vec<(Arc<str>, Tag)>,
    /// The keywords are folded if they may be in any case.
    pub keywords: FxHashMap<String, Tag>,
    pub ignores_keyword_case: bool,
    /// The tag of each refinement.
    pub refinements: Vec<Tag>,
    /// Its conditions on the previous token.
    pub questions: Vec<Question>,
    /// It has conditions on the character before the token.
    pub looks_back: bool,
    pub look_aheads: Vec<LookAhead>,
    pub change: Option<ModeChange<ModeId>>,
    pub body: Option<BodyTags>,
    /// The tag of its terminator as a token.
    pub terminator: Option<Tag>,
}

/// The tags of the body of a here-document.
#[derive(Clone, Copy)]
pub struct BodyTags {
    pub closed: Tag,
    pub unclosed: Tag,
}

impl CompiledRule {
    pub fn has_conditions(&self) -> bool {
        !self.questions.is_empty() || self.looks_back || !self.look_aheads.is_empty()
    }

    #[inline]
    pub fn contestant(&self) -> Contestant<'_> {
        let is_until = !self.look_aheads.is_empty() && matches!(self.pattern.shape(), Some(Shape::Until(_)));
        Contestant { is_preferred: self.is_preferred, ends_alike_from_inside: is_until, look_aheads: &self.look_aheads }
    }

    /// Whether the tag of a well-formed match depends on its text.
    #[inline]
    pub fn renames(&self) -> bool {
        !self.keywords.is_empty() || !self.refinements.is_empty()
    }

    pub fn keyword(&self, token: &str) -> Option<Tag> {
        if self.ignores_keyword_case { self.keywords.get(&fold_keyword(token)) } else { self.keywords.get(token) }
            .copied()
    }

    /// The tag of a match with this `error` of its pattern.
    pub fn malformed_tag(&self, error: &str) -> Tag {
        self.malformed.iter().find(|(known, _)| **known == *error).map_or(self.tag, |&(_, tag)| tag)
    }
}
