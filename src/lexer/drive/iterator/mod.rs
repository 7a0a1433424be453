//! The lazy iterator, which a parser can steer.
//!
//! [`tokens`] has its state, [`pull`] takes tokens from it, and [`steer`] changes and saves it. Behind them is [`read_ahead`].

mod batch;
mod marked;
mod pull;
mod read_ahead;
mod saved;
mod scout;
mod steer;
mod tokens;

pub use saved::State;
pub use steer::SteerError;
pub use tokens::Tokens;
