use super::Pass;
use super::settings::FileKey;
use super::steps::merge::Merge;
use crate::token::{KindId, TagInfo, TagTable, TokenKind};

pub(super) const KEY: FileKey = FileKey { name: "merge", read: |value| value.kind().map(Pass::merge) };

impl<K: TokenKind> Pass<K> {
    /// Joins neighbouring tokens of `kind` into one, which has no value.
    pub fn merge(kind: K) -> Self {
        Pass::new(KEY.name, move |setup| Merge::new(setup.id(kind), setup.lexer.tags))
    }
}

impl Merge {
    fn new(kind: KindId, tags: &mut TagTable) -> Self {
        // A token with an error stands alone, so that the error keeps its place.
        let joins = |info: &TagInfo| info.kind == kind && info.error.is_none();
        Merge {
            joins: tags.map(joins),
            merged: tags.variants(|info| joins(info).then(|| TagInfo { value: None, spelling: None, ..info.clone() })),
        }
    }
}
