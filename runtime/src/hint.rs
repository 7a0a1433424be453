//! Hints to the compiler that the oldest supported Rust lacks.

/// Tells the compiler that a path is rare, so that the other one gets the registers.
#[cold]
#[inline]
pub fn cold_path() {}
