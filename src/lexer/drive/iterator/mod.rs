//! The lazy iterator, which a parser can steer.

mod batch;
mod marked;
mod read_ahead;
mod saved;
mod steer;
mod tokens;

pub use saved::State;
pub use steer::SteerError;
pub use tokens::Tokens;
