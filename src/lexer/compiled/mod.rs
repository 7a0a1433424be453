//! A grammar as the engine runs it: what the compiler has made of its spec, its functions, and the table.

mod dispatch;
mod functions;
mod program;

pub(crate) use dispatch::{Caller, Callers};
pub(crate) use functions::RuleFunctions;
pub(crate) use program::{Hindsight, Program};
