use std::sync::LazyLock;

use crate::pattern::{EscapeCode, EscapeTable};
use crate::token::Value;

/// A name with its `\u` escapes decoded.
pub(super) fn name(token: &str) -> Option<Value<'_>> {
    static ESCAPES: LazyLock<EscapeTable> = LazyLock::new(|| {
        EscapeTable::new().code(EscapeCode::new("u", 16, 4..=4)).code(EscapeCode::new("u{", 16, 1..=10).close("}"))
    });
    ESCAPES.decode(token, '\\', None)
}

/// A number, a big integer, or an octal in the old form `017`.
pub(super) fn number(token: &str) -> Option<Value<'_>> {
    match token.strip_prefix('0').filter(|digits| !digits.is_empty() && digits.chars().all(|c| c.is_digit(8))) {
        Some(digits) => Value::number(&format!("0o{digits}")).map(Value::into_owned),
        None => Value::number(token.strip_suffix('n').unwrap_or(token)),
    }
}
