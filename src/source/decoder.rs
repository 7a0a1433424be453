use std::{fmt, io, mem, str::FromStr};

use encoding_rs::{DecoderResult, UTF_8};

use super::Diagnostic;
use super::sniff::{Declaration, HEAD, Sniffed, for_label, sniff};

/// A character encoding, parsed from a label such as `"utf-16le"`, `"latin1"` or `"shift_jis"`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl Encoding {
    /// UTF-8.
    pub const UTF_8: Encoding = Encoding(UTF_8);
}

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(label: &str) -> Result<Self, UnknownEncoding> {
        for_label(label).map(Encoding).ok_or_else(|| UnknownEncoding(label.to_owned()))
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.name())
    }
}

/// A label that names no [`Encoding`].
#[derive(Clone, Debug, thiserror::Error)]
#[error(
    "unknown encoding {0:?}; labels are those of the WHATWG Encoding Standard, such as utf-8, utf-16le or windows-1252"
)]
pub struct UnknownEncoding(String);

/// Why a stream of tokens ended before its input did. It arrives after the tokens before it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The reader failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The bytes at this place are not text in the input's encoding, or the encoding is unknown.
    #[error(transparent)]
    Encoding(Diagnostic),
    /// The token at this place is past a [limit](crate::Limits).
    #[error(transparent)]
    Limit(Diagnostic),
    /// The reader was [cancelled](crate::Cancel).
    #[error("cancelled")]
    Cancelled,
}

/// What is wrong with the bytes that follow the text decoded so far.
pub(crate) struct Undecodable(pub String);

/// Decodes chunks of bytes to text, replacing nothing and dropping a byte-order mark.
pub(crate) struct Decoder {
    chosen: Option<Encoding>,
    declaration: Option<Declaration>,
    /// Bytes that wait for the encoding to be known, or for the rest of their character.
    held: Vec<u8>,
    stage: Stage,
}

enum Stage {
    Sniffing,
    /// Only ASCII so far, which passes whatever the file will turn out to declare.
    Ascii {
        head: Vec<u8>,
    },
    Utf8,
    Other(encoding_rs::Decoder),
}

impl Decoder {
    pub fn new(chosen: Option<Encoding>, declaration: Option<Declaration>) -> Self {
        Decoder { chosen, declaration, held: Vec::new(), stage: Stage::Sniffing }
    }

    pub fn choose(&mut self, encoding: Encoding) {
        self.chosen = Some(encoding);
    }

    /// Appends to `text` all that can be decoded.
    pub fn decode(&mut self, bytes: &[u8], at_end: bool, text: &mut String) -> Result<(), Undecodable> {
        let mut joined = mem::take(&mut self.held);
        let mut bytes = bytes;
        if matches!(self.stage, Stage::Utf8) {
            // Only the cut character is joined up, so that the chunk is not copied twice.
            while let Some((&byte, rest)) = bytes.split_first().filter(|_| !joined.is_empty()) {
                joined.push(byte);
                bytes = rest;
                joined = decode_utf8(&joined, false, text)?.to_vec();
            }
        }
        if !joined.is_empty() {
            joined.extend_from_slice(bytes);
            bytes = &joined;
        }
        self.held = self.decode_joined(bytes, at_end, text)?.to_vec();
        Ok(())
    }

