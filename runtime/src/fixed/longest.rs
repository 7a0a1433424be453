//! The scan for a grammar whose automaton decides every token by itself, and never reads far in vain.
//!
//! With no conditions and no blocks there is no contest to hold, and each token pays for itself, so there is nothing to count.

use crate::fixed::table::Table;
use crate::scan::unmatched::end_of_unmatched;

/// The end of the token at `at`, and the index of its match unless it is unmatched text.
///
/// `start_state` is told an offset, and whether unmatched text stands before it.
#[inline(never)]
pub fn token<T: Table>(bytes: &[u8], at: usize, start_state: impl Fn(usize, bool) -> u16) -> (usize, Option<usize>) {
    if let Some((end, index)) = last_match::<T>(bytes, at, start_state(at, false)) {
        return (end, Some(index));
    }
    let matches_at = |at: usize| Ok::<bool, ()>(last_match::<T>(bytes, at, start_state(at, true)).is_some());
    (end_of_unmatched(bytes, T::IS_UTF8, at, matches_at).unwrap_or(bytes.len()), None)
}

fn last_match<T: Table>(bytes: &[u8], mut at: usize, mut state: u16) -> Option<(usize, usize)> {
    let mut last = None;
    while state != 0 {
        let (class, length) = T::class_at(bytes, at);
        if let Some(index) = T::accepts(state, class) {
            last = Some((at, index));
        }
        state = T::next_state(state, class);
        at += length;
    }
    last
}
