//! Facts about a `&str` that every layer needs.

/// The input of every pattern: text that knows its offset and line.
pub type Span<'a> = nom_locate::LocatedSpan<&'a str>;

pub(crate) const BYTE_ORDER_MARK: &str = "\u{feff}";

/// The nearest character boundary of `text` at or before `offset`.
pub(crate) fn floor_boundary(text: &str, offset: usize) -> usize {
    let mut offset = offset.min(text.len());
    while !text.is_char_boundary(offset) {
        offset -= 1;
    }
    offset
}
