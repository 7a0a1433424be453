//! Rust's spelling of values. Whatever a user's text holds, it stays text.

use std::fmt::Display;

pub(super) fn string(text: &str) -> String {
    format!("\"{}\"", text.escape_default())
}

pub(super) fn bytes(bytes: &[u8]) -> String {
    format!("b\"{}\"", bytes.escape_ascii())
}

pub(super) fn character(c: char) -> String {
    format!("'{}'", c.escape_default())
}

pub(super) fn option(value: Option<impl Display>) -> String {
    match value {
        Some(value) => format!("Some({value})"),
        None => "None".to_owned(),
    }
}

/// Text on one line, with nothing in it that the compiler would warn about.
pub(super) fn comment(text: &str) -> String {
    let mut shown = String::new();
    for c in text.trim_end().chars() {
        if c.is_ascii_graphic() || c == ' ' || c.is_alphanumeric() {
            shown.push(c);
        } else {
            shown.extend(c.escape_default());
        }
    }
    shown
}

/// `[a,b,c]`, on one line: a changed rule renumbers a whole table, which no reviewer can read.
pub(super) fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    format!("[{}]", items.join(","))
}

/// A `static` array.
pub(super) fn table(name: &str, item_type: &str, items: impl IntoIterator<Item = impl Display>) -> String {
    let items: Vec<_> = items.into_iter().collect();
    format!("pub static {name}: [{item_type}; {}] = {};", items.len(), list(items))
}

/// A table that the compiler is to see into, wherever the lexer is inlined.
pub(super) fn transparent_table(name: &str, item_type: &str, items: impl IntoIterator<Item = impl Display>) -> String {
    format!("pub const {name}: &[{item_type}] = &{};", list(items))
}

/// The pattern `1 | 3..=5`, for `numbers` in order.
pub(super) fn pattern(numbers: &[usize]) -> String {
    let mut ranges: Vec<String> = Vec::new();
    for run in numbers.chunk_by(|one, next| one + 1 == *next) {
        ranges.push(match run {
            [first, .., last] => format!("{first}..={last}"),
            _ => run[0].to_string(),
        });
    }
    ranges.join(" | ")
}

/// The index of `item` among those that are `known`, to which it is added if it is new.
pub(super) fn numbered<T: PartialEq>(known: &mut Vec<T>, item: T) -> usize {
    if let Some(index) = known.iter().position(|own| *own == item) {
        return index;
    }
    known.push(item);
    known.len() - 1
}
