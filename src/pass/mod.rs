//! Passes turn a stream of tokens into another. Add them with [`Grammar::pass`](crate::Grammar::pass).
//!
//! They run in the order added, in lists, iterators and streams alike, and never lose text.

mod attach;
mod indentation;
pub(crate) mod json_structure;
mod merge;
mod pipeline;
mod trim;

pub use indentation::Indentation;

pub(crate) use json_structure::JsonKind;
pub(crate) use pipeline::{Bound, Pipeline};

use crate::token::{KindId, Raw, TagTable, TokenKind};

/// One pass, over tokens whose kind is `K`.
#[derive(Clone, Debug)]
pub struct Pass<K>(Setting<K>);

#[derive(Clone, Debug)]
enum Setting<K> {
    Merge(K),
    Append(K),
    Prepend(K),
    Trim(K),
    Indentation(Indentation<K>),
    /// The kind for each of [`JsonKind::ALL`].
    JsonStructure(Vec<K>),
}

impl<K: TokenKind> Pass<K> {
    /// Joins neighbouring tokens of `kind` into one, which has no value.
    pub fn merge(kind: K) -> Self {
        Pass(Setting::Merge(kind))
    }

    /// Joins each token of `kind` to the token before it, which keeps its kind and value.
    ///
    /// Trivia neither joins nor is joined, and a token with no such neighbour stands alone.
    pub fn append(kind: K) -> Self {
        Pass(Setting::Append(kind))
    }

    /// Joins each token of `kind` to the token after it, as [`append`](Self::append) does to the one before.
    pub fn prepend(kind: K) -> Self {
        Pass(Setting::Prepend(kind))
    }

    /// Makes the first and the last token of the input trivia, if they are of `kind`.
    pub fn trim(kind: K) -> Self {
        Pass(Setting::Trim(kind))
    }

    /// Turns indentation into `indent` and `dedent` tokens, as Python does.
    pub fn indentation(settings: Indentation<K>) -> Self {
        Pass(Setting::Indentation(settings))
    }

    /// Checks that the tokens form one JSON value, and gives each the kind for its place.
    ///
    /// `kind_of` names the grammar's kind for each [`JsonKind`]. The rules give the pass brackets,
    /// colons, `ArrayElementComma`, the two string quotes with `String` between them, and scalars.
    pub fn json_structure(kind_of: impl FnMut(JsonKind) -> K) -> Self {
        Pass(Setting::JsonStructure(JsonKind::ALL.map(kind_of).into()))
    }

    pub(crate) fn map_kinds<L>(self, map: &mut impl FnMut(K) -> L) -> Pass<L> {
        Pass(match self.0 {
            Setting::Merge(kind) => Setting::Merge(map(kind)),
            Setting::Append(kind) => Setting::Append(map(kind)),
            Setting::Prepend(kind) => Setting::Prepend(map(kind)),
            Setting::Trim(kind) => Setting::Trim(map(kind)),
            Setting::Indentation(settings) => Setting::Indentation(settings.map_kinds(map)),
            Setting::JsonStructure(kinds) => Setting::JsonStructure(kinds.into_iter().map(map).collect()),
        })
    }
}

impl Pass<KindId> {
    /// Prepares the pass for the tags so far, adding those that it will give.
    /// `patterns` are those of the rules, in order.
    pub(crate) fn bind(&self, tags: &mut TagTable, patterns: &[crate::pattern::Pattern], error: KindId) -> Bound {
        match &self.0 {
            Setting::Merge(kind) => Bound::Merge(merge::Merge::new(*kind, tags)),
            Setting::Append(kind) => Bound::Attach(attach::Attach::new(*kind, attach::Side::Before, tags, patterns)),
            Setting::Prepend(kind) => Bound::Attach(attach::Attach::new(*kind, attach::Side::After, tags, patterns)),
            Setting::Trim(kind) => Bound::Trim(trim::Trim::new(*kind, tags)),
            Setting::Indentation(settings) => Bound::Indentation(indentation::Indenter::new(settings, tags, error)),
            Setting::JsonStructure(kinds) => Bound::JsonStructure(json_structure::Checker::new(kinds, tags)),
        }
    }
}

/// What each pass does. Its state holds no offsets, so that states at two places can be compared.
trait Step {
    type State;

    /// Takes the token `raw`, which starts at `start` of `text`. A token held back ends at `start`.
    fn step(&self, state: &mut Self::State, text: &str, start: usize, raw: Raw, out: &mut Vec<Raw>);

    /// Takes the end of the input, which is at `end`.
    fn finish(&self, state: &mut Self::State, end: usize, out: &mut Vec<Raw>);
}
