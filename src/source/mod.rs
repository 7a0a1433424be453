//! Source text: spans, positions, diagnostics, and decoding bytes to text.

mod decoder;
mod diagnostic;
mod line_index;
mod origin;
mod position;
mod printable;
mod sniff;
mod suggestion;

pub use decoder::{Encoding, ReadError, UnknownEncoding};
pub use diagnostic::Diagnostic;
pub use line_index::LineIndex;
pub use position::Position;
pub use printable::printable;

pub(crate) use decoder::{Decoder, Undecodable};
pub(crate) use origin::{Origin, SourceFile};
pub(crate) use printable::quote;
pub(crate) use sniff::Declaration;
pub(crate) use suggestion::{nearest, one_of};

/// The input of every pattern: text that knows its offset and line.
pub type Span<'a> = nom_locate::LocatedSpan<&'a str>;

pub(crate) const BYTE_ORDER_MARK: &str = "\u{feff}";

/// The nearest character boundary of `text` at or before `offset`.
pub(crate) fn floor_boundary(text: &str, offset: usize) -> usize {
    let mut offset = offset.min(text.len());
    while !text.is_char_boundary(offset) {
        offset -= 1;
    }
    offset
}
