use std::fmt::Write;

use anstyle::{AnsiColor, Style};
use nomlex::{Highlight, Token};

pub fn token(out: &mut String, token: &Token, text: &str, uses_color: bool) {
    let style = if uses_color { style_of(token) } else { Style::new() };
    // Each line is styled by itself, as a pager forgets the style at a line's end.
    for (index, line) in text.split('\n').enumerate() {
        out.extend((index > 0).then_some('\n'));
        if !line.is_empty() {
            let _ = write!(out, "{style}{line}{style:#}");
        }
    }
}

fn style_of(token: &Token) -> Style {
    match token.highlight() {
        _ if token.error().is_some() => AnsiColor::BrightRed.on_default().bold().underline(),
        Highlight::Keyword => AnsiColor::Magenta.on_default().bold(),
        Highlight::String => AnsiColor::Green.on_default(),
        Highlight::Number | Highlight::Constant => AnsiColor::Yellow.on_default(),
        Highlight::Comment => AnsiColor::BrightBlack.on_default().italic(),
        Highlight::Operator => AnsiColor::Cyan.on_default(),
        Highlight::Variable => AnsiColor::BrightCyan.on_default(),
        Highlight::Type => AnsiColor::BrightBlue.on_default(),
        _ => Style::new(),
    }
}
