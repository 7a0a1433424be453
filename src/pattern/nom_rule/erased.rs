//! A user's parser as a black box, and what can be found out about it by running it.
//!
//! nom does not say how far a parser read, and the place of an error is no guide: `take_until` reads
//! to the end and reports its start. So where it matters, the parser is run again on a changed text.

use std::sync::{Arc, LazyLock};

use nom::error::ErrorKind;

use super::attempt::{Attempt, Details};
use crate::source::floor_boundary;

/// Bytes after the place of an error that are copied for another run.
const NEARBY: usize = 1024;

type Parse = dyn Fn(&str, Option<&mut Details>) -> Attempt + Send + Sync;

#[derive(Clone)]
pub(crate) struct Erased(pub(super) Arc<Parse>);

/// All that can be seen of a run, in terms that do not depend on the length of the text.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Seen {
    pub attempt: Attempt,
    /// Where the match ends or the error points, if that is known.
    pub place: Option<usize>,
    kind: Option<ErrorKind>,
    /// The error's input ends before the text does.
    is_from_the_middle: bool,
    is_empty: bool,
}

impl Erased {
    #[inline(always)]
    pub fn attempt(&self, text: &str) -> Attempt {
        self.0(text, None)
    }

    pub(super) fn see(&self, text: &str) -> Seen {
        let mut details = Details::default();
        let (attempt, place) = match self.0(text, Some(&mut details)) {
            Attempt::Matched(left, ()) => (Attempt::Matched(0, ()), text.len().checked_sub(left)),
            other => (other, details.input.as_ref().map(|input| input.start)),
        };
        let is_from_the_middle = details.input.as_ref().is_some_and(|input| input.end < text.len());
        let is_empty = is_from_the_middle && details.input.is_some_and(|input| input.is_empty());
        Seen { attempt, place, kind: details.kind, is_from_the_middle, is_empty }
    }

    /// As [`see`](Self::see), with the place put right where nom misplaces it.
    ///
    /// On a `&str`, `digit0` and its kin leave an empty rest at their *start* when they reach the end.
    /// That looks like the end of a slice from the middle, but only the latter stays when the text changes.
    pub(super) fn see_placed(&self, text: &str) -> Seen {
        let seen = self.see(text);
        let Some(place) = seen.place.filter(|_| seen.is_empty) else { return seen };
        let stopped = [&text[..floor_boundary(text, place + NEARBY)], &CLOSERS[..SINGLE_CLOSERS]].concat();
        if self.see(&stopped) == seen {
            seen
        } else {
            Seen { place: Some(text.len()), is_from_the_middle: false, is_empty: false, ..seen }
        }
    }

    /// Whether the error `seen` on `text` says that the parser searched or counted to the end of it in vain.
    pub(super) fn ran_out(&self, text: &str, seen: Seen) -> bool {
        let Some(place) = seen.place.filter(|_| !seen.is_from_the_middle) else { return false };
        let (before, after) = text.split_at(place);
        match seen.kind {
            // `take_until1` also fails if what it looks for comes at once, which a character before that mends.
            Some(ErrorKind::TakeUntil) => {
                let again = self.see(&[before, "\u{1}", &after[..floor_boundary(after, NEARBY)]].concat());
                again == seen || again.place < seen.place
            }
            // Too little input stays too little when the rest is cut off. Input that was left over does not.
            Some(ErrorKind::Eof) => !after.is_empty() && self.see(before) == seen,
            _ => false,
        }
    }

    pub(super) fn message(&self, text: &str) -> Option<String> {
        let mut details = Details { wants_message: true, ..Details::default() };
        self.0(text, Some(&mut details));
        details.message
    }
}

const SINGLE_CLOSERS: usize = 128;

/// A text in which a search finds nearly any closer: each ASCII character, each pair of them, and each
/// three of punctuation and space, of small letters, or of capitals. Line breaks come late, as they end many searches.
pub(super) static CLOSERS: LazyLock<String> = LazyLock::new(|| {
    let ascii: Vec<char> = (' '..='\x7f').chain('\0'..' ').collect();
    let of = |test: fn(&char) -> bool| ascii.iter().copied().filter(test).collect::<Vec<char>>();
    let mut text: String = ascii.iter().collect();
    push_all_words(&mut text, &ascii, 2);
    push_all_words(&mut text, &of(|c| c.is_ascii_punctuation() || matches!(c, ' ' | '\r' | '\n')), 3);
    push_all_words(&mut text, &of(char::is_ascii_lowercase), 3);
    push_all_words(&mut text, &of(char::is_ascii_uppercase), 3);
    text
});

/// Pushes a de Bruijn sequence, in which each word of `length` letters stands once: the Lyndon words in order.
fn push_all_words(text: &mut String, letters: &[char], length: usize) {
    let mut word: Vec<usize> = vec![0];
    while !word.is_empty() {
        if length.is_multiple_of(word.len()) {
            text.extend(word.iter().map(|&letter| letters[letter]));
        }
        word = word.iter().copied().cycle().take(length).collect();
        while word.pop_if(|last| *last == letters.len() - 1).is_some() {}
        word.last_mut().into_iter().for_each(|last| *last += 1);
    }
    text.extend(std::iter::repeat_n(letters[0], length - 1));
}

#[test]
fn the_closers_hold_the_usual_ones() {
    for closer in ["-}", "*/", "-->", "]]>", "\"\"\"", "~  ", "\r\n", "end", "EOF", "9z"] {
        assert!(CLOSERS.contains(closer), "{closer:?}");
    }
}
