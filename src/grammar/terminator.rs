use crate::token::TokenKind;

/// The settings of [`Rule::terminator`](super::Rule::terminator).
#[derive(Clone, Debug)]
pub struct Terminator<K> {
    pub(crate) kind: K,
    pub(crate) ends: Vec<K>,
    pub(crate) default: Option<String>,
}

impl<K: TokenKind> Terminator<K> {
    /// Wherever a token would start with the terminator, that is a token of `kind` instead.
    pub fn new(kind: K) -> Self {
        Terminator { kind, ends: Vec::new(), default: None }
    }

    /// Lets the terminator cut tokens of these kinds short, so that `END$$` is two.
    pub fn ends(self, kinds: impl IntoIterator<Item = K>) -> Self {
        Terminator { ends: kinds.into_iter().collect(), ..self }
    }

    /// The terminator that the rules know anyway. Naming it leaves none set, which is faster.
    pub fn default(self, text: impl Into<String>) -> Self {
        Terminator { default: Some(text.into()), ..self }
    }

    pub(super) fn map_kinds<L>(self, map: &mut impl FnMut(K) -> L) -> Terminator<L> {
        Terminator { kind: map(self.kind), ends: self.ends.into_iter().map(map).collect(), default: self.default }
    }
}
