//! The lazy iterator, which a parser can steer.
//!
//! [`tokens`] defines it, [`pull`] takes tokens from it, and [`steer`] changes its mode, saves it and resumes it.
//! On a long text it goes through a [`batch`] that [`read_ahead`] fills, while [`replay`] keeps track of the state.

mod batch;
mod far_peek;
mod pairs;
mod pull;
mod queue;
mod read_ahead;
mod replay;
mod saved;
mod steer;
mod tokens;

pub use saved::State;
pub use steer::SteerError;
pub use tokens::Tokens;
