//! The base protocol: JSON after a `Content-Length`.
//!
//! lsp-server's own reader gives up at a message that is not JSON, and serde_json takes a lone surrogate to be none.
//! But an editor's text may hold one, and a bad message only calls for an error.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;

/// The next message, or why it is not JSON. `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<serde_json::Result<Value>>> {
    let (mut length, mut line): (Option<u64>, String) = (None, String::new());
    while line != "\r\n" {
        line.clear();
        if input.read_line(&mut line)? == 0 {
            return Ok(None);
        }
        let field = line.split_once(':').filter(|(name, _)| name.eq_ignore_ascii_case("Content-Length"));
        length = field.map_or(length, |(_, value)| value.trim().parse().ok());
    }
    let mut content = Vec::new();
    input.take(length.ok_or_else(|| io::Error::other("a message has no Content-Length"))?).read_to_end(&mut content)?;
    replace_lone_surrogates(&mut content);
    Ok(Some(serde_json::from_str(&String::from_utf8_lossy(&content))))
}

pub fn write(output: &mut impl Write, mut message: Value) -> io::Result<()> {
    message["jsonrpc"] = "2.0".into();
    let content = message.to_string();
    write!(output, "Content-Length: {}\r\n\r\n{content}", content.len())?;
    output.flush()
}

/// U+FFFD is as long as a surrogate in every encoding, so the client's positions stay right.
fn replace_lone_surrogates(json: &mut [u8]) {
    let unit_at = |json: &[u8], at: usize| {
        u16::from_str_radix(str::from_utf8(json.get(at..at + 6)?.strip_prefix(br"\u")?).ok()?, 16).ok()
    };
    let mut at = 0;
    while let Some(&byte) = json.get(at) {
        at += match (unit_at(json, at), unit_at(json, at + 6)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => 12,
            (Some(0xd800..0xe000), _) => {
                json[at..at + 6].copy_from_slice(br"\ufffd");
                6
            }
            _ => 1 + usize::from(byte == b'\\'),
        };
    }
}
