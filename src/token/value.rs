use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

/// What a token means: a string without its quotes and escapes, a number, a boolean or null.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[serde(untagged)]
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
}

impl<'a> Value<'a> {
    /// Decodes a number: a sign, then digits after `0x`, `0o` or `0b`, or a decimal with optional
    /// fraction and exponent. `_` may separate digits. A number too large for a float has no value.
    ///
    /// ```
    /// use nomlex::Value;
    /// assert_eq!(Value::number("-0x1_0"), Some(Value::Integer(-16)));
    /// assert_eq!(Value::number("1e999"), None);
    /// ```
    pub fn number(text: &str) -> Option<Value<'_>> {
        super::number::decode(text)
    }

    /// Decodes `true` or `false`, in any case.
    pub fn boolean(text: &str) -> Option<Value<'_>> {
        let is_true = text.eq_ignore_ascii_case("true");
        (is_true || text.eq_ignore_ascii_case("false")).then_some(Value::Boolean(is_true))
    }

    /// The text, if this is text.
    pub fn as_str(&self) -> Option<&str> {
        if let Value::Text(text) = self { Some(text) } else { None }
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

/// As a literal: text is quoted and escaped.
impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Null => f.write_str("null"),
            Value::Boolean(boolean) => write!(f, "{boolean}"),
            Value::Integer(integer) => write!(f, "{integer}"),
            Value::Float(float) => write!(f, "{float:?}"),
            Value::Text(text) => f.write_str(&crate::source::quote(text)),
        }
    }
}

/// Decodes a token's text.
pub(crate) type ValueFn = Arc<dyn for<'a> Fn(&'a str) -> Option<Value<'a>> + Send + Sync>;

pub(crate) fn value_fn(decode: impl for<'a> Fn(&'a str) -> Option<Value<'a>> + Send + Sync + 'static) -> ValueFn {
    Arc::new(decode)
}
