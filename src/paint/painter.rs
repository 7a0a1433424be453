use std::borrow::Cow;
use std::fmt::Write;

use super::Palette;
use crate::source::{Position, printable};
use crate::token::{Token, TokenKind, kind_name};

/// Turns the tokens of one text, in order, into highlighted text.
#[derive(Clone, Debug)]
pub struct Painter {
    /// None for HTML.
    palette: Option<Palette>,
    follows_return: bool,
}

impl Painter {
    /// For a terminal. Each line is styled by itself, as a pager forgets the style at a line's end.
    pub fn ansi(palette: Palette) -> Painter {
        Painter { palette: Some(palette), follows_return: false }
    }

    /// For the inside of a `<pre>`: a `<span>` for each token, with its class's name or `error`, as [`STYLE_SHEET`](super::STYLE_SHEET) has them.
    pub fn html() -> Painter {
        Painter { palette: None, follows_return: false }
    }

    /// All of `tokens`.
    pub fn paint<'a, K: TokenKind>(&mut self, tokens: impl IntoIterator<Item = Token<'a, K>>) -> String {
        let mut out = String::new();
        for token in tokens {
            self.push(&mut out, &token, None);
        }
        out
    }

    /// Appends one token. In HTML, with a `position`, its `data-token` says what and where it is.
    pub fn push<K: TokenKind>(&mut self, out: &mut String, token: &Token<'_, K>, position: Option<Position>) {
        let text = self.visible_text(token.text());
        let Some(palette) = &self.palette else {
            let class = if token.error().is_some() { "error" } else { token.highlight().name() };
            out.extend(["<span class=\"", class, "\""]);
            if let Some(position) = position {
                out.push_str(" data-token=\"");
                push_escaped(out, &printable(&kind_name(token.kind())));
                let _ = write!(out, " at {position}");
                if let Some(error) = token.error() {
                    out.push_str(": ");
                    push_escaped(out, &printable(error));
                }
                out.push('"');
            }
            out.push('>');
            push_escaped(out, &text);
            return out.push_str("</span>");
        };
        let style = palette.style_of(token);
        for (index, line) in text.split('\n').enumerate() {
            if index > 0 {
                out.push('\n');
            }
            if !line.is_empty() {
                let _ = write!(out, "{style}{line}{style:#}");
            }
        }
    }

    /// `text` with a lone CR as LF, as it would overwrite its line, and other control characters made visible.
    fn visible_text<'t>(&mut self, text: &'t str) -> Cow<'t, str> {
        let follows_return = self.follows_return;
        self.follows_return = text.ends_with('\r') || (follows_return && text.is_empty());
        // The CR of a CRLF that two tokens share has already ended the line.
        let text = if follows_return { text.strip_prefix('\n').unwrap_or(text) } else { text };
        if !text.contains('\r') {
            return printable(text);
        }
        let mut visible = String::with_capacity(text.len());
        for (index, line) in text.split("\r\n").enumerate() {
            visible.extend([if index > 0 { "\r\n" } else { "" }, &printable(&line.replace('\r', "\n"))]);
        }
        visible.into()
    }
}

/// `text` as it can stand in an HTML element or in an attribute in double quotes.
pub fn escape_html(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    push_escaped(&mut escaped, text);
    escaped
}

fn push_escaped(out: &mut String, mut text: &str) {
    while let Some(at) = text.bytes().position(|byte| matches!(byte, b'&' | b'<' | b'>' | b'"')) {
        let reference = match text.as_bytes()[at] {
            b'&' => "&amp;",
            b'<' => "&lt;",
            b'>' => "&gt;",
            _ => "&quot;",
        };
        out.extend([&text[..at], reference]);
        text = &text[at + 1..];
    }
    out.push_str(text);
}
