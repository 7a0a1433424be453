use std::sync::LazyLock;

use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::character::complete::one_of;
use nom::combinator::{opt, recognize};
use nom::{IResult, Parser};

use crate::pattern::{EscapeCode, EscapeTable, UnknownEscape, crlf_as_lf, regex};
use crate::token::Value;

/// A string or a character constant. An escape of digits is a byte, unless the prefix makes it a wide character.
pub(super) fn string(token: &str) -> Option<Value<'_>> {
    static ESCAPES: LazyLock<[EscapeTable; 2]> = LazyLock::new(|| {
        let braced = |open: &str, base: u32| EscapeCode::new(open, base, 1..=32).close("}").leading_zeros();
        let letters = EscapeTable::new()
            .texts("abefnrtv".chars().zip("\x07\x08\x1b\x0c\n\r\t\x0b".chars()))
            .code(EscapeCode::new("u", 16, 4..=4))
            .code(EscapeCode::new("U", 16, 8..=8))
            .code(braced("u{", 16))
            .skip(regex(r"[ \t]*(?:\r\n|\r|\n)"))
            .unknown(UnknownEscape::Itself);
        let codes = || {
            [
                EscapeCode::new("x", 16, 1..=32).leading_zeros(),
                EscapeCode::new("", 8, 1..=3),
                braced("x{", 16),
                braced("o{", 8),
            ]
            .into_iter()
        };
        [EscapeCode::byte, EscapeCode::utf16].map(|unit| codes().map(unit).fold(letters.clone(), EscapeTable::code))
    });
    let (prefix, quoted) = token.split_at(token.find(['\'', '"'])?);
    // The names of characters are not known here.
    if quoted.replace(r"\\", "").contains(r"\N{") {
        return None;
    }
    ESCAPES[usize::from(matches!(prefix, "u" | "U" | "L"))].decode(quoted.get(1..quoted.len() - 1)?, '\\', &[])
}

/// The content of `R"x(...)x"`.
pub(super) fn raw_string(token: &str) -> Option<Value<'_>> {
    let (opener, rest) = token.split_once('(')?;
    Some(Value::Text(crlf_as_lf(rest.strip_suffix('"')?.strip_suffix(opener.split_once('"')?.1)?.strip_suffix(')')?)))
}

/// The value of a preprocessing number that is a constant.
pub(super) fn number(token: &str) -> Option<Value<'_>> {
    let plain: String = token.split(['\'', '\\', '\r', '\n']).collect::<String>().to_ascii_lowercase();
    let is_hex = plain.starts_with("0x");
    let is_float = plain.contains(if is_hex { ['.', 'p'] } else { ['.', 'e'] });
    let digits_from =
        if is_hex && is_float { plain.find('p')? + 1 } else { 2 * usize::from(is_hex || plain.starts_with("0b")) };
    let is_digit = |c: char| {
        c.is_digit(if is_hex && !is_float { 16 } else { 10 }) || (is_float && matches!(c, '.' | 'e' | '+' | '-'))
    };
    let (number, suffix) = plain.split_at(plain.len() - plain[digits_from..].trim_start_matches(is_digit).len());
    let (rest, _) = if is_float { float_suffix(suffix) } else { integer_suffix(suffix) }.ok()?;
    let is_octal = !is_float && digits_from == 0 && number.starts_with('0');
    rest.is_empty()
        .then(|| Value::number(&format!("{}{number}", if is_octal { "0o" } else { "" })).map(Value::into_owned))?
}

/// suffix = ["u"] [size] | size "u"
fn integer_suffix(input: &str) -> IResult<&str, &str> {
    let size = || alt((tag("ll"), tag("l"), tag("wb"), tag("z")));
    alt((recognize((size(), tag("u"))), recognize((opt(tag("u")), opt(size()))))).parse_complete(input)
}

/// suffix = "df" | "dd" | "dl" | ("f" | "d") digit+ ["x"] | "f" | "l"
fn float_suffix(input: &str) -> IResult<&str, &str> {
    let sized = recognize((one_of("fd"), nom::character::complete::digit1, opt(tag("x"))));
    recognize(opt(alt((sized, recognize((tag("d"), one_of("fdl"))), recognize(one_of("fl")))))).parse_complete(input)
}

/// What stands between the brackets or quotes, where a backslash is no escape.
pub(super) fn header_name(token: &str) -> Option<Value<'_>> {
    token.get(1..token.len().checked_sub(1)?).map(Value::from)
}
