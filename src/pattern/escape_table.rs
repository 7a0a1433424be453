//! A language's own escapes.

use std::borrow::Cow;

use regex_syntax::hir::Hir;

use super::escape_code::{CodeUnit, EscapeCode};
use super::escapes::markers;
use super::{Pattern, hir, surrogate_pair, unescape_to};
use crate::token::Value;

/// What may follow a string's escape character, and what it stands for. For [`Quoted::with_escapes`](super::Quoted::with_escapes).
///
/// Texts are tried first, the longest of them, then codes and then what is skipped, each in order. A string's
/// value is text, or bytes if its escapes make no UTF-8.
///
/// ```
/// use nomlex::pattern::{EscapeCode, EscapeTable, quoted, regex};
///
/// let lua = EscapeTable::new()
///     .texts([("n", "\n"), ("\\", "\\"), ("\"", "\"")])
///     .code(EscapeCode::new("", 10, 1..=3).byte())
///     .skip(regex(r"z\s*"));
/// let string = quoted('"').escape('\\').multiline(false).with_escapes(lua);
/// assert_eq!(string.decode("\"\\65\\z \n B\""), Some("AB".into()));
/// assert_eq!(string.decode(r#""\255""#), Some(vec![255].into()));
/// ```
#[derive(Clone, Debug, Default)]
pub struct EscapeTable {
    texts: Vec<(String, String)>,
    codes: Vec<EscapeCode>,
    skips: Vec<Pattern>,
    unknown: UnknownEscape,
    is_bytes: bool,
    unifies_line_breaks: bool,
}

/// What becomes of an escape that an [`EscapeTable`] does not have. A code's letter without its digits is always an error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum UnknownEscape {
    /// The string is a token with an error.
    #[default]
    Error,
    /// The character stands for itself: `\q` is `q`.
    Itself,
    /// Both stay: `\q` is `\q`.
    Kept,
}

/// What follows the escape character, as regexes.
pub(super) struct EscapeForms {
    pub valid: Hir,
    pub out_of_range: Hir,
    pub skipped: Hir,
}

impl EscapeTable {
    /// A table with no escapes yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds letters, or longer texts, each with what it stands for. A line break stands for LF, CRLF and CR.
    pub fn texts(mut self, texts: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>) -> Self {
        for (written, meant) in texts.into_iter().map(|(written, meant)| (written.into(), meant.into())) {
            if written == "\n" {
                self.texts.push(("\r\n".to_owned(), String::clone(&meant)));
                self.texts.push(("\r".to_owned(), String::clone(&meant)));
            }
            self.texts.push((written, meant));
        }
        self.texts.sort_by_key(|(written, _)| std::cmp::Reverse(written.len()));
        self
    }

    /// Adds an escape of digits.
    pub fn code(mut self, code: EscapeCode) -> Self {
        self.codes.push(code);
        self
    }

    /// Adds a regular pattern that stands for nothing. It may take line breaks, even in a string of one line.
    pub fn skip(mut self, pattern: impl Into<Pattern>) -> Self {
        self.skips.push(pattern.into());
        self
    }

    /// Says what becomes of any other escape.
    pub fn unknown(self, unknown: UnknownEscape) -> Self {
        EscapeTable { unknown, ..self }
    }

    /// Makes every value bytes.
    pub fn bytes(self) -> Self {
        EscapeTable { is_bytes: true, ..self }
    }

    /// Makes a CRLF in the string itself an LF in its value, as a compiler does that reads files of either sort.
    pub fn crlf_as_lf(self) -> Self {
        EscapeTable { unifies_line_breaks: true, ..self }
    }

