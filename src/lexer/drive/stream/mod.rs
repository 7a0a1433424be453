//! Lexing bytes as they come.

mod chunks;
mod reader;
mod replaced_bytes;

pub use chunks::Stream;
pub use reader::Reader;
