//! A grammar as the engine runs it.

mod dispatch;
mod program;
mod rule;

pub(crate) use dispatch::{Caller, Callers};
pub(crate) use program::{CompiledMode, Effect, Hindsight, Program, Role};
pub(crate) use rule::{CompiledHereDocument, CompiledRefinement, CompiledRule, CompiledTerminator, Lookahead};
