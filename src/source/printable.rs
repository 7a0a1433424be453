use std::borrow::Cow;
use std::fmt;

/// Makes text safe to show in a terminal: each control character other than
/// tab and LF, and each one that reorders text, becomes one visible character.
///
/// ```
/// assert_eq!(nomlex::printable("\u{1b}[2J"), "␛[2J");
/// ```
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_hidden = |c: char| steers_terminal(c) && c != '\t' && c != '\n';
    if !text.contains(is_hidden) {
        return Cow::Borrowed(text);
    }
    let picture = |c: char| match c {
        _ if !is_hidden(c) => c,
        '\0'..='\x1f' => char::from_u32(0x2400 + c as u32).unwrap_or(char::REPLACEMENT_CHARACTER),
        '\x7f' => '␡',
        _ => char::REPLACEMENT_CHARACTER,
    };
    Cow::Owned(text.chars().map(picture).collect())
}

/// Displays as the text in double quotes on one line, with the escapes of a Rust string.
///
/// Snapshots store this, so unlike `{:?}` it does not depend on a Unicode version.
pub(crate) struct InQuotes<'a>(pub &'a str);

impl fmt::Display for InQuotes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_escaped = |&(_, c): &(usize, char)| {
            steers_terminal(c) || matches!(c, '"' | '\\' | '\u{a0}' | '\u{200b}' | '\u{2028}' | '\u{2029}' | '\u{feff}')
        };
        let mut written = 0;
        f.write_str("\"")?;
        for (at, c) in self.0.char_indices().filter(is_escaped) {
            f.write_str(&self.0[written..at])?;
            written = at + c.len_utf8();
            match c {
                '"' => f.write_str("\\\""),
                '\\' => f.write_str("\\\\"),
                '\n' => f.write_str("\\n"),
                '\r' => f.write_str("\\r"),
                '\t' => f.write_str("\\t"),
                _ => write!(f, "\\u{{{:x}}}", c as u32),
            }?;
        }
        f.write_str(&self.0[written..])?;
        f.write_str("\"")
    }
}

pub(crate) fn quote(text: &str) -> String {
    InQuotes(text).to_string()
}

fn steers_terminal(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
