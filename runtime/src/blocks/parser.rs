//! Makes a token of one call of a user's parser, which is a black box.

use core::ops::Range;

use crate::blocks::scan::Match;

/// The error of a token whose parser has gone [astray](Answer::Astray).
pub const ASTRAY: &str =
    "the rule's parser left a rest that is not the end of its input, so the token has no known end";

/// The bytes after an empty rest that are copied to find out where it really is.
const NEARBY: usize = 1024;

/// With all of Latin-1, these are the characters of which one is taken to stop any loop of a parser.
const WIDE_STOPS: &str = "Ωж中\u{2028}\u{3000}😀";

/// The bytes that a [`Probe`] has on top of the text that it copies.
const STOPS_LENGTH: usize = 128 + 2 * 128 + WIDE_STOPS.len();

/// How a call went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Matched,
    /// The parser left a rest that is not the end of the text.
    Astray,
    /// It does not match here.
    Refused,
    /// It has found a malformed token.
    Failed,
    /// It needs more text.
    Incomplete,
}

/// All that can be seen of a call, in terms that do not depend on the length of the text. `K` names what has failed.
#[derive(Clone, Copy, PartialEq)]
pub struct Call<K> {
    pub answer: Answer,
    /// Where the match ends or the error points, if that is known.
    pub place: Option<usize>,
    pub kind: Option<K>,
    /// The parser has stopped at an empty input before the end of the text.
    is_adrift: bool,
}

/// A text with characters after it that stop a parser.
#[derive(Clone, Copy)]
pub struct Probe<'t>(&'t str);

impl Probe<'_> {
    /// Its length in bytes.
    pub fn size(&self) -> usize {
        self.0.len() + STOPS_LENGTH
    }

    pub fn characters(&self) -> impl Iterator<Item = char> + '_ {
        self.0.chars().chain('\0'..='\u{ff}').chain(WIDE_STOPS.chars())
    }
}

impl<K: Copy + PartialEq> Call<K> {
    /// A call on `text` that has succeeded, and has left the `rest` that [`place_in`] gives.
    pub fn of_rest(text: &str, rest: Option<Range<usize>>) -> Self {
        let is_all_the_rest = rest.as_ref().is_some_and(|rest| rest.end == text.len());
        Call::of_error(text, if is_all_the_rest { Answer::Matched } else { Answer::Astray }, rest, None)
    }

    /// A call on `text` with an error whose `input` is where [`place_in`] says.
    pub fn of_error(text: &str, answer: Answer, input: Option<Range<usize>>, kind: Option<K>) -> Self {
        let is_adrift = input.as_ref().is_some_and(|input| input.is_empty() && input.end < text.len());
        Call { answer, place: input.map(|input| input.start), kind, is_adrift }
    }

    /// The same call on `text`, with its place put right where nom misplaces it.
    ///
    /// On a `&str`, `digit0` and its kin leave an empty rest at their *start* when they reach the end. That looks like
    /// the end of a slice from the middle, but only the latter stays where it is if a character stops them. So `call_on` calls
    /// the parser again on a copy. It gives `None`, and so does this, if it has no room for that.
    pub fn corrected(self, text: &str, call_on: impl FnOnce(Probe<'_>) -> Option<Self>) -> Option<Self> {
        let place = match self.place {
            Some(place) if self.is_adrift => place,
            _ => return Some(self),
        };
        let mut end = text.len().min(place + NEARBY);
        while !text.is_char_boundary(end) {
            end -= 1;
        }
        if call_on(Probe(&text[..end]))? == self {
            return Some(self);
        }
        let answer = if self.answer == Answer::Astray { Answer::Matched } else { self.answer };
        Some(Call { answer, place: Some(text.len()), ..self })
    }

    /// The token of this call, which was on the text from `at` on.
    ///
    /// `prefix_end` gives the end of what the rule starts with. A token that is malformed from its very start covers that.
    pub fn token<E>(
        &self,
        text: &str,
        at: usize,
        prefix_end: impl FnOnce() -> Option<usize>,
        failure: E,
        astray: E,
    ) -> Option<Match<E>> {
        let error = match self.answer {
            Answer::Matched => return Some(Match { end: at + self.place?, error: None }),
            Answer::Failed => failure,
            Answer::Astray => astray,
            Answer::Refused | Answer::Incomplete => return None,
        };
        let shortest = match self.place {
            Some(place) if place > 0 => return Some(Match { end: at + place, error: Some(error) }),
            Some(_) if self.answer == Answer::Failed => at,
            _ => at + text[at..].chars().next().map_or(0, char::len_utf8),
        };
        let end = match prefix_end() {
            Some(end) if end > at => end,
            _ => shortest,
        };
        Some(Match { end, error: Some(error) })
    }

    /// How far the parser has read from `at` for all that is known, given the token that was `found`.
    pub fn stop<E>(&self, at: usize, found: &Option<Match<E>>) -> usize {
        let end = found.as_ref().map_or(at, |found| found.end);
        end.max(at + self.place.unwrap_or(0))
    }
}

/// Where `input` stands in `text`. Under `map_parser` it is a slice from the middle, so only its address tells.
pub fn place_in(text: &str, input: &str) -> Option<Range<usize>> {
    let start = (input.as_ptr() as usize).wrapping_sub(text.as_ptr() as usize);
    let place = start..start.saturating_add(input.len());
    if text.get(place.clone()).is_some() {
        return Some(place);
    }
    if text.ends_with(input) { Some(text.len() - input.len()..text.len()) } else { None }
}
