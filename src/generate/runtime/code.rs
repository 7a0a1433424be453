//! What this grammar does in code.
#![allow(unused_imports, unused_variables, unused_mut, unused_assignments, unused_labels, unused_braces,  unreachable_patterns, clippy::never_loop, clippy::match_single_binding)]
#![allow(clippy::single_match, clippy::manual_range_patterns, clippy::needless_return, clippy::manual_map)]

use core::ops::Range;

use super::blocks::{Match, Piece, Site, is_all, last_group};
use super::fast::{Words, below, by_hash, by_table, by_word, cell, ended, equal, outside, skip, skip_blanks, skip_far, within};
use super::shapes::{ENDED, Found, Node, Raw, Tag};
use super::tables::{LOW_CLASSES, Text};

#[inline(always)]
pub fn as_bytes(text: &Text) -> &[u8] { text.as_bytes() }

#[inline(always)]
pub fn as_text(text: &Text) -> &str { text }

/// The token at `start`, unless it takes the exact scan.
#[inline(never)]
pub fn fast(bytes: &[u8], start: &mut usize, may_skip: bool, state_at: impl Fn(usize) -> u16) -> Option<Found> {
  'token: loop {
    *start += usize::from(may_skip & (*bytes.get(*start)? == b' '));
    let (byte, mut at, state) = (*bytes.get(*start)?, *start + 1, state_at(*start));
    let first = || cell(state, LOW_CLASSES[usize::from(byte)].into());
    return match if byte.is_ascii() { first() } else { 0 } {
        3 => { at = skip_blanks(bytes, at, 0); match bytes.get(at) { _ => { if may_skip { *start = at; continue 'token } return ended(0, at) } } }
        4 => { at = skip_far(bytes, at, 1, |eight| equal(eight, 40) | equal(eight, 41)); match bytes.get(at) {
            Some(40) => { at += 1; match bytes.get(at) {
              Some(0..=40 | 42..=255) => return None,
              Some(41) => return None, _ => return None } },
            Some(41) => { at += 1; return ended(3, at) }, _ => return ended(1, at) } }
        5 => { at = skip_far(bytes, at, 2, |eight| outside(eight, 97, 98)); match bytes.get(at) { _ => return ended(2, at) } }
        _ => by_table(bytes, *start, state),
    };
  }
}

/// The end of the match of a rule's block, and its tag if it is malformed.
pub fn hand_over(site: &mut Site<'_>, rule: u16, at: usize) -> Option<(usize, Option<Tag>)> {
    let ((end, error), tags): (_, &[Tag]) = match rule {
        2 => (part_1(site, at)?, &[4,5]),
        _ => return None,
    };
    Some((end, tags.get(error.wrapping_sub(1)).copied()))
}

/// The tag of a rule's good match.
pub fn classify(rule: u16, token: &[u8]) -> Tag {
    match rule {
        2 => { 3 }
        _ => 0,
    }
}

/// The word that a rule's token leaves.
pub fn capture(rule: u16, bytes: &[u8], token: Range<usize>) -> Range<usize> {
    match rule {
        _ => token,
    }
}

fn part_1(site: &mut Site<'_>, at: usize) -> Match { site.nested(["(", ")"], false, 1, at) }

#[derive(Clone)]
pub struct Passes<'t> {
    text: core::marker::PhantomData<&'t [u8]>,
}

impl<'t> Passes<'t> {
    #[inline(always)]
    pub fn new(text: &'t [u8]) -> Self {
        Passes { text: core::marker::PhantomData }
    }

    pub fn pull(&mut self, mut source: impl FnMut() -> Option<Raw>) -> Option<Raw> {
        source()
    }
}
