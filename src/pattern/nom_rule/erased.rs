//! A user's parser as a black box, and where it stopped.

use std::sync::Arc;

use nom::error::ErrorKind;
use nomlex_runtime::blocks::parser::{Answer, Call};

use super::attempt::{Attempt, Details};

type Parse = dyn Fn(&str, Option<&mut Details>) -> Attempt + Send + Sync;

#[derive(Clone)]
pub(crate) struct Erased(pub(super) Arc<Parse>);

impl Erased {
    #[inline(always)]
    pub fn attempt(&self, text: &str) -> Attempt {
        self.0(text, None)
    }

    /// The call on `text`, with its place put right where nom misplaces it.
    pub(super) fn call(&self, text: &str) -> Call<ErrorKind> {
        let call = self.call_as_it_says(text);
        let corrected =
            call.corrected(text, |probe| Some(self.call_as_it_says(&probe.characters().collect::<String>())));
        corrected.unwrap_or(call)
    }

    fn call_as_it_says(&self, text: &str) -> Call<ErrorKind> {
        let mut details = Details::default();
        let answer = match self.0(text, Some(&mut details)) {
            Attempt::Matched(left, ()) => return Call::of_rest(text, Some(text.len() - left..text.len())),
            Attempt::Adrift(()) | Attempt::Astray => Answer::Astray,
            Attempt::Refused => Answer::Refused,
            Attempt::Failed => Answer::Failed,
            Attempt::Incomplete => Answer::Incomplete,
        };
        Call::of_error(text, answer, details.input, details.kind)
    }

    pub(super) fn message(&self, text: &str) -> Option<String> {
        let mut details = Details { wants_message: true, ..Details::default() };
        self.0(text, Some(&mut details));
        details.message
    }
}
