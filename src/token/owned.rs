//! Tokens that borrow nothing.

use std::hash::{Hash, Hasher};
use std::ops::{Deref, Range};

use super::{Highlight, Token, TokenKind, TokenList, Value};

/// A token that borrows neither the text nor the lexer, with its value decoded. Make one with `into`.
///
/// Its kind is any type that the token's converts into: your enum, or a `String` for a name. With serde it
/// is a struct of `kind`, `text`, `start`, `trivia`, `error`, `class` and `value`. That form is meant to be stored.
///
/// ```
/// let lexer = nomlex::Registry::new().grammar("json")?.build()?;
/// let kept: nomlex::OwnedToken = lexer.tokens("1.5").next().unwrap().into();
/// let json = serde_json::to_string(&kept)?;
/// assert_eq!(json, r#"{"kind":"number","text":"1.5","start":0,"trivia":false,"error":null,"class":"number","value":{"float":1.5}}"#);
/// assert_eq!(serde_json::from_str::<nomlex::OwnedToken>(&json)?, kept);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct OwnedToken<K = String> {
    pub(super) kind: K,
    pub(super) text: String,
    pub(super) start: usize,
    pub(super) trivia: bool,
    pub(super) error: Option<String>,
    pub(super) class: Highlight,
    pub(super) value: Option<Kept>,
}

/// A value that equals another only bit for bit.
#[derive(Clone, Debug)]
pub(super) struct Kept(pub Value<'static>);

/// [`OwnedToken`]s in order, as a slice. Make one from a `&TokenList` with `into`, or `collect` it. With serde it is a sequence.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct OwnedList<K = String>(pub(super) Vec<OwnedToken<K>>);

impl<K> OwnedToken<K> {
    /// As [`Token::kind`].
    pub fn kind(&self) -> &K {
        &self.kind
    }

    /// As [`Token::text`].
    pub fn text(&self) -> &str {
        &self.text
    }

    /// As [`Token::range`].
    pub fn range(&self) -> Range<usize> {
        self.start..self.start.saturating_add(self.text.len())
    }

    /// As [`Token::is_trivia`].
    pub fn is_trivia(&self) -> bool {
        self.trivia
    }

    /// As [`Token::error`].
    pub fn error(&self) -> Option<&str> {
        self.error.as_deref()
    }

    /// As [`Token::highlight`].
    pub fn highlight(&self) -> Highlight {
        self.class
    }

    /// As [`Token::value`].
    pub fn value(&self) -> Option<&Value<'static>> {
        self.value.as_ref().map(|kept| &kept.0)
    }
}

impl<K: Copy, L: From<K>> From<Token<'_, K>> for OwnedToken<L> {
    fn from(token: Token<'_, K>) -> Self {
        OwnedToken {
            kind: token.kind().into(),
            text: token.text().to_owned(),
            start: token.range().start,
            trivia: token.is_trivia(),
            error: token.error().map(str::to_owned),
            class: token.highlight(),
            value: token.value().map(|value| Kept(value.into_owned())),
        }
    }
}

impl<K: TokenKind, L: From<K>> From<&TokenList<'_, K>> for OwnedList<L> {
    fn from(list: &TokenList<'_, K>) -> Self {
        list.iter().collect()
    }
}

impl<K, T: Into<OwnedToken<K>>> FromIterator<T> for OwnedList<K> {
    fn from_iter<I: IntoIterator<Item = T>>(tokens: I) -> Self {
        OwnedList(tokens.into_iter().map(Into::into).collect())
    }
}

impl<K, T: Into<OwnedToken<K>>> Extend<T> for OwnedList<K> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, tokens: I) {
        self.0.extend(tokens.into_iter().map(Into::into));
    }
}

impl<K> Default for OwnedList<K> {
    fn default() -> Self {
        OwnedList(Vec::new())
    }
}

impl<K> Deref for OwnedList<K> {
    type Target = [OwnedToken<K>];

    fn deref(&self) -> &[OwnedToken<K>] {
        &self.0
    }
}

impl<K> IntoIterator for OwnedList<K> {
    type Item = OwnedToken<K>;
    type IntoIter = std::vec::IntoIter<OwnedToken<K>>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'l, K> IntoIterator for &'l OwnedList<K> {
    type Item = &'l OwnedToken<K>;
    type IntoIter = std::slice::Iter<'l, OwnedToken<K>>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl Kept {
    fn key(&self) -> (std::mem::Discriminant<Value<'static>>, i128, Option<&[u8]>) {
        let bits = match self.0 {
            Value::Boolean(boolean) => boolean.into(),
            Value::Integer(integer) => integer,
            Value::Float(float) => float.to_bits().into(),
            _ => 0,
        };
        (std::mem::discriminant(&self.0), bits, self.0.as_bytes())
    }
}

impl PartialEq for Kept {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Kept {}

impl Hash for Kept {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.key().hash(hasher);
    }
}
