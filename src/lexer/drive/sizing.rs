//! How much to scan at a time, and how much room its tokens need.

use crate::token::Raw;

/// Bytes scanned at a time where something works on the tokens afterwards, so that they are still in the cache.
pub(super) const BATCH: usize = 15 << 10;

/// Makes room for the tokens of `remaining` bytes, if they are like the `seen` bytes whose tokens are in `out`.
pub(super) fn reserve_like(out: &mut Vec<Raw>, seen: usize, remaining: usize) {
    if remaining > 0 {
        let expected = (out.len() as f64 / seen.max(1) as f64 * 1.25 * remaining as f64) as usize;
        // It is only an estimate, so it is no matter if there is not that much memory.
        let _ = out.try_reserve(expected.min(remaining) + 4096);
    }
}
