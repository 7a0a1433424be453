use std::sync::LazyLock;

use crate::pattern::{EscapeCode, EscapeTable, regex};
use crate::token::Value;

/// Any of the four kinds of string. A line break straight after three quotes is no part of it.
pub(super) fn string(token: &str) -> Option<Value<'_>> {
    static ESCAPES: LazyLock<EscapeTable> = LazyLock::new(|| {
        let texts = [
            ("b", "\x08"),
            ("t", "\t"),
            ("n", "\n"),
            ("f", "\x0c"),
            ("r", "\r"),
            ("e", "\x1b"),
            ("\"", "\""),
            ("\\", "\\"),
        ];
        let codes = [("x", 2), ("u", 4), ("U", 8)].map(|(letter, digits)| EscapeCode::new(letter, 16, digits..=digits));
        codes
            .into_iter()
            .fold(EscapeTable::new().texts(texts), EscapeTable::code)
            .skip(regex(r"[ \t]*[\r\n][ \t\r\n]*"))
    });
    let quotes = if token.starts_with("\"\"\"") || token.starts_with("'''") { 3 } else { 1 };
    let content = token.get(quotes..token.len().checked_sub(quotes)?)?;
    let content =
        ["\r\n", "\n", "\r"].iter().find_map(|line_break| content.strip_prefix(line_break)).unwrap_or(content);
    if token.starts_with('"') { ESCAPES.decode(content, '\\', &[]) } else { Some(content.into()) }
}

/// A number, of which `-0` is an integer.
pub(super) fn number(token: &str) -> Option<Value<'_>> {
    Value::number(if token == "-0" { "0" } else { token })
}
