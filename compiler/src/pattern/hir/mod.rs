//! Makes regexes, as the trees that `regex-syntax` has for them, and asks about them.

mod make;
mod measure;

pub use make::*;
pub use measure::*;
