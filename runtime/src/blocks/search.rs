//! The blocks that end where a text stands, which may be fixed or hold a captured word.
//!
//! `paired` is the short form of a rule that captures its opener's groups, and of the search that `until_word` makes for them.

use core::ops::Range;

use crate::blocks::scan::{Match, Scan};

/// The result of a search for a text.
pub struct Search {
    /// Where the text first stands.
    pub found: Option<Range<usize>>,
    /// The bytes that have been read, each as often as it was.
    pub work: usize,
}

/// The start of the text, compared with what has to stand there.
#[derive(Clone, Copy)]
pub struct Comparison {
    /// The offset up to which they agree.
    pub end: usize,
    /// Whether all of what has to stand there does.
    pub is_whole: bool,
}

/// The block `word` at `at`.
#[inline]
pub fn word<E>(at: usize, comparison: Comparison) -> Scan<E> {
    let Comparison { end, is_whole } = comparison;
    if is_whole {
        Scan { found: Some(Match { end, error: None }), horizon: end, work: end - at }
    } else {
        Scan { found: None, horizon: end + 1, work: end - at }
    }
}

/// The blocks `until` and `until_word`: at least one character from `at`, up to the `stop` or to `length`.
#[inline]
pub fn until<E>(at: usize, length: usize, stop: Search) -> Scan<E> {
    let end = stop.found.as_ref().map_or(length, |stop| stop.start);
    let found = if end > at { Some(Match { end, error: None }) } else { None };
    Scan { found, horizon: stop.found.map_or(usize::MAX, |stop| stop.end), work: stop.work }
}

/// The rest of the block `paired`: all through the `closer`, or to `length` with the error `unclosed`.
#[inline]
pub fn through<E>(length: usize, closer: Search, unclosed: E) -> Scan<E> {
    let work = closer.work;
    match closer.found {
        Some(Range { end, .. }) => Scan { found: Some(Match { end, error: None }), horizon: end, work },
        None => Scan { found: Some(Match { end: length, error: Some(unclosed) }), horizon: usize::MAX, work },
    }
}

/// The plain search for one of several fixed texts. `end_at` gives the end of one that stands at an offset.
pub fn first_of(at: usize, length: usize, end_at: impl Fn(usize) -> Option<usize>) -> Search {
    for start in at..length {
        if let Some(end) = end_at(start) {
            return Search { found: Some(start..end), work: start - at };
        }
    }
    Search { found: None, work: length - at }
}
