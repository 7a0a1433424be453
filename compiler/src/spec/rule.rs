//! One rule. `nomlex::Rule` explains each setting.

use std::sync::Arc;

use nomlex_runtime::state::effect::ModeChange;

use crate::pattern::Pattern;

/// The index of a kind in its grammar.
pub type KindId = u32;

/// A pattern, or the mistake that makes it unusable.
pub type PatternSpec = Result<Pattern, Arc<str>>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RuleSpec {
    pub kind: KindId,
    pub pattern: PatternSpec,
    /// The pattern is one regex as its author has written it, so `capture` can name its groups.
    pub has_numbered_groups: bool,
    /// Its tokens have a decoder of values.
    pub has_value: bool,
    /// A function reads on from the pattern's match.
    pub reads_on: bool,
    pub modes: Vec<String>,
    pub is_trivia: bool,
    pub is_preferred: bool,
    pub priority: i32,
    pub error: Option<String>,
    pub malformed_kind: Option<KindId>,
    pub keywords: Vec<(String, KindId)>,
    pub ignores_keyword_case: bool,
    pub refinements: Vec<RefinementSpec>,
    pub conditions: Vec<ConditionSpec>,
    /// The texts of its conditions are in any case.
    pub ignores_case: bool,
    /// The kind that conditions take its tokens for, and whether they see them even as trivia.
    pub counts_as: Option<KindId>,
    pub is_seen: bool,
    pub change: Option<ModeChange<String>>,
    pub capture: Option<u32>,
    pub here_document: Option<HereDocumentSpec>,
    pub terminator: Option<TerminatorSpec>,
}

/// A regular pattern that gives a whole match another kind, or an error.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RefinementSpec {
    pub pattern: PatternSpec,
    pub kind: KindId,
    pub has_value: bool,
    /// It applies only if the match decodes to a value.
    pub needs_value: bool,
    pub error: Option<String>,
}

/// Something that must hold around a match for it to count.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ConditionSpec {
    LineStart,
    FollowedBy {
        pattern: PatternSpec,
        wanted: bool,
    },
    AfterKind {
        kinds: Vec<KindId>,
        wanted: bool,
    },
    AfterText {
        texts: Vec<String>,
        wanted: bool,
    },
    /// A function tests the token's first character and the one before it.
    StartsWhere,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct HereDocumentSpec {
    /// The kind of the body, and that of the token after which it starts.
    pub kind: KindId,
    pub after: KindId,
    pub indentation: String,
    pub continuation: Option<char>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TerminatorSpec {
    pub kind: KindId,
    /// The kinds whose tokens it may cut short.
    pub ends: Vec<KindId>,
    pub default: Option<String>,
}

impl RuleSpec {
    /// A rule of the mode `main`, with no settings.
    pub fn new(kind: KindId, pattern: PatternSpec) -> RuleSpec {
        RuleSpec {
            kind,
            pattern,
            has_numbered_groups: false,
            has_value: false,
            reads_on: false,
            modes: vec!["main".to_owned()],
            is_trivia: false,
            is_preferred: false,
            priority: 0,
            error: None,
            malformed_kind: None,
            keywords: Vec::new(),
            ignores_keyword_case: false,
            refinements: Vec::new(),
            conditions: Vec::new(),
            ignores_case: false,
            counts_as: None,
            is_seen: false,
            change: None,
            capture: None,
            here_document: None,
            terminator: None,
        }
    }

    /// Each look-ahead, and whether it has to match.
    pub fn look_aheads(&self) -> impl Iterator<Item = (&PatternSpec, bool)> {
        self.conditions.iter().filter_map(|condition| match condition {
            ConditionSpec::FollowedBy { pattern, wanted } => Some((pattern, *wanted)),
            _ => None,
        })
    }

    /// Whether its tokens leave a word to remember.
    pub fn leaves_word(&self) -> bool {
        self.capture.is_some() || self.here_document.is_some() || self.terminator.is_some()
    }

    /// The kinds as which conditions may see its tokens.
    pub fn seen_kinds(&self) -> impl Iterator<Item = KindId> {
        let of_keywords = self.keywords.iter().map(|&(_, kind)| kind);
        let of_refinements = self.refinements.iter().map(|refinement| refinement.kind);
        let kinds = [self.kind].into_iter().chain(self.malformed_kind).chain(of_keywords).chain(of_refinements);
        kinds.map(|kind| self.counts_as.unwrap_or(kind))
    }
}
