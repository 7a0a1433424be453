use std::hash::{Hash, Hasher};

use super::step::{Batch, Bound, State};
use crate::token::Raw;

/// The passes of one run over a text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Pipeline {
    stages: Vec<Stage>,
}

#[derive(Debug)]
struct Stage {
    state: Box<dyn State>,
    /// Where the next token that this stage takes will start.
    at: usize,
}

impl Pipeline {
    pub fn new(passes: &[Box<dyn Bound>]) -> Self {
        Pipeline { stages: passes.iter().map(|pass| Stage { state: pass.new_state(), at: 0 }).collect() }
    }

    /// Runs `tokens` through every one of `passes` and appends the result to `out`. `between` is room to work in.
    pub fn run(
        &mut self,
        passes: &[Box<dyn Bound>],
        (text, tokens, at_end): (&str, &[Raw], bool),
        [given, made]: &mut [Vec<Raw>; 2],
        out: &mut Vec<Raw>,
    ) {
        let mut is_as_scanned = true;
        for (index, (stage, pass)) in self.stages.iter_mut().zip(passes).enumerate() {
            let (tokens, is_last) = (if is_as_scanned { tokens } else { &given[..] }, index + 1 == passes.len());
            let batch = Batch { text, tokens, start: stage.at, at_end };
            stage.at = tokens.last().map_or(stage.at, |last| last.end());
            made.clear();
            match (pass.run(&mut *stage.state, batch, if is_last { out } else { made }), is_last) {
                (false, true) => out.extend_from_slice(tokens),
                (true, false) => {
                    std::mem::swap(given, made);
                    is_as_scanned = false;
                }
                _ => {}
            }
        }
    }

    /// Renumbers offsets for a text in which `from` has become `to`.
    pub fn shift(&mut self, from: usize, to: usize) {
        self.stages.iter_mut().for_each(|stage| stage.at = stage.at - from + to);
    }
}

impl Clone for Stage {
    fn clone(&self) -> Self {
        Stage { state: (*self.state).boxed(), at: self.at }
    }
}

impl PartialEq for Stage {
    fn eq(&self, other: &Self) -> bool {
        self.at == other.at && (*self.state).equals(&*other.state)
    }
}

impl Eq for Stage {}

impl Hash for Stage {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.at.hash(hasher);
        (*self.state).hash_into(hasher);
    }
}
