use super::Pass;
use super::settings::FileKey;
use super::steps::trim::Trim;
use crate::token::{KindId, TagInfo, TagTable, TokenKind};

pub(super) const KEY: FileKey = FileKey { name: "trim", read: |value| value.kind().map(Pass::trim) };

impl<K: TokenKind> Pass<K> {
    /// Makes the first and the last token of the input trivia, if they are of `kind`.
    pub fn trim(kind: K) -> Self {
        Pass::new(KEY.name, move |setup| Trim::new(setup.id(kind), setup.lexer.tags))
    }
}

impl Trim {
    fn new(kind: KindId, tags: &mut TagTable) -> Self {
        Trim {
            as_trivia: tags
                .variants(|info| (info.kind == kind && !info.trivia).then(|| TagInfo { trivia: true, ..info.clone() })),
        }
    }
}
