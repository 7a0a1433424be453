//! A tag is a small number that stands for everything about a token but its place.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Highlight, Value, ValueFn};
use crate::source::Diagnostic;

pub(crate) type Tag = u16;

/// A kind's number within one lexer, so that the engine need not be generic.
pub(crate) type KindId = u32;

/// Which of the texts that conditions and passes ask about a token is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Spelling(pub u32);

impl Spelling {
    /// None of them.
    pub const OTHER: Spelling = Spelling(0);
}

#[derive(Clone, Default)]
pub(crate) struct TagInfo {
    /// As far as passes ask, if the tag tells it.
    pub spelling: Option<Spelling>,
    pub kind: KindId,
    pub trivia: bool,
    /// The token is text that the grammar has no place for, not a malformed token of its own.
    pub foreign: bool,
    pub is_eof: bool,
    pub highlight: Highlight,
    /// The index of the rule that matched.
    pub rule: Option<u32>,
    pub rule_id: u32,
    /// For typed tokens, the index of the kind's variant. A token with an error has none that is in range.
    pub variant: u16,
    pub error: Option<Arc<str>>,
    pub quote: Option<Arc<str>>,
    pub value: Option<ValueFn>,
    /// Asks a user's parser about its failure, given the text from the token's start on.
    pub cause: Option<Arc<CauseFn>>,
}

pub(crate) type CauseFn = dyn Fn(&str) -> Option<Cause> + Send + Sync;

/// What a user's parser says about a malformed token, and where.
pub(crate) struct Cause {
    pub message: Option<String>,
    pub at: Option<usize>,
}

/// The report of `error` on the token at `range`, which `place` makes of a message and bytes of the source.
/// `onward` is the text from the token's start on.
pub(crate) fn report(
    error: &str,
    cause: Option<&CauseFn>,
    onward: &str,
    range: Range<usize>,
    place: impl FnOnce(&str, Range<usize>) -> Diagnostic,
) -> Diagnostic {
    let Some(Cause { message, at }) = cause.and_then(|cause| cause(onward)) else { return place(error, range) };
    let width = |at: usize| onward[at..].chars().next().map_or(0, char::len_utf8);
    let range = at.map_or(range.clone(), |at| range.start + at..range.start + at + width(at));
    place(&message.map_or(error.to_owned(), |message| format!("{error}: {message}")), range)
}

impl TagInfo {
    pub fn of_kind(kind: KindId) -> TagInfo {
        TagInfo { kind, ..TagInfo::default() }
    }

    /// The value of a token with this `text` if that is text, and else the text itself.
    pub fn word_of<'t>(&self, text: &'t str) -> Cow<'t, str> {
        self.value.as_ref().and_then(|decode| decode(text)).and_then(Value::into_text).unwrap_or(text.into())
    }

    pub fn with_error(self, message: &str) -> TagInfo {
        TagInfo { error: Some(message.into()), ..self }
    }
}

/// A tag's meaning, with the user's own kind.
#[derive(Clone)]
pub(crate) struct Meaning<K> {
    pub kind: K,
    pub info: TagInfo,
}

#[derive(Default)]
pub(crate) struct TagTable {
    pub infos: Vec<TagInfo>,
    /// A tag was asked for that does not fit, so the lexer cannot be built.
    pub overflowed: bool,
    /// The tags that [`variants`](Self::variants) has added.
    variants: FxHashMap<Identity, Tag>,
}

/// All that a tag says while its lexer is being built. Functions count by their addresses.
#[derive(PartialEq, Eq, Hash)]
struct Identity {
    kind: KindId,
    spelling: Option<Spelling>,
    flags: [bool; 3],
    rule: Option<u32>,
    texts: [Option<Arc<str>>; 2],
    functions: [Option<usize>; 2],
}

impl Identity {
    fn of(info: &TagInfo) -> Identity {
        Identity {
            kind: info.kind,
            spelling: info.spelling,
            flags: [info.trivia, info.foreign, info.is_eof],
            rule: info.rule,
            texts: [info.error.clone(), info.quote.clone()],
            functions: [info.value.as_ref().map(address), info.cause.as_ref().map(address)],
        }
    }
}

/// Tells a function from all others that exist at the same time.
pub(crate) fn address<F: ?Sized>(function: &Arc<F>) -> usize {
    Arc::as_ptr(function).addr()
}

impl TagTable {
    pub fn new(infos: Vec<TagInfo>) -> TagTable {
        TagTable { infos, ..TagTable::default() }
    }

    pub fn add(&mut self, info: TagInfo) -> Tag {
        let Ok(tag) = Tag::try_from(self.infos.len() + 1) else {
            self.overflowed = true;
            return 0;
        };
        self.infos.push(info);
        tag - 1
    }

    /// For each tag so far, the one that `change` makes of it, or else itself.
    ///
    /// Equal variants share a tag. Otherwise each pass would double the tags that the one before has made.
    pub fn variants(&mut self, mut change: impl FnMut(&TagInfo) -> Option<TagInfo>) -> Vec<Tag> {
        let mut variants: Vec<Tag> = Vec::new();
        for tag in 0..self.infos.len() {
            let variant = match change(&self.infos[tag]) {
                Some(info) => self.variant(tag as Tag, info),
                None => tag as Tag,
            };
            variants.push(variant);
        }
        variants
    }

    fn variant(&mut self, of: Tag, info: TagInfo) -> Tag {
        let identity = Identity::of(&info);
        if identity == Identity::of(&self[of]) {
            return of;
        }
        if let Some(&known) = self.variants.get(&identity) {
            return known;
        }
        let tag = self.add(info);
        self.variants.insert(identity, tag);
        tag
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
