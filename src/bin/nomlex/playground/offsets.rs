//! The page counts UTF-16 units, and the lexer bytes.

/// The offset of `text` that is `units` in, or its end.
pub fn in_bytes(text: &str, units: usize) -> usize {
    let mut seen = 0;
    let is_past = |c: char| {
        seen += c.len_utf16();
        seen > units
    };
    text.find(is_past).unwrap_or(text.len())
}

/// The units of `text` before the offset `bytes`.
pub fn in_units(text: &str, bytes: usize) -> usize {
    let units = |&byte: &u8| usize::from(byte & 0xc0 != 0x80) + usize::from(byte >= 0xf0);
    text.as_bytes().iter().take(bytes).map(units).sum()
}
