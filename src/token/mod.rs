//! Tokens, lists of them, and their values.

mod borrowed;
mod cancel;
mod cursor;
mod highlight;
mod kind;
mod list;
mod number;
mod owned;
mod owned_serde;
mod raw;
mod tag;
mod value;

pub use borrowed::Token;
pub use cancel::{Cancel, Cancellable};
pub use cursor::{Cursor, trim};
pub use highlight::Highlight;
pub use kind::TokenKind;
pub use list::{Iter, TokenList};
pub use owned::{OwnedList, OwnedToken};
pub use value::Value;

pub(crate) use kind::{as_name, intern, kind_name};
pub(crate) use list::Excerpt;
pub(crate) use raw::{Raw, Segments};
pub(crate) use tag::{Cause, CauseFn, KindId, Meaning, Tag, TagInfo, report};
pub(crate) use value::{ValueFn, value_fn};
