//! A tag is a small number that stands for everything about a token but its place.

use std::ops::Range;
use std::sync::Arc;

pub(crate) use nomlex_compiler::spec::KindId;
pub(crate) use nomlex_runtime::ids::Tag;

use super::{Highlight, ValueFn};
use crate::source::Diagnostic;

/// What a tag tells a token's user. It is made of the compiler's facts and the grammar's functions.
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

/// A tag's meaning, with the user's own kind.
#[derive(Clone)]
pub(crate) struct Meaning<K> {
    pub kind: K,
    pub info: TagInfo,
}
