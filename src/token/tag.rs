//! A tag is a small number that stands for everything about a token but its place.

use std::sync::Arc;

use super::{Highlight, ValueFn};

pub(crate) type Tag = u16;

/// A kind's number within one lexer, so that the engine need not be generic.
pub(crate) type KindId = u32;

#[derive(Clone, Default)]
pub(crate) struct TagInfo {
    pub kind: KindId,
    pub trivia: bool,
    /// The token is text that the grammar has no place for, not a malformed token of its own.
    pub foreign: bool,
    pub is_eof: bool,
    pub highlight: Highlight,
    /// The index of the rule that matched.
    pub rule: Option<u32>,
    pub error: Option<Arc<str>>,
    pub quote: Option<Arc<str>>,
    pub value: Option<ValueFn>,
}

impl TagInfo {
    pub fn of_kind(kind: KindId) -> TagInfo {
        TagInfo { kind, ..TagInfo::default() }
    }

    pub fn with_error(self, message: &str) -> TagInfo {
        TagInfo { error: Some(message.into()), ..self }
    }
}

/// A tag's meaning, with the user's own kind.
pub(crate) struct Entry<K> {
    pub kind: K,
    pub info: TagInfo,
}

#[derive(Default)]
pub(crate) struct TagTable {
    pub infos: Vec<TagInfo>,
    /// A tag was asked for that does not fit, so the lexer cannot be built.
    pub overflowed: bool,
}

impl TagTable {
    pub fn add(&mut self, info: TagInfo) -> Tag {
        let Ok(tag) = Tag::try_from(self.infos.len() + 1) else {
            self.overflowed = true;
            return 0;
        };
        self.infos.push(info);
        tag - 1
    }

    /// For each tag so far, a new one where `change` gives one, and else itself.
    pub fn variants(&mut self, mut change: impl FnMut(&TagInfo) -> Option<TagInfo>) -> Vec<Tag> {
        (0..self.infos.len()).map(|tag| change(&self.infos[tag]).map_or(tag as Tag, |info| self.add(info))).collect()
    }

    /// A fact about each tag so far.
    pub fn map<T>(&self, fact: impl FnMut(&TagInfo) -> T) -> Vec<T> {
        self.infos.iter().map(fact).collect()
    }
}

impl std::ops::Index<Tag> for TagTable {
    type Output = TagInfo;

    fn index(&self, tag: Tag) -> &TagInfo {
        &self.infos[tag as usize]
    }
}