    /// The value of a string's `content`, in which `doubled` stands twice for once.
    pub(crate) fn decode<'a>(&self, content: &'a str, escape: char, doubled: &[char]) -> Option<Value<'a>> {
        let mut markers = markers(escape, doubled);
        if self.unifies_line_breaks {
            markers.push('\r');
        }
        let decoded = unescape_to(content, &markers, |marker, rest, out: &mut Vec<u8>| {
            if marker == '\r' && self.unifies_line_breaks {
                if !rest.starts_with('\n') {
                    out.push(b'\r');
                }
                return Some(rest);
            }
            if marker == escape {
                return self.unescape(rest, escape, out);
            }
            push(out, marker);
            rest.strip_prefix(doubled)
        });
        Some(match (decoded?, self.is_bytes) {
            (None, true) => Value::Bytes(Cow::Borrowed(content.as_bytes())),
            (None, false) => content.into(),
            (Some(bytes), true) => bytes.into(),
            (Some(bytes), false) => Value::text_or_bytes(bytes),
        })
    }

    pub(super) fn has_skips(&self) -> bool {
        !self.skips.is_empty()
    }

    pub(super) fn forms(&self) -> Result<EscapeForms, String> {
        if let Some(mistake) = self.codes.iter().find_map(EscapeCode::mistake) {
            return Err(mistake.into());
        }
        let skip = |pattern: &Pattern| match pattern.form()? {
            form if form.is_regular() && !form.can_be_empty() => Ok(form.well_formed()),
            _ => Err("what an escape skips must be regular, and cannot be empty".to_owned()),
        };
        let skipped = hir::either(self.skips.iter().map(skip).collect::<Result<_, _>>()?);
        if self.texts.iter().any(|(written, _)| written.is_empty()) {
            return Err("an escape's text cannot be empty".into());
        }
        let mut valid: Vec<Hir> = self.texts.iter().map(|(written, _)| hir::text(written)).collect();
        valid.extend(self.codes.iter().map(EscapeCode::shape).chain([skipped.clone()]));
        valid.extend(
            (self.unknown != UnknownEscape::Error)
                .then(|| hir::none_of(self.codes.iter().filter_map(EscapeCode::first_letter))),
        );
        Ok(EscapeForms {
            valid: hir::either(valid),
            out_of_range: hir::either(self.codes.iter().map(EscapeCode::out_of_range).collect()),
            skipped,
        })
    }

    /// Pushes what the escape at the start of `input` stands for, and returns the rest.
    fn unescape<'a>(&self, input: &'a str, escape: char, out: &mut Vec<u8>) -> Option<&'a str> {
        if let Some((rest, meant)) =
            self.texts.iter().find_map(|(written, meant)| Some((input.strip_prefix(&**written)?, meant)))
        {
            out.extend_from_slice(meant.as_bytes());
            return Some(rest);
        }
        let number = |input: &'a str| {
            self.codes.iter().find_map(|code| code.number(input).ok().map(|(rest, number)| (rest, number, code.unit)))
        };
        match number(input) {
            Some((rest, byte, CodeUnit::Byte)) => {
                out.push(byte as u8);
                return Some(rest);
            }
            Some((rest, high @ 0xd800..0xdc00, CodeUnit::Utf16)) => {
                let (rest, low, _) = number(rest.strip_prefix(escape)?)?;
                push(out, surrogate_pair((high, low)).and_then(char::from_u32)?);
                return Some(rest);
            }
            Some((rest, code, _)) => return char::from_u32(code).map(|c| push(out, c)).map(|()| rest),
            None => {}
        }
        if let Some(found) = self.skips.iter().find_map(|pattern| pattern.scan(input, 0).found) {
            return Some(&input[found.end..]);
        }
        let next = input.chars().next().filter(|&c| self.codes.iter().all(|code| code.first_letter() != Some(c)))?;
        match self.unknown {
            UnknownEscape::Error => return None,
            UnknownEscape::Kept => push(out, escape),
            UnknownEscape::Itself => {}
        }
        push(out, next);
        Some(&input[next.len_utf8()..])
    }
}

fn push(out: &mut Vec<u8>, c: char) {
    out.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes());
}
