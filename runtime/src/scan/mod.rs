//! Which rule wins at one place, and what may be read in vain.
//!
//! A [`walk`] runs the [`automaton`] for as long as any rule can match, and collects its [`matches`](mod@matches). The [`exact`] scan
//! tests their conditions, hands some over to blocks, and holds the [`contest`] among them. Text where no rule matches is
//! [`unmatched`]. A token has to pay for its [`waste`], and one that cannot starts a [`debt`], which has a [`memory`].

pub mod automaton;
pub mod contest;
pub mod debt;
pub mod exact;
pub mod job;
pub mod matches;
pub mod memory;
pub mod unmatched;
pub mod walk;
pub mod waste;
