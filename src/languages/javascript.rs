use std::sync::LazyLock;

use nom::branch::alt;
use nom::character::complete::{anychar, char, digit1};
use nom::combinator::{not, verify};
use nom::multi::many_till;
use nom::sequence::preceded;
use nom::{IResult, Parser};

use crate::pattern::{EscapeCode, EscapeTable, UnknownEscape};
use crate::token::Value;

/// A name with its `\u` escapes decoded.
pub(super) fn name(token: &str) -> Option<Value<'_>> {
    static ESCAPES: LazyLock<EscapeTable> = LazyLock::new(|| {
        EscapeTable::new()
            .code(EscapeCode::new("u", 16, 4..=4))
            .code(EscapeCode::new("u{", 16, 1..=6).close("}").leading_zeros())
    });
    ESCAPES.decode(token, '\\', &[])
}

/// The cooked text of a template, in which each line end is LF.
pub(super) fn template(token: &str) -> Option<Value<'_>> {
    static ESCAPES: LazyLock<EscapeTable> = LazyLock::new(|| {
        EscapeTable::new()
            .texts("0bfnrtv".chars().zip("\0\x08\x0c\n\r\t\x0b".chars()))
            .texts(["\n", "\u{2028}", "\u{2029}"].map(|line_end| (line_end, "")))
            .code(EscapeCode::new("x", 16, 2..=2))
            .code(EscapeCode::new("u", 16, 4..=4).utf16())
            .code(EscapeCode::new("u{", 16, 1..=6).close("}").leading_zeros().utf16())
            .unknown(UnknownEscape::Itself)
    });
    not(many_till(alt((preceded(char('\\'), anychar), anychar)).map(drop), old_escape)).parse_complete(token).ok()?;
    if token.contains('\r') {
        return ESCAPES.decode(&token.replace("\r\n", "\n").replace('\r', "\n"), '\\', &[]).map(Value::into_owned);
    }
    ESCAPES.decode(token, '\\', &[])
}

/// An escape of digits other than a lone `\0`. Only a tagged template may have one, and then has no cooked text.
fn old_escape(input: &str) -> IResult<&str, &str> {
    verify(preceded(char('\\'), digit1), |digits: &str| digits != "0").parse_complete(input)
}

/// A number, a big integer, or an octal in the old form `017`.
pub(super) fn number(token: &str) -> Option<Value<'_>> {
    match token.strip_prefix('0').filter(|digits| !digits.is_empty() && digits.chars().all(|c| c.is_digit(8))) {
        Some(digits) => Value::number(&format!("0o{digits}")).map(Value::into_owned),
        None => Value::number(token.strip_suffix('n').unwrap_or(token)),
    }
}
