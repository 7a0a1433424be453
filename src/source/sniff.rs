//! Telling the encoding of an input from its first bytes.
//!
//! Invariant: an answer that is given early is the one that any sequel would get, so cuts make no difference.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

/// How far into an input its encoding may be declared.
pub(super) const HEAD: usize = 1024;

/// Bytes of UTF-8 text after which nothing can make it another encoding's.
const CLEAR_START: usize = 16;

pub(super) enum Sniffed {
    NeedsMore,
    /// The encoding, and the length of its byte-order mark.
    Known(&'static Encoding, usize),
    /// Some encoding in which ASCII is itself.
    AsciiCompatible,
    Utf32,
}

pub(super) fn sniff(bytes: &[u8], at_end: bool) -> Sniffed {
    const UTF_32_MARKS: [&[u8]; 2] = [b"\xff\xfe\0\0", b"\0\0\xfe\xff"];
    let head = &bytes[..bytes.len().min(HEAD)];
    let may_become = |mark: &[u8]| head.len() < mark.len() && mark.starts_with(head);
    if !at_end && (head.len() < 2 || may_become(b"\xef\xbb\xbf") || UTF_32_MARKS.into_iter().any(may_become)) {
        return Sniffed::NeedsMore;
    }
    if UTF_32_MARKS.iter().any(|mark| head.starts_with(mark)) {
        return Sniffed::Utf32;
    }
    if let Some((encoding, mark)) = Encoding::for_bom(head) {
        return Sniffed::Known(encoding, mark);
    }
    let is_utf8 = starts_utf8(head);
    match head {
        [a, 0, b, 0, ..] if is_text(a) && is_text(b) => Sniffed::Known(UTF_16LE, 0),
        [0, a, 0, b, ..] if is_text(a) && is_text(b) => Sniffed::Known(UTF_16BE, 0),
        _ if (2..=head.len().min(CLEAR_START)).any(|length| is_clearly_narrow(&head[..length])) => {
            Sniffed::AsciiCompatible
        }
        _ if !at_end && head.len() < HEAD => Sniffed::NeedsMore,
        _ if looks_like_utf32(head) => Sniffed::Utf32,
        [a, b, ..] if is_text(a) && is_text(b) && is_utf8 => Sniffed::AsciiCompatible,
        _ if looks_like_utf16(head, 1, is_utf8) => Sniffed::Known(UTF_16LE, 0),
        _ if looks_like_utf16(head, 0, is_utf8) => Sniffed::Known(UTF_16BE, 0),
        _ => Sniffed::AsciiCompatible,
    }
}

fn is_text(byte: &u8) -> bool {
    *byte >= b' ' || byte.is_ascii_whitespace()
}

fn starts_utf8(bytes: &[u8]) -> bool {
    std::str::from_utf8(bytes).map_or_else(|error| error.error_len().is_none(), |_| true)
}

/// Whether `start` is text that need not wait for more. A dump may hold any bytes at all, but it starts with text.
fn is_clearly_narrow(start: &[u8]) -> bool {
    // In UTF-16, two letters are also one character of Chinese, Japanese or Korean.
    let is_east_asian = |high: &u8| matches!(high, 0x30 | 0x4e..=0x9f | 0xac..=0xd7 | 0xff);
    let may_be_utf16 = [start, &start[1..]].iter().any(|bytes| bytes.iter().step_by(2).all(is_east_asian));
    start.iter().all(is_text)
        && starts_utf8(start)
        && (!may_be_utf16 || start.ends_with(b"\n") || start.len() == CLEAR_START)
}

/// Whether each four bytes of `head`, in one order, are a character of the planes that hold text.
fn looks_like_utf32(head: &[u8]) -> bool {
    let units = head.as_chunks::<4>().0;
    let is_text =
        |code: u32| code < 0x4_0000 && char::from_u32(code).is_some_and(|c| !c.is_control() || c.is_whitespace());
    let reads = |read: fn([u8; 4]) -> u32| units.iter().all(|&unit| is_text(read(unit)));
    !units.is_empty() && (reads(u32::from_le_bytes) || reads(u32::from_be_bytes))
}

/// Whether `head` reads as UTF-16 whose units have their high byte at index `high`.
fn looks_like_utf16(head: &[u8], high: usize, is_utf8: bool) -> bool {
    let count =
        |test: &dyn Fn(u8, u8) -> bool| head.chunks_exact(2).filter(|unit| test(unit[high], unit[1 - high])).count();
    let ascii = count(&|high, low| high == 0 && (low.is_ascii_graphic() || low.is_ascii_whitespace()));
    let swapped = count(&|_, low| low == 0);
    // Latin, Greek, Cyrillic, Hebrew and Arabic all have a high byte that is no text in ASCII.
    let alphabetic = count(&|high, _| high < 9);
    let units = head.len() / 2;
    head.len().is_multiple_of(2) && ascii > 2 * swapped && (2 * alphabetic > units || (!is_utf8 && 64 * ascii >= units))
}
