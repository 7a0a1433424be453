//! Makes the first and the last token trivia.

use super::{List, Sort, Step, Tag, Turn};

pub struct Trim {
    pub as_trivia: List<Tag>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct State {
    has_begun: bool,
    /// A token that is trivia if it turns out to be the last.
    held: Option<Sort>,
}

impl Step for Trim {
    type State = State;

    #[inline(always)]
    fn step(&self, state: &mut State, token: &mut Turn) {
        state.held.take().into_iter().for_each(|sort| token.give_before(sort));
        let trivia = Sort(self.as_trivia[token.sort.0 as usize]);
        if !core::mem::replace(&mut state.has_begun, true) || trivia == token.sort {
            token.give(trivia);
        } else {
            state.held = Some(token.sort);
        }
    }

    fn finish(&self, state: &mut State, end: &mut Turn) {
        state.held.take().into_iter().for_each(|sort| end.give_before(Sort(self.as_trivia[sort.0 as usize])));
    }
}
