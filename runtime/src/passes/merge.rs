//! Joins neighbouring tokens of one kind.

use core::ops::Deref;

use crate::ids::Tag;
use crate::passes::rewriter::{Current, Rewriter};

pub struct Merge<L> {
    /// For each tag that joins, the tag of a run that began with it.
    pub merged: L,
}

/// The state is the tag of the run that is held back.
impl<L: Deref<Target = [Option<Tag>]>> Rewriter<Option<Tag>> for Merge<L> {
    #[inline(always)]
    fn step(&self, held: &mut Option<Tag>, token: &mut impl Current) {
        let tag = token.tag();
        if self.merged[usize::from(tag)].is_none() {
            self.finish(held, token);
            token.give(tag);
            return;
        }
        *held = match *held {
            None => Some(tag),
            // A tag that this pass has made is past the end of the list.
            Some(run) => self.merged.get(usize::from(run)).copied().unwrap_or(Some(run)),
        };
    }

    #[inline(always)]
    fn finish(&self, held: &mut Option<Tag>, next: &mut impl Current) {
        if let Some(run) = held.take() {
            next.give_before(run);
        }
    }

    #[inline(always)]
    fn pass_over(&self, held: &mut Option<Tag>, tag: Tag) -> bool {
        held.is_none() && self.merged[usize::from(tag)].is_none()
    }
}
