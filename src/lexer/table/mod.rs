//! The automaton as a table over bytes, which goes from one token into the next.
//!
//! The compiler's DFA steps over classes of characters, and ends with each token. The [`Table`] is a dense DFA over bytes, which
//! starts the next token by itself and says where the last one has ended. It is built in four steps:
//!
//! | Step | Module | Makes |
//! |---|---|---|
//! | 1 | [`families`] | the sets of modes that can share their rows |
//! | 2 | [`explore`] | the [`graph`] of all rows that a text can reach, with [`utf8`] for the bytes beyond ASCII |
//! | 3 | [`codes`] | a code for each way in which a token ends, the commonest first, as there are only 254 |
//! | 4 | [`mod@write`] | the [`cells`], and the [`shortcuts`] for tokens that only change modes |
//!
//! Whatever the table cannot say is left to the exact scan. So each limit here costs speed, and never a right token.

mod basis;
mod byte_set;
#[allow(unsafe_code)]
mod cells;
mod codes;
mod explore;
mod families;
mod graph;
mod ids;
mod lookup;
mod rows;
mod shortcuts;
mod utf8;
mod write;

pub(crate) use byte_set::ByteSet;
pub(crate) use cells::{Cell, Packed};
pub(crate) use ids::{CODES, Code, Entry, Row};
pub(crate) use lookup::Table;
pub(crate) use shortcuts::Shortcut;
pub(crate) use write::build_table;
