//! The blocks that are not regular.

use core::ops::Range;

use super::shapes::Node;
use super::text::{char_at, fold};
use super::threads::{self, Matched};

/// The end of a match, and one more than the index of its error among its rule's, or 0.
pub type Match = Option<(usize, usize)>;

/// A part of a text to look for.
pub enum Piece {
    Text(&'static str),
    /// As it stands at this place of the input.
    Word(Range<usize>),
}

/// Where blocks are tried.
pub struct Site<'t> {
    pub bytes: &'t [u8],
    /// The same as text, in a lexer that calls parsers.
    pub text: &'t str,
    pub word: Option<Range<usize>>,
    /// The bytes that have been read, each as often as it was, and how many may be.
    pub work: u64,
    pub allowance: u64,
}

impl Site<'_> {
    pub fn groups<const NODES: usize, const SLOTS: usize>(
        &mut self,
        nodes: &[Node; NODES],
        at: usize,
    ) -> Option<Matched<SLOTS>> {
        threads::run(nodes, self.bytes, (at, None), &mut self.work)
    }

    /// `errors` has that of each arm.
    pub fn regular<const NODES: usize>(&mut self, nodes: &[Node; NODES], errors: &[usize], at: usize) -> Match {
        let found: Matched<0> = self.groups(nodes, at)?;
        Some((found.end, *errors.get(found.arm)?))
    }

    /// The same for a token that is the first group.
    pub fn before<const NODES: usize>(&mut self, nodes: &[Node; NODES], errors: &[usize], at: usize) -> Match {
        let found: Matched<2> = self.groups(nodes, at)?;
        Some((found.slots[1], *errors.get(found.arm)?))
    }

    /// The end of `pieces`, if they stand at `at`.
    pub fn past(&mut self, pieces: &[Piece], any_case: bool, mut at: usize) -> Option<usize> {
        let bytes = self.bytes;
        let mut take = |wanted: char| {
            let (c, length) =
                char_at(bytes, at).filter(|&(c, _)| c == wanted || (any_case && fold(c) == fold(wanted)))?;
            (at, self.work) = (at + length, self.work + 1);
            Some(c)
        };
        for piece in pieces {
            match piece {
                Piece::Text(text) => text.chars().try_for_each(|c| take(c).map(drop))?,
                Piece::Word(word) => {
                    let mut from = word.start;
                    while from < word.end {
                        let (c, length) = char_at(bytes, from)?;
                        from += take(c).map(|_| length)?;
                    }
                }
            }
        }
        Some(at)
    }

    /// The first place from `at` on for which `test` gives something.
    fn find<T>(&mut self, mut at: usize, mut test: impl FnMut(&mut Self, usize) -> Option<T>) -> Option<(usize, T)> {
        while self.work <= self.allowance {
            if let Some(found) = test(self, at) {
                return Some((at, found));
            }
            (at, self.work) = (at + char_at(self.bytes, at)?.1, self.work + 1);
        }
        None
    }

    pub fn until(&mut self, stops: &[(&[Piece], bool)], at: usize) -> Match {
        let stop = self.find(at, |site, at| stops.iter().find_map(|&(stop, any_case)| site.past(stop, any_case, at)));
        Some((stop.map_or(self.bytes.len(), |(start, _)| start), 0)).filter(|&(end, _)| end > at)
    }

    pub fn through(&mut self, closer: &[Piece], any_case: bool, unclosed: usize, at: usize) -> Match {
        let found = self.find(at, |site, at| site.past(closer, any_case, at));
        Some(found.map_or((self.bytes.len(), unclosed), |(_, end)| (end, 0)))
    }

    pub fn nested(&mut self, [open, close]: [&'static str; 2], any_case: bool, unclosed: usize, at: usize) -> Match {
        let [open, close] = [[Piece::Text(open)], [Piece::Text(close)]];
        let (mut at, mut depth) = (self.past(&open, any_case, at)?, 1usize);
        while depth > 0 {
            let marker = |site: &mut Self, at: usize| {
                site.past(&close, any_case, at)
                    .map(|end| (end, depth - 1))
                    .or_else(|| Some((site.past(&open, any_case, at)?, depth + 1)))
            };
            let Some((_, after)) = self.find(at, marker) else { return Some((self.bytes.len(), unclosed)) };
            (at, depth) = after;
        }
        Some((at, 0))
    }

    /// A malformed part ends the token.
    pub fn then(&mut self, first: Part, next: Part, at: usize) -> Match {
        first(self, at).and_then(|(end, error)| if error == 0 { next(self, end) } else { Some((end, error)) })
    }

    pub fn repeat(&mut self, item: Part, (min, max): (u32, Option<u32>), mut at: usize) -> Match {
        let mut count = 0;
        while Some(count) != max && self.work <= self.allowance {
            match item(self, at) {
                Some((end, 0)) if end > at => (at, count) = (end, count.saturating_add(1)),
                Some(last) => return Some(last),
                None => break,
            }
        }
        (count >= min).then_some((at, 0))
    }
}

pub type Part = fn(&mut Site<'_>, usize) -> Match;

/// Whether a regex matches all of `token`, and nothing around it counts.
pub fn is_all<const NODES: usize>(nodes: &[Node; NODES], token: &[u8]) -> bool {
    threads::run::<NODES, 0>(nodes, token, (0, Some(token.len())), &mut 0).is_some()
}

/// The last group that has slots, in the match of a regex that is just `token`.
pub fn last_group<const NODES: usize, const SLOTS: usize>(
    nodes: &[Node; NODES],
    bytes: &[u8],
    token: Range<usize>,
) -> Range<usize> {
    let found = threads::run::<NODES, SLOTS>(nodes, bytes, (token.start, Some(token.end)), &mut 0);
    found.and_then(|found| found.slots.last_chunk().map(|&[start, end]| start..end)).unwrap_or_default()
}
