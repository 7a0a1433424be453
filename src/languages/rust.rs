use std::borrow::Cow;
use std::sync::LazyLock;

use crate::pattern::{EscapeCode, EscapeTable, crlf_as_lf};
use crate::token::Value;

/// A character as text, or a byte as its number.
pub(super) fn character(token: &str) -> Option<Value<'_>> {
    static ESCAPES: LazyLock<EscapeTable> = LazyLock::new(|| {
        let texts = [("n", "\n"), ("r", "\r"), ("t", "\t"), ("0", "\0"), ("\\", "\\"), ("'", "'"), ("\"", "\"")];
        let unicode = EscapeCode::new("u{", 16, 1..=6).close("}").separator('_');
        EscapeTable::new().texts(texts).code(EscapeCode::new("x", 16, 2..=2).byte()).code(unicode)
    });
    let value = ESCAPES.decode(token.get(token.find('\'')? + 1..token.rfind('\'')?)?, '\\', &[])?;
    if token.starts_with('b') {
        value.as_bytes()?.first().map(|&byte| Value::Integer(byte.into()))
    } else {
        Some(value)
    }
}

/// The content of a raw string, which is bytes after `b`.
pub(super) fn raw_string(token: &str) -> Option<Value<'_>> {
    let content = crlf_as_lf(token.get(token.find('"')? + 1..token.rfind('"')?)?);
    Some(match content {
        Cow::Borrowed(text) if token.starts_with('b') => Value::Bytes(text.as_bytes().into()),
        Cow::Owned(text) if token.starts_with('b') => text.into_bytes().into(),
        text => Value::Text(text),
    })
}
