//! Source text: spans, positions, diagnostics, and decoding bytes to text.

#[macro_use]
mod serialize;
mod declaration;
mod decoder;
mod diagnostic;
mod encoding;
mod labels;
mod line_index;
mod origin;
mod point;
mod position;
mod printable;
mod read_error;
mod sniff;
mod stack;
mod suggestion;
mod text;

pub use diagnostic::Diagnostic;
pub use encoding::{Encoding, InvalidBytes, UnknownEncoding};
pub use labels::EncodingLabels;
pub use line_index::LineIndex;
pub use point::{Point, Unit};
pub use position::Position;
pub use printable::printable;
pub use read_error::ReadError;
pub use text::Span;

pub(crate) use declaration::Declaration;
pub(crate) use decoder::{Decoder, Undecodable};
pub(crate) use origin::{Origin, SourceFile};
pub(crate) use point::{Chunk, Chunked, Extent};
pub(crate) use printable::{InQuotes, quote};
pub(crate) use stack::with_stack_for;
pub(crate) use suggestion::{nearest, one_of};
pub(crate) use text::{BYTE_ORDER_MARK, floor_boundary};
