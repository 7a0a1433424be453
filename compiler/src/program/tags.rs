//! A tag is a small number that stands for everything about a token but its place.

use std::collections::BTreeSet;
use std::sync::Arc;

use nomlex_runtime::ids::{RuleId, Spelling, Tag};
use rustc_hash::FxHashMap;

use crate::spec::KindId;

/// What a tag stands for.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct TagFacts {
    pub kind: KindId,
    /// The rule that has matched.
    pub rule: Option<RuleId>,
    /// The token is a match of that rule's own pattern, and no keyword or refinement.
    pub is_of_pattern: bool,
    /// The pattern has found the token malformed.
    pub is_malformed: bool,
    pub error: Option<Arc<str>>,
    pub decoding: Option<Decoding>,
    /// The token's spelling as far as passes ask, if the tag tells it.
    pub spelling: Option<Spelling>,
    pub is_trivia: bool,
    /// The token is text that the grammar has no place for, not a malformed token of its own.
    pub is_foreign: bool,
    pub is_eof: bool,
}

/// How a token's value is found. A list keeps no record of what passes have joined to a token, so decoding finds it again.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Decoding {
    pub decoder: DecoderId,
    /// The rules whose tokens may have been joined to its start.
    pub heads: Option<Arc<BTreeSet<RuleId>>>,
    /// Whether text may have been joined to its end.
    pub has_tail: bool,
}

/// A decoder of values, by its place in the spec.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DecoderId {
    Rule(RuleId),
    /// The refinement of a rule that has this index.
    Refinement(RuleId, usize),
    /// The value is the token's text.
    Text,
}

impl From<DecoderId> for Decoding {
    fn from(decoder: DecoderId) -> Self {
        Decoding { decoder, heads: None, has_tail: false }
    }
}

impl TagFacts {
    pub fn of_kind(kind: KindId) -> TagFacts {
        TagFacts { kind, ..TagFacts::default() }
    }

    pub fn with_error(self, message: &str) -> TagFacts {
        TagFacts { error: Some(message.into()), ..self }
    }

    /// Whether the token stays when trivia is hidden.
    pub fn is_shown(&self) -> bool {
        !self.is_trivia || self.error.is_some()
    }
}

#[derive(Default)]
pub struct TagTable {
    pub facts: Vec<TagFacts>,
    /// A tag was asked for that does not fit, so the lexer cannot be built.
    pub has_overflowed: bool,
    /// The tags that [`variant`](Self::variant) has added.
    variants: FxHashMap<TagFacts, Tag>,
}

impl TagTable {
    pub fn add(&mut self, facts: TagFacts) -> Tag {
        if self.facts.len() >= usize::from(Tag::MAX) {
            self.has_overflowed = true;
            return 0;
        }
        self.facts.push(facts);
        (self.facts.len() - 1) as Tag
    }

    /// The tags so far.
    pub fn all(&self) -> std::ops::Range<Tag> {
        0..self.facts.len() as Tag
    }

    /// The tag of what `change` makes of the facts of `tag`.
    ///
    /// Equal variants share a tag. Otherwise each pass would double the tags that the one before has made.
    pub fn variant(&mut self, tag: Tag, change: impl FnOnce(&mut TagFacts)) -> Tag {
        let mut facts = self[tag].clone();
        change(&mut facts);
        if facts == self[tag] {
            return tag;
        }
        if let Some(&known) = self.variants.get(&facts) {
            return known;
        }
        let variant = self.add(facts.clone());
        self.variants.insert(facts, variant);
        variant
    }

    /// One thing about each tag so far.
    pub fn map<T>(&self, fact: impl FnMut(&TagFacts) -> T) -> Vec<T> {
        self.facts.iter().map(fact).collect()
    }
}

impl std::ops::Index<Tag> for TagTable {
    type Output = TagFacts;

    #[inline]
    fn index(&self, tag: Tag) -> &TagFacts {
        &self.facts[usize::from(tag)]
    }
}
