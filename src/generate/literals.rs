//! Rust's spelling of values. Whatever a user's text holds, it stays text.

use std::fmt::{Display, Write};

use crate::lexer::table::CODES;
use crate::token::Tag;

/// The tags before this one stand for the codes of the engine's table, which a generated lexer does not have.
pub(super) const FIRST_TAG: usize = CODES;

const LINE: usize = 110;

/// A tag as the generated lexer numbers it.
pub(super) fn tag(tag: Tag) -> usize {
    usize::from(tag) - FIRST_TAG
}

pub(super) fn string(text: &str) -> String {
    format!("\"{}\"", text.escape_default())
}

pub(super) fn character(c: char) -> String {
    format!("'{}'", c.escape_default())
}

/// Text on one line, with nothing in it that the compiler would warn about.
pub(super) fn comment(text: &str) -> String {
    let shown = |c: char| {
        if c.is_ascii_graphic() || c == ' ' || c.is_alphanumeric() {
            c.to_string()
        } else {
            c.escape_default().collect()
        }
    };
    text.trim_end().chars().map(shown).collect()
}

pub(super) fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    let (mut text, mut line_start) = ("[".to_owned(), 0);
    for item in items {
        if text.len() - line_start > LINE {
            line_start = text.len();
            text.push_str("\n    ");
        }
        _ = write!(text, "{item},");
    }
    text.trim_end_matches(',').to_owned() + "]"
}

/// A `static` array.
pub(super) fn table(name: &str, sort: &str, items: impl IntoIterator<Item = impl Display>) -> String {
    let mut count = 0;
    let items = list(items.into_iter().inspect(|_| count += 1));
    format!("pub static {name}: [{sort}; {count}] = {items};\n")
}

/// The index of `item` among those that are `known`, to which it is added if it is new.
pub(super) fn numbered<T: PartialEq>(known: &mut Vec<T>, item: T) -> usize {
    known.iter().position(|own| *own == item).unwrap_or_else(|| {
        known.push(item);
        known.len() - 1
    })
}

/// A table that the compiler is to see into, wherever the lexer is inlined.
pub(super) fn folded(name: &str, sort: &str, items: impl IntoIterator<Item = impl Display>) -> String {
    format!("pub const {name}: &[{sort}] = &{};\n", list(items))
}
