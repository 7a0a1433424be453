use std::fmt::Write;

use nomlex::{Position, Token, Value};

pub fn line_end(file: Option<&str>) -> String {
    let mut end = String::new();
    if let Some(file) = file {
        string(&mut end, ",\"file\":", file);
    }
    end + "}\n"
}

pub fn token(out: &mut String, token: &Token, position: Position, line_end: &str) {
    string(out, "{\"kind\":", token.kind());
    string(out, ",\"text\":", token.text());
    let range = token.range();
    for (key, number) in [
        (",\"start\":", range.start),
        (",\"end\":", range.end),
        (",\"line\":", position.line),
        (",\"column\":", position.column),
    ] {
        out.push_str(key);
        out.push_str(itoa::Buffer::new().format(number));
    }
    match token.value() {
        None => {}
        Some(Value::Text(text)) => string(out, ",\"value\":", &text),
        Some(Value::Integer(integer)) => out.extend([",\"value\":", itoa::Buffer::new().format(integer)]),
        Some(Value::Bytes(bytes)) => _ = write!(out, ",\"value\":{}", format!("{bytes:?}").replace(' ', "")),
        // Null, booleans and finite floats display as JSON does.
        Some(other) => _ = write!(out, ",\"value\":{other}"),
    }
    if token.is_trivia() {
        out.push_str(",\"trivia\":true");
    }
    if let Some(error) = token.error() {
        string(out, ",\"error\":", error);
    }
    out.push_str(line_end);
}

/// Beyond what JSON requires, this escapes the other characters that steer a terminal or end a line, which serde_json would not.
fn string(out: &mut String, key: &str, mut text: &str) {
    out.push_str(key);
    out.push('"');
    while let Some(at) = text.bytes().position(|byte| byte < b' ' || matches!(byte, b'"' | b'\\' | 0x7f | 0xc2 | 0xe2))
    {
        out.push_str(&text[..at]);
        let mut rest = text[at..].chars();
        match rest.next().unwrap_or_default() {
            c @ ('"' | '\\') => out.extend(['\\', c]),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            c if c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') => {
                _ = write!(out, "\\u{:04x}", c as u32)
            }
            c => out.push(c),
        }
        text = rest.as_str();
    }
    out.push_str(text);
    out.push('"');
}
