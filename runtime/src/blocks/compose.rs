//! Blocks that compose as nom parsers do: each part takes its match, and gives nothing back.

use crate::blocks::scan::{Match, Scan, Window};

/// A part that is a plain function.
pub type Part<T, E> = fn(Window<'_, T>, usize) -> Scan<E>;

/// `first` and then `next`. A malformed part ends the token.
#[inline]
pub fn then<'w, T: ?Sized, E: Copy>(
    window: Window<'w, T>,
    at: usize,
    first: impl FnOnce(Window<'w, T>, usize) -> Scan<E>,
    next: impl FnOnce(Window<'w, T>, usize) -> Scan<E>,
) -> Scan<E> {
    let scan = first(window, at);
    match scan.found {
        Some(Match { end, error: None }) => go_on(scan, window, end, next),
        _ => scan,
    }
}

/// `first`, or `other` where that does not match.
#[inline]
pub fn or<'w, T: ?Sized, E: Copy>(
    window: Window<'w, T>,
    at: usize,
    first: impl FnOnce(Window<'w, T>, usize) -> Scan<E>,
    other: impl FnOnce(Window<'w, T>, usize) -> Scan<E>,
) -> Scan<E> {
    let scan = first(window, at);
    if scan.found.is_some() { scan } else { go_on(scan, window, at, other) }
}

/// `inner`, where `prefix` matches too. The prefix takes no text of its own.
#[inline]
pub fn guarded<'w, T: ?Sized, E: Copy>(
    window: Window<'w, T>,
    at: usize,
    prefix: impl FnOnce(Window<'w, T>, usize) -> Scan<E>,
    inner: impl FnOnce(Window<'w, T>, usize) -> Scan<E>,
) -> Scan<E> {
    let scan = prefix(window, at);
    if scan.found.is_some() { go_on(scan, window, at, inner) } else { scan }
}

/// `item` as often as it matches, from `min` to `max` times. A malformed or an empty item ends the token.
#[inline]
pub fn repeat<'w, T: ?Sized, E: Copy>(
    window: Window<'w, T>,
    mut at: usize,
    min: u32,
    max: Option<u32>,
    mut item: impl FnMut(Window<'w, T>, usize) -> Scan<E>,
) -> Scan<E> {
    let mut scan = Scan { found: None, horizon: at, work: 0 };
    let mut count: u32 = 0;
    while Some(count) != max {
        scan = go_on(scan, window, at, &mut item);
        match scan.found {
            Some(Match { end, error: None }) if end > at => at = end,
            Some(_) => return scan,
            None => break,
        }
        count = count.saturating_add(1);
    }
    scan.found = if count >= min { Some(Match { end: at, error: None }) } else { None };
    scan
}

/// Tries `part` at `at`, with the allowance that is left after what has been read `so_far`.
#[inline]
fn go_on<'w, T: ?Sized, E>(
    so_far: Scan<E>,
    window: Window<'w, T>,
    at: usize,
    part: impl FnOnce(Window<'w, T>, usize) -> Scan<E>,
) -> Scan<E> {
    match window.allowance.checked_sub(so_far.work) {
        Some(allowance) => so_far.then(part(Window { allowance, ..window }, at)),
        None => so_far.then(Scan::NOTHING),
    }
}