    /// Returns the bytes that have to wait.
    fn decode_joined<'b>(
        &mut self,
        mut bytes: &'b [u8],
        at_end: bool,
        text: &mut String,
    ) -> Result<&'b [u8], Undecodable> {
        loop {
            self.stage = match &mut self.stage {
                Stage::Sniffing => match self.sniff(bytes, at_end) {
                    Sniffed::NeedsMore => return Ok(bytes),
                    Sniffed::Utf32 => return Err(Undecodable("the input is UTF-32, which is not supported".into())),
                    Sniffed::AsciiCompatible if self.declaration.is_some() => Stage::Ascii { head: Vec::new() },
                    Sniffed::AsciiCompatible => Stage::Utf8,
                    Sniffed::Known(encoding, mark) => {
                        bytes = &bytes[mark..];
                        Stage::decoding(encoding)
                    }
                },
                Stage::Ascii { head } => {
                    // ESC is where ISO-2022-JP parts from ASCII.
                    let ascii = &bytes[..encoding_rs::Encoding::ascii_valid_up_to(bytes)];
                    let (ascii, rest) = bytes.split_at(memchr::memchr(0x1b, ascii).unwrap_or(ascii.len()));
                    head.extend(ascii.iter().take(HEAD - head.len()));
                    decode_utf8(ascii, true, text)?;
                    bytes = rest;
                    let Some(head) = declaring_part(head, rest, at_end) else { return Ok(rest) };
                    let declared = self.declaration.as_ref().map_or(Ok(UTF_8), |declaration| declaration.find(&head));
                    let unknown = |label| Undecodable(format!("the input declares the unknown encoding `{label}`"));
                    Stage::decoding(declared.map_err(unknown)?)
                }
                Stage::Utf8 => return decode_utf8(bytes, at_end, text),
                Stage::Other(decoder) => return decode_other(decoder, bytes, at_end, text).map(|()| &[][..]),
            };
        }
    }

    fn sniff(&self, bytes: &[u8], at_end: bool) -> Sniffed {
        let Some(Encoding(chosen)) = self.chosen else { return sniff(bytes, at_end) };
        let is_utf16 = |encoding: &'static encoding_rs::Encoding| encoding.output_encoding() != encoding;
        match encoding_rs::Encoding::for_bom(bytes) {
            // The label `utf-16` names no byte order, so the mark does.
            Some((marked, mark)) if marked == chosen || (is_utf16(marked) && is_utf16(chosen)) => {
                Sniffed::Known(marked, mark)
            }
            None if !at_end && matches!(bytes, [] | [0xef | 0xfe | 0xff] | [0xef, 0xbb]) => Sniffed::NeedsMore,
            _ => Sniffed::Known(chosen, 0),
        }
    }
}

impl Stage {
    fn decoding(encoding: &'static encoding_rs::Encoding) -> Stage {
        if encoding == UTF_8 { Stage::Utf8 } else { Stage::Other(encoding.new_decoder_without_bom_handling()) }
    }
}

/// The start of the input in which to look for a declaration, once enough of it is here.
///
/// A declaration stands before the first byte that needs it or, in Python, on line 2.
fn declaring_part(head: &[u8], rest: &[u8], at_end: bool) -> Option<Vec<u8>> {
    if rest.is_empty() {
        return None;
    }
    let mut part: Vec<u8> = head.iter().chain(rest).take(HEAD).copied().collect();
    match memchr::memchr_iter(b'\n', &part).skip(1).find(|&at| at >= head.len()) {
        Some(line_end) => part.truncate(line_end),
        None if !at_end && part.len() < HEAD => return None,
        None => {}
    }
    Some(part)
}

/// Returns the start of a character that the next chunk will complete.
fn decode_utf8<'b>(bytes: &'b [u8], at_end: bool, text: &mut String) -> Result<&'b [u8], Undecodable> {
    let cut = bytes.iter().rev().take(3).position(|&byte| byte >= 0xc0).map_or(0, |back| back + 1);
    let (body, tail) = bytes.split_at(bytes.len() - cut);
    let rest = match simdutf8::basic::from_utf8(body) {
        Ok(valid) => {
            text.push_str(valid);
            tail
        }
        Err(_) => bytes,
    };
    let valid = rest.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    text.push_str(valid);
    let rest = &rest[valid.len()..];
    match std::str::from_utf8(rest) {
        Err(error) if at_end || error.error_len().is_some() => {
            Err(Undecodable(format!("byte 0x{:02X} is not valid UTF-8", rest[0])))
        }
        _ => Ok(rest),
    }
}

fn decode_other(
    decoder: &mut encoding_rs::Decoder,
    mut bytes: &[u8],
    at_end: bool,
    text: &mut String,
) -> Result<(), Undecodable> {
    // encoding_rs touches all spare capacity on each call, so it gets a buffer of its own.
    let mut piece = String::with_capacity((3 * bytes.len() + 16).min(1 << 16));
    loop {
        let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut piece, at_end);
        bytes = &bytes[read..];
        text.push_str(&piece);
        piece.clear();
        match result {
            DecoderResult::InputEmpty => return Ok(()),
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => {
                return Err(Undecodable(format!("the input is not valid {}", decoder.encoding().name())));
            }
        }
    }
}
