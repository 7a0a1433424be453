//! The built-in passes whose only setting is a kind.

use nomlex_compiler::spec::PassSpec;

use super::Pass;
use super::settings::FileKey;
use crate::token::TokenKind;

pub(super) const MERGE_KEY: FileKey = FileKey { name: "merge", read: |value| value.kind().map(Pass::merge) };
pub(super) const APPEND_KEY: FileKey = FileKey { name: "append", read: |value| value.kind().map(Pass::append) };
pub(super) const PREPEND_KEY: FileKey = FileKey { name: "prepend", read: |value| value.kind().map(Pass::prepend) };
pub(super) const TRIM_KEY: FileKey = FileKey { name: "trim", read: |value| value.kind().map(Pass::trim) };

impl<K: TokenKind> Pass<K> {
    /// Joins neighbouring tokens of `kind` into one, which has no value.
    pub fn merge(kind: K) -> Self {
        Pass::described(MERGE_KEY.name, vec![kind], Vec::new(), |kinds, _| PassSpec::Merge(kinds[0]))
    }

    /// Joins each token of `kind` to the token before it, which keeps its kind and value.
    ///
    /// Trivia neither joins nor is joined, and a token with no such neighbour stands alone.
    pub fn append(kind: K) -> Self {
        Pass::described(APPEND_KEY.name, vec![kind], Vec::new(), |kinds, _| PassSpec::Append(kinds[0]))
    }

    /// Joins each token of `kind` to the token after it, as [`append`](Self::append) does to the one before.
    pub fn prepend(kind: K) -> Self {
        Pass::described(PREPEND_KEY.name, vec![kind], Vec::new(), |kinds, _| PassSpec::Prepend(kinds[0]))
    }

    /// Makes the first and the last token of the input trivia, if they are of `kind`.
    pub fn trim(kind: K) -> Self {
        Pass::described(TRIM_KEY.name, vec![kind], Vec::new(), |kinds, _| PassSpec::Trim(kinds[0]))
    }
}
