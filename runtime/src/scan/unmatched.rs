//! Text that no rule matches is one token, up to where some rule does.

/// The first offset after `start` at which `matches_at` holds, or else the end of `bytes`.
///
/// If the bytes are UTF-8, only the starts of characters are tried.
#[inline]
pub fn end_of_unmatched<E>(
    bytes: &[u8],
    is_utf8: bool,
    start: usize,
    mut matches_at: impl FnMut(usize) -> Result<bool, E>,
) -> Result<usize, E> {
    for (at, byte) in bytes.iter().enumerate().skip(start + 1) {
        let is_inside_character = is_utf8 && byte & 0xc0 == 0x80;
        if !is_inside_character && matches_at(at)? {
            return Ok(at);
        }
    }
    Ok(bytes.len())
}
