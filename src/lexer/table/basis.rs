//! What the table is built from: the compiled grammar, and a few things that follow from it.

use nomlex_compiler::automaton::{Dfa, Edge};
use nomlex_compiler::program::{Compiled, Forward, Won};
use nomlex_runtime::ids::{ModeId, Previous, Spelling, StateId, Tag};
use nomlex_runtime::scan::automaton::{Hit, Verdict};
use nomlex_runtime::state::effect::{ModeChange, Role};

pub(super) struct Basis<'b> {
    pub compiled: &'b Compiled,
    pub dfa: &'b Dfa,
    /// For each mode, the modes with a rule that pushes it. A pop is taken to return to the first.
    pub parents: Vec<Vec<ModeId>>,
}

/// What a token is, and what it does.
#[derive(Clone, Copy)]
pub(super) struct Consequences {
    /// Its tag as passes see it.
    pub tag: Tag,
    /// The class that it leaves, unless conditions pass over it.
    pub class: Option<Previous>,
    pub change: Option<ModeChange<ModeId>>,
    pub leaves_word: bool,
    pub is_error: bool,
}

impl<'b> Basis<'b> {
    pub fn new(compiled: &'b Compiled, dfa: &'b Dfa) -> Self {
        let mut parents: Vec<Vec<ModeId>> = vec![Vec::new(); compiled.modes.len()];
        for (index, mode) in compiled.modes.iter().enumerate() {
            let parent = ModeId::new(index);
            for &rule in &mode.rules {
                let Some(change) = &compiled.rules[rule as usize].change else { continue };
                if let Some(child) = change.pushed()
                    && parents[child.index()].last() != Some(&parent)
                {
                    parents[child.index()].push(parent);
                }
            }
        }
        Basis { compiled, dfa, parents }
    }

    pub fn modes(&self) -> impl Iterator<Item = ModeId> + use<> {
        (0..self.compiled.modes.len()).map(ModeId::new)
    }

    /// The classes of previous token.
    pub fn classes(&self) -> impl Iterator<Item = Previous> + use<> {
        (0..self.compiled.roots.classes).map(Previous::new)
    }

    /// Whether `mode` has the rules of another, so that its rows are nearly copies of that one's.
    pub fn inherits(&self, mode: ModeId) -> bool {
        !self.compiled.spec.modes[mode.index()].inherits.is_empty()
    }

    /// The token of unmatched text in `mode`, unless that is an error.
    pub fn unmatched(&self, mode: ModeId) -> Option<Won> {
        let tag = self.compiled.modes[mode.index()].unmatched;
        if self.compiled.tags[tag].error.is_some() { None } else { Some(Won { tag, spelling: Spelling::OTHER }) }
    }

    #[inline]
    pub fn forward(&self, mode: ModeId, edge: Edge, class: u32) -> Forward {
        self.compiled.forward(self.dfa, mode, edge, class)
    }

    pub fn consequences(&self, won: Won) -> Consequences {
        let effect = self.compiled.effect(won.tag);
        Consequences {
            tag: self.compiled.spelled(won.tag, won.spelling),
            class: self.compiled.class_of(won.tag, won.spelling),
            change: effect.change,
            leaves_word: effect.role != Role::None,
            is_error: self.compiled.tags[won.tag].error.is_some(),
        }
    }

    /// For each state, whether some text leads from it to no sure match. It is empty if no mode needs to know.
    pub fn states_that_may_fail(&self) -> Vec<bool> {
        if self.modes().all(|mode| self.unmatched(mode).is_none()) {
            return Vec::new();
        }
        let is_unsure = |edge: Edge| self.dfa.accepts_on(edge).plain.is_none();
        self.dfa.leads_to(|edge| is_unsure(edge) && edge.next == StateId::DEAD, is_unsure)
    }

    /// For each state, whether some text leads from it to a token that conditions pass over. It is empty if there is one class.
    pub fn states_that_may_be_trivia(&self) -> Vec<bool> {
        if self.compiled.roots.classes == 1 {
            return Vec::new();
        }
        let is_trivia =
            |hit: &Hit| matches!(hit.verdict, Verdict::Tag(tag) if self.compiled.effect(tag).first_class.is_none());
        let ends_trivia: Vec<bool> =
            self.dfa.all_accepts().iter().map(|accepts| accepts.hits().any(is_trivia)).collect();
        self.dfa.leads_to(|edge| ends_trivia[edge.accepts as usize], |_| true)
    }
}
