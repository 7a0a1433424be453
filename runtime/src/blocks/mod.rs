//! What the patterns match that no automaton can.
//!
//! Each is tried where the automaton has matched its prefix, and gives a [`Scan`](scan::Scan). The searches for text are
//! arguments, so that a runner with memchr can use it. [`needle`] and [`regex`] are the ones that need nothing.

#[cfg(feature = "nom")]
pub mod by_nom;
pub mod compose;
pub mod needle;
pub mod nested;
pub mod parser;
pub mod regex;
pub mod scan;
pub mod search;
