//! Makes the first and the last token trivia.

use core::ops::Deref;

use crate::ids::Tag;
use crate::passes::rewriter::{Current, Rewriter};

pub struct Trim<L> {
    /// For each tag, the one that it has at either end of the input.
    pub as_trivia: L,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct TrimState {
    has_begun: bool,
    /// A token that is trivia if it turns out to be the last.
    held: Option<Tag>,
}

impl<L: Deref<Target = [Tag]>> Rewriter<TrimState> for Trim<L> {
    #[inline(always)]
    fn step(&self, state: &mut TrimState, token: &mut impl Current) {
        if let Some(held) = state.held.take() {
            token.give_before(held);
        }
        let tag = token.tag();
        let as_trivia = self.as_trivia[usize::from(tag)];
        if !state.has_begun || as_trivia == tag {
            token.give(as_trivia);
        } else {
            state.held = Some(tag);
        }
        state.has_begun = true;
    }

    fn finish(&self, state: &mut TrimState, end: &mut impl Current) {
        if let Some(held) = state.held.take() {
            end.give_before(self.as_trivia[usize::from(held)]);
        }
    }
}
