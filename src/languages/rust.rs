use std::sync::LazyLock;

use nom::{IResult, Parser};

use crate::pattern::{Delimited, EscapeCode, EscapeTable, delimited};
use crate::source::Span;
use crate::token::Value;

/// A block comment that nests, for a rule that also says what it starts with.
pub(super) fn nested_comment(input: Span) -> IResult<Span, Span> {
    static COMMENT: LazyLock<Delimited> = LazyLock::new(|| delimited("/*", "*/").nested());
    (&*COMMENT).parse(input)
}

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
    let content = token.get(token.find('"')? + 1..token.rfind('"')?)?;
    Some(if token.starts_with('b') { Value::Bytes(content.as_bytes().into()) } else { content.into() })
}
