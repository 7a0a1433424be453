//! Characters, and their classes.

use super::tables::{BYTES, CONTEXTS, FOLDED, INTERVAL_CLASSES, INTERVALS, LOW_CLASSES, WIDTH};

/// The class of the end of the text.
pub const END: usize = WIDTH - 1;

/// The context of the start and of the end of the text.
const EDGE: usize = 1;

/// The character at `at`, and its length.
#[inline]
pub fn char_at(bytes: &[u8], at: usize) -> Option<(char, usize)> {
    let first = *bytes.get(at)?;
    if BYTES || first.is_ascii() {
        return Some((first.into(), 1));
    }
    let length = first.leading_ones() as usize;
    let rest = bytes.get(at + 1..at + length)?;
    let code = rest.iter().fold(u32::from(first) & (0x7f >> length), |code, byte| (code << 6) | u32::from(byte & 0x3f));
    Some((char::from_u32(code)?, length))
}

/// The class of the character at `at`, and its length.
#[inline(always)]
pub fn class_at(bytes: &[u8], at: usize) -> (usize, usize) {
    match bytes.get(at) {
        Some(&byte) if BYTES || byte.is_ascii() => (LOW_CLASSES[usize::from(byte)].into(), 1),
        Some(&byte @ ..0xe0) if LOW_CLASSES.len() >= 0x800 => {
            let code = (usize::from(byte & 0x1f) << 6) | bytes.get(at + 1).map_or(0, |&next| usize::from(next & 0x3f));
            (LOW_CLASSES.get(code).map_or(END, |&class| class.into()), 2)
        }
        Some(_) => wide_class_at(bytes, at),
        None => (END, 0),
    }
}

#[inline(never)]
fn wide_class_at(bytes: &[u8], at: usize) -> (usize, usize) {
    let Some((c, length)) = char_at(bytes, at) else { return (END, 0) };
    let by_interval = || INTERVAL_CLASSES.get(INTERVALS.partition_point(|&first| first <= c.into()).wrapping_sub(1));
    (LOW_CLASSES.get(c as usize).or_else(by_interval).map_or(END, |&class| class.into()), length)
}

/// What an assertion such as `\b` can tell about a character of `class`.
#[inline(always)]
pub fn context_of(class: usize) -> usize {
    CONTEXTS.get(class).map_or(EDGE, |&context| context.into())
}

/// The same for the character before `at`.
pub fn context_before(bytes: &[u8], at: usize) -> usize {
    let is_first = |byte: &u8| BYTES || byte & 0xc0 != 0x80;
    let before = bytes.get(..at).and_then(|before| before.iter().rposition(is_first));
    before.map_or(EDGE, |before| context_of(class_at(bytes, before).0))
}

/// One character that stands for all the cases of `c`, as far as the grammar can ask.
pub fn fold(c: char) -> char {
    let found = FOLDED.binary_search_by_key(&c, |pair| pair.0).ok().and_then(|index| FOLDED.get(index));
    found.map_or(c.to_ascii_uppercase(), |pair| pair.1)
}
