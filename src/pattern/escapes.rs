use std::borrow::Cow;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while_m_n};
use nom::character::complete::{anychar, char};
use nom::combinator::{map_opt, value};
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use smallvec::SmallVec;

use super::Marker;
use crate::source::Span;

/// What the escape character means when a [`quoted`](super::quoted) string is decoded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Escapes {
    /// Those of C, JSON and Rust: `\n`, `\r`, `\t`, `\b`, `\f`, `\v`, `\0`, `\x41`, `\u00e9` (a
    /// surrogate pair too) and `\u{e9}`. An escaped line break is dropped, and any other character
    /// stands for itself. A string with half a surrogate pair has no value.
    #[default]
    Standard,
    /// The next character stands for itself: `\n` is `n`.
    Literal,
    /// The escape is dropped only before the quote and before itself: `"C:\dir"` keeps its backslash.
    Minimal,
}

impl Escapes {
    /// Decodes the content of a string that ends with `close`.
    pub(crate) fn decode<'a>(
        self,
        content: &'a str,
        escape: char,
        close: &Marker,
        doubled: &[char],
    ) -> Option<Cow<'a, str>> {
        unescape(content, &markers(escape, doubled), |marker, input, text| {
            if marker != escape {
                text.push(marker);
                return Some(input.strip_prefix(doubled).unwrap_or(input));
            }
            let Some(next) = input.chars().next() else {
                text.push(escape);
                return Some(input);
            };
            match self {
                Escapes::Standard => {
                    let (rest, decoded) = standard(Span::new(input), escape).ok()?;
                    text.extend(decoded);
                    return Some(rest.into_fragment());
                }
                Escapes::Minimal if next != escape && close.strip(input).is_none() => text.extend([escape, next]),
                Escapes::Minimal | Escapes::Literal => text.push(next),
            }
            Some(&input[next.len_utf8()..])
        })
    }
}

pub(super) fn markers(escape: char, doubled: &[char]) -> SmallVec<[char; 4]> {
    doubled.iter().copied().chain([escape]).collect()
}

/// What a string is decoded to.
pub(crate) trait Decoded: Default {
    fn push_text(&mut self, text: &str);
}

impl Decoded for String {
    fn push_text(&mut self, text: &str) {
        self.push_str(text);
    }
}

impl Decoded for Vec<u8> {
    fn push_text(&mut self, text: &str) {
        self.extend_from_slice(text.as_bytes());
    }
}

/// Copies `content`, calling `decode` after each of the `markers` to push what it stands for and return the rest.
/// All escapes are decoded through this. It gives `Some(None)` where there is no marker.
pub(crate) fn unescape_to<'a, Out: Decoded>(
    content: &'a str,
    markers: &[char],
    mut decode: impl FnMut(char, &'a str, &mut Out) -> Option<&'a str>,
) -> Option<Option<Out>> {
    let find = |text: &str| match *markers {
        [a] if a.is_ascii() => memchr::memchr(a as u8, text.as_bytes()),
        [a, b] if a.is_ascii() && b.is_ascii() => memchr::memchr2(a as u8, b as u8, text.as_bytes()),
        [] => None,
        _ => text.find(markers),
    };
    let mut rest = content;
    let mut out = Out::default();
    while let Some(at) = find(rest) {
        out.push_text(&rest[..at]);
        let mut chars = rest[at..].chars();
        rest = decode(chars.next()?, chars.as_str(), &mut out)?;
    }
    Some((rest.len() < content.len()).then(|| {
        out.push_text(rest);
        out
    }))
}

/// The content with its escapes decoded, as text. It is borrowed where there is no marker.
pub(crate) fn unescape<'a>(
    content: &'a str,
    markers: &[char],
    decode: impl FnMut(char, &'a str, &mut String) -> Option<&'a str>,
) -> Option<Cow<'a, str>> {
    Some(unescape_to(content, markers, decode)?.map_or(Cow::Borrowed(content), Cow::Owned))
}

/// `text` with each CRLF as LF.
pub(crate) fn crlf_as_lf(text: &str) -> Cow<'_, str> {
    if text.contains("\r\n") { text.replace("\r\n", "\n").into() } else { text.into() }
}

/// What follows the escape character.
fn standard(input: Span, escape: char) -> IResult<Span, Option<char>> {
    let braced = delimited(tag("u{"), hex(1, 6), char('}'));
    let half = || preceded(char('u'), hex(4, 4));
    let pair = map_opt((half(), preceded(char(escape), half())), surrogate_pair);
    let code = alt((pair, preceded(char('u'), hex(4, 4)), braced, preceded(char('x'), hex(2, 2))));
    let code = code.flat_map(|code| nom::combinator::cut(map_opt(nom::combinator::success(code), char::from_u32)));
    let named = anychar.map(|c| match c {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'b' => '\x08',
        'f' => '\x0c',
        'v' => '\x0b',
        '0' => '\0',
        other => other,
    });
    alt((code.map(Some), value(None, line_break), named.map(Some))).parse(input)
}

/// Between `min` and `max` hexadecimal digits, eight at most.
pub(crate) fn hex<'a>(
    min: usize,
    max: usize,
) -> impl Parser<Span<'a>, Output = u32, Error = nom::error::Error<Span<'a>>> {
    map_opt(take_while_m_n(min, max, |c: char| c.is_ascii_hexdigit()), |digits: Span| {
        u32::from_str_radix(&digits, 16).ok()
    })
}

/// line_break = CRLF | LF | CR
pub(crate) fn line_break(input: Span) -> IResult<Span, Span> {
    alt((tag("\r\n"), tag("\n"), tag("\r"))).parse(input)
}

/// One to three octal digits.
pub(crate) fn octal(input: Span) -> IResult<Span, u32> {
    map_opt(take_while_m_n(1, 3, |c: char| c.is_digit(8)), |digits: Span| u32::from_str_radix(&digits, 8).ok())
        .parse(input)
}

pub(crate) fn surrogate_pair((high, low): (u32, u32)) -> Option<u32> {
    let is_pair = (0xd800..0xdc00).contains(&high) && (0xdc00..0xe000).contains(&low);
    is_pair.then(|| 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00))
}
