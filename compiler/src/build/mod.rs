//! From a spec to a compiled grammar, and its passes.

mod conditions;
mod effects;
mod grammar;
mod passes;
mod rule;
mod suspects;

pub use grammar::{Target, compile};
pub use passes::BoundPass;
