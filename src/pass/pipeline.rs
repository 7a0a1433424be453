//! Runs all passes in one sweep.
//!
//! Most passes have nothing to do for most tokens: Python's two merges care only about f-strings. So while the earlier
//! passes are idle, the last one sweeps over the scanner's tokens by itself, up to a tag that wakes one of the others.
//! From there a few tokens go through each pass in turn.
//!
//! Invariant: an idle pass would give every token that does not wake it as it is, and stay idle.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use nomlex_compiler::program::Compiled;
use nomlex_compiler::spec::PassSpec;

use super::definition::Pass;
use super::sweep::{Batch, Bound, Progress, State};
use crate::token::{KindId, Raw};

/// Tokens that go through each pass in turn at first. While the passes stay awake, they double.
const FEW_TOKENS: usize = 8;

/// The passes of one lexer.
#[derive(Default)]
pub(crate) struct BoundPasses {
    passes: Vec<(&'static str, Arc<dyn Bound>)>,
    /// For each tag, whether it wakes any pass but the last.
    wakes: Vec<bool>,
    /// Some pass reads the character before a token.
    pub looks_behind: bool,
}

impl BoundPasses {
    /// Binds the `passes` of the grammar that has been `compiled`, which gets the tags that they give.
    pub fn new(passes: &[Pass<KindId>], compiled: &mut Compiled) -> Self {
        let scanned = compiled.tags.all();
        let mut bound: Vec<(&str, Arc<dyn Bound>)> = Vec::new();
        for (index, pass) in passes.iter().enumerate() {
            bound.extend(pass.bind(compiled, index).map(|own| (pass.name, own.into())));
        }
        let mut wakes: Vec<bool> = Vec::new();
        if let [earlier @ .., _] = &bound[..]
            && !earlier.is_empty()
        {
            wakes.extend(scanned.map(|tag| earlier.iter().any(|(_, pass)| pass.wakes_on(tag))));
        }
        let looks_behind = compiled.spec.passes.iter().any(|pass| matches!(pass, PassSpec::JsonStructure(_)));
        BoundPasses { passes: bound, wakes, looks_behind }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.passes.is_empty()
    }

    pub fn each_alone(&self) -> impl Iterator<Item = BoundPasses> {
        self.passes.iter().map(|pass| BoundPasses { passes: vec![pass.clone()], ..BoundPasses::default() })
    }

    /// The name of the first.
    pub fn name(&self) -> Option<&'static str> {
        self.passes.first().map(|&(name, _)| name)
    }
}

/// The passes of one run over a text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Pipeline {
    stages: Vec<Stage>,
}

#[derive(Debug)]
struct Stage {
    state: Box<dyn State>,
    at: Progress,
}

impl Pipeline {
    pub fn new(bound: &BoundPasses) -> Self {
        Pipeline {
            stages: bound
                .passes
                .iter()
                .map(|(_, pass)| Stage { state: pass.new_state(), at: Progress::default() })
                .collect(),
        }
    }

    /// Runs `tokens` through all passes and appends the result to `out`. `between` is room to work in.
    pub fn run(
        &mut self,
        bound: &BoundPasses,
        (text, mut tokens, at_end): (&str, &[Raw], bool),
        between: &mut [Vec<Raw>; 2],
        out: &mut Vec<Raw>,
    ) {
        let mut length = FEW_TOKENS;
        while !tokens.is_empty() {
            let swept = self.sweep(bound, text, tokens, out);
            length = if swept == 0 { 2 * length } else { FEW_TOKENS };
            let (few, rest) = tokens[swept..].split_at(length.min(tokens.len() - swept));
            if !few.is_empty() {
                self.in_turn(bound, (text, few, false), between, out);
            }
            tokens = rest;
        }
        if at_end {
            self.in_turn(bound, (text, &[], true), between, out);
        }
    }

    /// Runs the last pass for as long as the others would do nothing, and returns how many tokens it has taken.
    fn sweep(&mut self, bound: &BoundPasses, text: &str, tokens: &[Raw], out: &mut Vec<Raw>) -> usize {
        let Some((last, earlier)) = self.stages.split_last_mut() else { return 0 };
        let is_idle = |(stage, (_, pass)): (&Stage, &(&str, Arc<dyn Bound>))| {
            stage.at.given == stage.at.taken && pass.is_idle(&*stage.state)
        };
        if !earlier.iter().zip(&bound.passes).all(is_idle) {
            return 0;
        }
        let batch = Batch { text, tokens, at_end: false, interrupts: &bound.wakes };
        let taken = bound.passes[earlier.len()].1.run(&mut *last.state, &mut last.at, batch, out);
        for stage in earlier {
            stage.at = Progress { taken: last.at.taken, given: last.at.taken };
        }
        taken
    }

    fn in_turn(
        &mut self,
        bound: &BoundPasses,
        (text, tokens, at_end): (&str, &[Raw], bool),
        [given, made]: &mut [Vec<Raw>; 2],
        out: &mut Vec<Raw>,
    ) {
        for (index, (stage, (_, pass))) in self.stages.iter_mut().zip(&bound.passes).enumerate() {
            let batch = Batch { text, tokens: if index == 0 { tokens } else { given }, at_end, interrupts: &[] };
            made.clear();
            pass.run(&mut *stage.state, &mut stage.at, batch, if index + 1 == bound.passes.len() { out } else { made });
            std::mem::swap(given, made);
        }
    }

    /// Renumbers offsets for a text in which `from` has become `to`.
    pub fn shift(&mut self, from: usize, to: usize) {
        for Progress { taken, given } in self.stages.iter_mut().map(|stage| &mut stage.at) {
            *taken = *taken - from + to;
            *given = *given - from + to;
        }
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
