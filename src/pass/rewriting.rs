//! Runs the runtime's passes as the engine runs any.

use std::marker::PhantomData;

use nomlex_compiler::build::BoundPass;
use nomlex_runtime::passes::indent::{Depth, IndentState};
use nomlex_runtime::passes::json::JsonState;
use nomlex_runtime::passes::rewriter::{Current, Rewriter};

use super::setup::Binding;
use super::sort::{Sort, Turn};
use super::sweep::{Bound, State, Step, Sweep};
use crate::token::Tag;

/// The sweep of `pass`, which can be given the first so many `tags`.
pub(super) fn sweep_of(pass: BoundPass, tags: usize, lexer: &mut Binding) -> Box<dyn Bound> {
    match pass {
        BoundPass::Merge(pass) => Rewriting::sweep(pass, tags, lexer),
        BoundPass::Attach(pass) => Rewriting::sweep(pass, tags, lexer),
        BoundPass::Trim(pass) => Rewriting::sweep(pass, tags, lexer),
        BoundPass::Indenter(pass) => Rewriting::<_, IndentState<Vec<Depth>>>::sweep(pass, tags, lexer),
        BoundPass::Json(pass) => Rewriting::<_, JsonState<Vec<u64>>>::sweep(pass, tags, lexer),
    }
}

/// A pass `R` with the state `S`.
struct Rewriting<R, S>(R, PhantomData<S>);

impl<R, S> Rewriting<R, S>
where
    Self: Step,
{
    fn sweep(pass: R, tags: usize, lexer: &mut Binding) -> Box<dyn Bound> {
        Box::new(Sweep::new(Rewriting(pass, PhantomData::<S>), tags, lexer))
    }
}

impl<R: Rewriter<S> + Send + Sync + 'static, S: State + Clone + Default + Eq + std::hash::Hash> Step
    for Rewriting<R, S>
{
    type State = S;

    #[inline(always)]
    fn step(&self, state: &mut S, token: &mut Turn) {
        self.0.step(state, &mut AsCurrent(token));
    }

    fn finish(&self, state: &mut S, end: &mut Turn) {
        self.0.finish(state, &mut AsCurrent(end));
    }

    #[inline(always)]
    fn pass_over(&self, state: &mut S, sort: Sort) -> bool {
        self.0.pass_over(state, sort.0)
    }
}

/// It keeps the runtime's trait out of the public interface of a turn.
struct AsCurrent<'a, 't>(&'a mut Turn<'t>);

impl Current for AsCurrent<'_, '_> {
    #[inline(always)]
    fn tag(&self) -> Tag {
        self.0.sort.0
    }

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        &self.0.text.as_bytes()[self.0.range.clone()]
    }

    #[inline(always)]
    fn byte_before(&self) -> Option<u8> {
        self.0.text.as_bytes()[..self.0.range.start].last().copied()
    }

    #[inline(always)]
    fn give(&mut self, tag: Tag) {
        self.0.give(Sort(tag));
    }

    #[inline(always)]
    fn give_before(&mut self, tag: Tag) {
        self.0.give_before(Sort(tag));
    }
}
