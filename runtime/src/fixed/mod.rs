//! Runs a lexer whose tables are `static`, in fixed memory.
//!
//! Most tokens are found by generated code, with the loops of [`skip`] and [`keywords`], or by the [`table`]. Where those would
//! have to go back, a grammar with no conditions and no blocks takes the [`longest`] match, and any other its [`rules`] to the
//! exact scan, with [`trails`] as its memory. A [`stage`] runs each pass.

pub mod keywords;
pub mod longest;
pub mod rules;
pub mod skip;
pub mod stage;
pub mod starts;
pub mod table;
pub mod terminator;
pub mod trails;
