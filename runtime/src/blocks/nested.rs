//! A block from an opener to its closer, in which blocks may stand to any depth.

use crate::blocks::scan::{Match, Scan};

/// block = open (block | any)* close
///
/// `open` and `close` give the end of their marker if it stands at an offset. `next_candidate` gives the first offset from a given
/// one at which either may stand. A block that never closes has the error `unclosed`, and goes on to `length`.
pub fn nested<E>(
    at: usize,
    length: usize,
    open: impl Fn(usize) -> Option<usize>,
    close: impl Fn(usize) -> Option<usize>,
    next_candidate: impl Fn(usize) -> Option<usize>,
    unclosed: E,
) -> Scan<E> {
    let Some(mut end) = open(at) else { return Scan::NOTHING };
    let mut depth: usize = 1;
    while depth > 0 {
        let Some(candidate) = next_candidate(end) else {
            return Scan {
                found: Some(Match { end: length, error: Some(unclosed) }),
                horizon: usize::MAX,
                work: length - at,
            };
        };
        if let Some(after) = close(candidate) {
            depth -= 1;
            end = after;
        } else if let Some(after) = open(candidate) {
            depth += 1;
            end = after;
        } else {
            end = candidate + 1;
        }
    }
    Scan { found: Some(Match { end, error: None }), horizon: end, work: end - at }
}
