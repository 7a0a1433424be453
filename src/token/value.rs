use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

/// What a token means: a string without its quotes and escapes, bytes, a number, a boolean or null.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// `null`
    Null,
    /// `true` or `false`
    Boolean(bool),
    /// An integer that fits an `i64` or a `u64`, exactly.
    Integer(i128),
    /// Any other number, as the nearest finite float.
    Float(f64),
    /// Text, borrowed from the source where there is nothing to unescape.
    Text(Cow<'a, str>),
    /// The content of a string whose escapes need not make UTF-8.
    Bytes(Cow<'a, [u8]>),
}

impl<'a> Value<'a> {
    /// Decodes `true` or `false`, in any case.
    pub fn boolean(text: &str) -> Option<Value<'_>> {
        let is_true = text.eq_ignore_ascii_case("true");
        (is_true || text.eq_ignore_ascii_case("false")).then_some(Value::Boolean(is_true))
    }

    pub(crate) fn text_or_bytes(bytes: Vec<u8>) -> Value<'static> {
        String::from_utf8(bytes).map_or_else(|error| error.into_bytes().into(), Value::from)
    }

    /// The text, if this is text.
    pub fn as_str(&self) -> Option<&str> {
        if let Value::Text(text) = self { Some(text) } else { None }
    }

    /// The bytes, if this is bytes or text.
    pub fn as_bytes(&self) -> Option<&[u8]> {
        if let Value::Bytes(bytes) = self { Some(bytes) } else { self.as_str().map(str::as_bytes) }
    }

    /// The integer, if this is one that fits.
    pub fn as_i64(&self) -> Option<i64> {
        if let Value::Integer(integer) = *self { integer.try_into().ok() } else { None }
    }

    /// The nearest float, if this is a number.
    pub fn as_f64(&self) -> Option<f64> {
        match *self {
            Value::Integer(integer) => Some(integer as f64),
            Value::Float(float) => Some(float),
            _ => None,
        }
    }

    /// The text with the source's lifetime, if this is text.
    pub fn into_text(self) -> Option<Cow<'a, str>> {
        if let Value::Text(text) = self { Some(text) } else { None }
    }

    /// A copy that outlives the source.
    pub fn into_owned(self) -> Value<'static> {
        match self {
            Value::Null => Value::Null,
            Value::Boolean(boolean) => Value::Boolean(boolean),
            Value::Integer(integer) => Value::Integer(integer),
            Value::Float(float) => Value::Float(float),
            Value::Text(text) => Value::Text(Cow::Owned(text.into_owned())),
            Value::Bytes(bytes) => Value::Bytes(Cow::Owned(bytes.into_owned())),
        }
    }
}

impl<'a> From<&'a str> for Value<'a> {
    fn from(text: &'a str) -> Self {
        Value::Text(Cow::Borrowed(text))
    }
}

impl From<String> for Value<'_> {
    fn from(text: String) -> Self {
        Value::Text(Cow::Owned(text))
    }
}

impl From<Vec<u8>> for Value<'_> {
    fn from(bytes: Vec<u8>) -> Self {
        Value::Bytes(Cow::Owned(bytes))
    }
}

/// As the value itself, with no mark of its sort.
impl serde::Serialize for Value<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Value::Null => serializer.serialize_unit(),
            Value::Boolean(boolean) => serializer.serialize_bool(*boolean),
            Value::Integer(integer) => serializer.serialize_i128(*integer),
            Value::Float(float) => serializer.serialize_f64(*float),
            Value::Text(text) => serializer.serialize_str(text),
            Value::Bytes(bytes) => serializer.serialize_bytes(bytes),
        }
    }
}

/// As a literal: text is quoted and escaped.
impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Null => f.write_str("null"),
            Value::Boolean(boolean) => write!(f, "{boolean}"),
            Value::Integer(integer) => write!(f, "{integer}"),
            Value::Float(float) => write!(f, "{float:?}"),
            Value::Text(text) => fmt::Display::fmt(&crate::source::InQuotes(text), f),
            Value::Bytes(bytes) => write!(f, "b\"{}\"", bytes.escape_ascii()),
        }
    }
}

/// Decodes a token's text.
pub(crate) type ValueFn = Arc<dyn for<'a> Fn(&'a str) -> Option<Value<'a>> + Send + Sync>;

pub(crate) fn value_fn(decode: impl for<'a> Fn(&'a str) -> Option<Value<'a>> + Send + Sync + 'static) -> ValueFn {
    Arc::new(decode)
}
