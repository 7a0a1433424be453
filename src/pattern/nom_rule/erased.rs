//! A user's parser as a black box, and where it stopped.

use std::sync::Arc;

use nom::error::ErrorKind;

use super::attempt::{Attempt, Details};
use crate::source::floor_boundary;

/// Bytes after an empty rest that are copied to find out where it really is.
const NEARBY: usize = 1024;

type Parse = dyn Fn(&str, Option<&mut Details>) -> Attempt + Send + Sync;

#[derive(Clone)]
pub(crate) struct Erased(pub(super) Arc<Parse>);

/// All that can be seen of a run, in terms that do not depend on the length of the text.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Seen {
    /// Never [`Attempt::Adrift`].
    pub attempt: Attempt,
    /// Where the match ends or the error points, if that is known.
    pub place: Option<usize>,
    pub kind: Option<ErrorKind>,
}

impl Erased {
    #[inline(always)]
    pub fn attempt(&self, text: &str) -> Attempt {
        self.0(text, None)
    }

    /// The run on `text`, with its place put right where nom misplaces it.
    ///
    /// On a `&str`, `digit0` and its kin leave an empty rest at their *start* when they reach the end. That looks like
    /// the end of a slice from the middle, but only the latter stays where it is if a character stops them.
    pub(super) fn see(&self, text: &str) -> Seen {
        let (seen, is_adrift) = self.see_as_it_says(text);
        let Some(place) = seen.place.filter(|_| is_adrift) else { return seen };
        let stops = ('\0'..='\u{ff}').chain("Ωж中\u{2028}\u{3000}😀".chars());
        let stopped: String = text[..floor_boundary(text, place + NEARBY)].chars().chain(stops).collect();
        match (self.see_as_it_says(&stopped) == (seen, true), seen.attempt) {
            (true, _) => seen,
            (false, Attempt::Astray) => Seen { attempt: Attempt::Matched(0, ()), place: Some(text.len()), ..seen },
            (false, _) => Seen { place: Some(text.len()), ..seen },
        }
    }

    /// Also whether the parser stopped at an empty input before the end.
    fn see_as_it_says(&self, text: &str) -> (Seen, bool) {
        let mut details = Details::default();
        let (attempt, place) = match self.0(text, Some(&mut details)) {
            Attempt::Matched(left, ()) => (Attempt::Matched(0, ()), Some(text.len() - left)),
            Attempt::Adrift(()) => (Attempt::Astray, details.input.as_ref().map(|input| input.start)),
            other => (other, details.input.as_ref().map(|input| input.start)),
        };
        let is_adrift = details.input.is_some_and(|input| input.is_empty() && input.end < text.len());
        (Seen { attempt, place, kind: details.kind }, is_adrift)
    }

    pub(super) fn message(&self, text: &str) -> Option<String> {
        let mut details = Details { wants_message: true, ..Details::default() };
        self.0(text, Some(&mut details));
        details.message
    }
}
