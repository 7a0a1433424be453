use std::collections::VecDeque;
use std::mem;

use encoding_rs::{DecoderResult, UTF_8};

use super::declaration::Declaration;
use super::encoding::{Encoding, InvalidBytes};
use super::labels::{Charset, UpperHalf};
use super::sniff::{HEAD, Sniffed, sniff};

/// What is wrong with the bytes that follow the text decoded so far.
pub(crate) struct Undecodable {
    pub why: String,
    /// [`InvalidBytes::Replace`] would go on.
    pub can_be_replaced: bool,
}

/// The bytes that have been replaced, if any are to be.
#[derive(Default)]
pub(crate) struct Damage {
    pub policy: InvalidBytes,
    /// The offset in the text of each U+FFFD that stands for some. Its owner takes and moves them.
    pub offsets: VecDeque<usize>,
}

/// Decodes chunks of bytes to text, dropping a byte-order mark.
pub(crate) struct Decoder {
    chosen: Option<Encoding>,
    declaration: Option<Declaration>,
    /// Bytes that wait for the encoding to be known, or for the rest of their character.
    held: Vec<u8>,
    stage: Stage,
    pub damage: Damage,
}

enum Stage {
    Sniffing,
    /// Only ASCII so far, which passes whatever the file will turn out to declare.
    Ascii {
        head: Vec<u8>,
    },
    Utf8,
    Other(encoding_rs::Decoder),
    /// The character of each byte from 0x80 on, if they have any.
    Narrow(Vec<char>),
}

impl Decoder {
    pub fn new(chosen: Option<Encoding>, declaration: Option<Declaration>) -> Self {
        Decoder { chosen, declaration, held: Vec::new(), stage: Stage::Sniffing, damage: Damage::default() }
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
            while !joined.is_empty()
                && let Some((&byte, rest)) = bytes.split_first()
            {
                joined.push(byte);
                bytes = rest;
                joined = decode_utf8(&joined, false, text, &mut self.damage)?.to_vec();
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
                    Sniffed::Utf32 => {
                        return Err(Undecodable::for_good("the input is UTF-32, which is not supported".into()));
                    }
                    Sniffed::AsciiCompatible if self.declaration.is_some() => Stage::Ascii { head: Vec::new() },
                    Sniffed::AsciiCompatible => Stage::Utf8,
                    Sniffed::Known(encoding, mark) => {
                        bytes = &bytes[mark..];
                        Stage::decoding(Charset::of(encoding))
                    }
                },
                Stage::Ascii { head } => {
                    // ESC is where ISO-2022-JP parts from ASCII.
                    let ascii = &bytes[..encoding_rs::Encoding::ascii_valid_up_to(bytes)];
                    let (ascii, rest) = bytes.split_at(memchr::memchr(0x1b, ascii).unwrap_or(ascii.len()));
                    head.extend(ascii.iter().take(HEAD - head.len()));
                    decode_utf8(ascii, true, text, &mut self.damage)?;
                    bytes = rest;
                    let Some(head) = declaring_part(head, rest, at_end) else { return Ok(rest) };
                    let declared =
                        self.declaration.as_ref().map_or(Ok(Charset::UTF_8), |declaration| declaration.find(&head));
                    let unknown =
                        |label| Undecodable::for_good(format!("the input declares the unknown encoding `{label}`"));
                    Stage::decoding(declared.map_err(unknown)?)
                }
                Stage::Utf8 => return decode_utf8(bytes, at_end, text, &mut self.damage),
                Stage::Narrow(upper) => return decode_narrow(upper, bytes, text, &mut self.damage).map(|()| &[][..]),
                Stage::Other(decoder) => {
                    return decode_other(decoder, bytes, at_end, text, &mut self.damage).map(|()| &[][..]);
                }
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
    fn decoding(Charset { web, upper_half }: Charset) -> Stage {
        let iso = |byte: u8| match byte {
            ..0xa0 => char::from(byte),
            _ => web.decode_without_bom_handling(&[byte]).0.chars().next().unwrap_or(char::REPLACEMENT_CHARACTER),
        };
        match upper_half {
            UpperHalf::Iso => Stage::Narrow((0x80..=0xff).map(iso).collect()),
            UpperHalf::Invalid => Stage::Narrow(Vec::new()),
            UpperHalf::AsOnTheWeb if web == UTF_8 => Stage::Utf8,
            UpperHalf::AsOnTheWeb => Stage::Other(web.new_decoder_without_bom_handling()),
        }
    }
}

impl Undecodable {
    fn for_good(why: String) -> Self {
        Undecodable { why, can_be_replaced: false }
    }
}

impl Damage {
    fn replace(&mut self, text: &mut String, why: impl FnOnce() -> String) -> Result<(), Undecodable> {
        if self.policy == InvalidBytes::Stop {
            return Err(Undecodable { why: why(), can_be_replaced: true });
        }
        self.offsets.push_back(text.len());
        text.push(char::REPLACEMENT_CHARACTER);
        Ok(())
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
fn decode_utf8<'b>(
    bytes: &'b [u8],
    at_end: bool,
    text: &mut String,
    damage: &mut Damage,
) -> Result<&'b [u8], Undecodable> {
    let cut = bytes.iter().rev().take(3).position(|&byte| byte >= 0xc0).map_or(0, |back| back + 1);
    let (body, tail) = bytes.split_at(bytes.len() - cut);
    let mut rest = match simdutf8::basic::from_utf8(body) {
        Ok(valid) => {
            text.push_str(valid);
            tail
        }
        Err(_) => bytes,
    };
    while let Some(chunk) = rest.utf8_chunks().next() {
        text.push_str(chunk.valid());
        let invalid = chunk.invalid();
        rest = &rest[chunk.valid().len() + invalid.len()..];
        match std::str::from_utf8(invalid) {
            Err(error) if rest.is_empty() && !at_end && error.error_len().is_none() => return Ok(invalid),
            Err(_) => damage.replace(text, || format!("byte 0x{:02X} is not valid UTF-8", invalid[0]))?,
            Ok(_) => {}
        }
    }
    Ok(rest)
}

fn decode_narrow(upper: &[char], bytes: &[u8], text: &mut String, damage: &mut Damage) -> Result<(), Undecodable> {
    for &byte in bytes {
        match byte.checked_sub(0x80).map_or(Some(char::from(byte)), |index| upper.get(usize::from(index)).copied()) {
            Some(c) if c != char::REPLACEMENT_CHARACTER => text.push(c),
            _ => damage
                .replace(text, || format!("byte 0x{byte:02X} is not valid in the encoding that the input declares"))?,
        }
    }
    Ok(())
}

fn decode_other(
    decoder: &mut encoding_rs::Decoder,
    mut bytes: &[u8],
    at_end: bool,
    text: &mut String,
    damage: &mut Damage,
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
                damage.replace(text, || format!("the input is not valid {}", decoder.encoding().name()))?
            }
        }
    }
}
