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
        tokens.into_iter().for_each(|token| self.push(&mut out, &token, None));
        out
    }

    /// Appends one token. In HTML, with a `position`, its `data-token` says what and where it is.
    pub fn push<K: TokenKind>(&mut self, out: &mut String, token: &Token<'_, K>, position: Option<Position>) {
        let text = self.visible_text(token.text());
        let Some(palette) = &self.palette else {
            let class = if token.error().is_some() { "error" } else { token.highlight().name() };
            let about = position.map_or(String::new(), |position| {
                let error = token.error().map_or(String::new(), |error| format!(": {error}"));
                format!(
                    " data-token=\"{}\"",
                    escape_html(&printable(&format!("{} at {position}{error}", kind_name(token.kind()))))
                )
            });
            return out.extend(["<span class=\"", class, "\"", &about, ">", &escape_html(&text), "</span>"]);
        };
        let style = palette.style_of(token);
        for (index, line) in text.split('\n').enumerate() {
            out.extend((index > 0).then_some('\n'));
            if !line.is_empty() {
                let _ = write!(out, "{style}{line}{style:#}");
            }
        }
    }

    /// `text` with a lone CR as LF, as it would overwrite its line, and other control characters made visible.
    fn visible_text(&mut self, text: &str) -> String {
        let follows_return = self.follows_return;
        self.follows_return = text.ends_with('\r') || (follows_return && text.is_empty());
        // The CR of a CRLF that two tokens share has already ended the line.
        let text = text.strip_prefix('\n').filter(|_| follows_return).unwrap_or(text);
        let lines: Vec<String> =
            text.split("\r\n").map(|line| printable(&line.replace('\r', "\n")).into_owned()).collect();
        lines.join("\r\n")
    }
}

/// `text` as it can stand in an HTML element or in an attribute in double quotes.
pub fn escape_html(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
