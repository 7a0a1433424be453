//! Joins neighbouring tokens of one kind.

use super::{List, Sort, Step, Tag, Turn};

pub struct Merge {
    pub joins: List<bool>,
    /// For each tag, that of a run which began with it.
    pub merged: List<Tag>,
}

impl Step for Merge {
    type State = Option<Sort>;

    #[inline(always)]
    fn step(&self, held: &mut Option<Sort>, token: &mut Turn) {
        match (self.joins[token.sort.0 as usize], *held) {
            (true, None) => *held = Some(token.sort),
            (true, Some(run)) => *held = Some(self.merged.get(run.0 as usize).map_or(run, |&tag| Sort(tag))),
            (false, _) => {
                self.finish(held, token);
                token.give(token.sort);
            }
        }
    }

    fn finish(&self, held: &mut Option<Sort>, next: &mut Turn) {
        held.take().into_iter().for_each(|sort| next.give_before(sort));
    }

    #[inline(always)]
    fn pass_over(&self, held: &mut Option<Sort>, sort: Sort) -> bool {
        held.is_none() && !self.joins[sort.0 as usize]
    }
}
