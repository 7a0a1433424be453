use crate::token::TokenKind;

/// The settings of [`Rule::here_document`](super::Rule::here_document).
#[derive(Clone, Debug)]
pub struct HereDocument<K> {
    pub(crate) kind: K,
    pub(crate) after: K,
    pub(crate) indentation: String,
    pub(crate) continuation: Option<char>,
}

impl<K: TokenKind> HereDocument<K> {
    /// A body that starts after the next token of the kind `after`. It is one token of `kind`,
    /// through the first line that is just the closer.
    pub fn new(kind: K, after: K) -> Self {
        HereDocument { kind, after, indentation: String::new(), continuation: None }
    }

    /// Lets any of `chars` stand before the closer.
    pub fn indentation(self, chars: impl Into<String>) -> Self {
        HereDocument { indentation: chars.into(), ..self }
    }

    /// Makes a line that ends in an odd number of `escape` go on in the next, which then is no closer.
    /// As in the shell, this does not apply if the closer was quoted: if its value differs from its text.
    pub fn continuation(self, escape: char) -> Self {
        HereDocument { continuation: Some(escape), ..self }
    }

    pub(super) fn map_kinds<L>(self, map: &mut impl FnMut(K) -> L) -> HereDocument<L> {
        let HereDocument { kind, after, indentation, continuation } = self;
        HereDocument { kind: map(kind), after: map(after), indentation, continuation }
    }
}
