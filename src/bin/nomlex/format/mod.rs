//! The formats of `tokenize`. None lets a control sequence of the input reach a terminal.

mod count;
mod html;
mod jsonl;

use std::fmt::Write;
use std::ops::Range;

pub use count::Counts;
use nomlex::paint::{Painter, Palette};
use nomlex::{Position, Token, TokenList, printable};

use crate::arguments::Format;

pub struct Printer {
    format: Format,
    no_trivia: bool,
    names_files: bool,
    painter: Painter,
    files: usize,
    /// The end of each JSON line.
    line_end: String,
}

impl Printer {
    pub fn new(format: Format, no_trivia: bool, names_files: bool) -> Printer {
        // Colour was asked for by name, so it goes into a pipe too.
        let uses_color = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let palette = if uses_color { Palette::default() } else { Palette::plain() };
        let painter = if format == Format::Html { Painter::html() } else { Painter::ansi(palette) };
        Printer { format, no_trivia, names_files, painter, files: 0, line_end: String::new() }
    }

    pub fn begin_file(&mut self, name: &str) -> String {
        self.files += 1;
        self.line_end = jsonl::line_end(self.names_files.then_some(name));
        match self.format {
            Format::Html => html::begin_file(name, self.files == 1),
            Format::Table | Format::Color if self.names_files => {
                format!("{}==> {} <==\n", if self.files > 1 { "\n" } else { "" }, printable(name))
            }
            _ => String::new(),
        }
    }

    /// Formats or counts the tokens of `batch` in `range`, and returns how many have errors.
    pub fn print(&self, batch: &TokenList, range: Range<usize>, out: &mut String, counts: &mut Counts) -> usize {
        let mut errors = 0;
        let mut is_shown = |token: &Token| {
            errors += usize::from(token.error().is_some());
            !(self.no_trivia && token.is_trivia() && token.error().is_none())
        };
        let mut tokens = batch.iter();
        if let Some(before) = range.start.checked_sub(1) {
            tokens.nth(before);
        }
        if self.format == Format::Count {
            for token in tokens.take(range.len()).filter(is_shown) {
                counts.add(token.kind());
            }
            return errors;
        }
        let mut painter = self.painter.clone();
        // The token before may hold half of a CRLF.
        painter.paint(
            range
                .start
                .checked_sub(1)
                .and_then(|before| batch.get(before))
                .filter(|before| before.text().ends_with('\r')),
        );
        for (token, position) in tokens.located().take(range.len()).filter(|(token, _)| is_shown(token)) {
            match self.format {
                Format::Jsonl => jsonl::token(out, &token, position, &self.line_end),
                Format::Color | Format::Html => painter.push(out, &token, Some(position)),
                Format::Table | Format::Count => table_row(out, &token, position),
            }
        }
        errors
    }

    pub fn end_file(&self) -> &'static str {
        if self.format == Format::Html { html::END_OF_FILE } else { "" }
    }

    pub fn finish(&self, counts: &Counts) -> String {
        match self.format {
            Format::Html if self.files > 0 => html::END_OF_PAGE.to_owned(),
            _ => counts.lines(),
        }
    }
}

/// It allocates only to decode a value or to escape a kind or a message, as threads would wait for the allocator's lock.
fn table_row(out: &mut String, token: &Token, position: Position) {
    let start = out.len();
    out.extend([itoa::Buffer::new().format(position.line), ":", itoa::Buffer::new().format(position.column)]);
    out.extend(std::iter::repeat_n(' ', (start + 8).saturating_sub(out.len())));
    _ = writeln!(out, " {token:<18}");
}
