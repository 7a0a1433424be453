use anstyle::{AnsiColor, Style};

use crate::token::{Highlight, Token};

/// A terminal style for each [`Highlight`], and one for tokens with an error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Palette {
    styles: Vec<(Highlight, Style)>,
    error: Style,
}

impl Palette {
    /// No style for anything, as `NO_COLOR` asks.
    pub fn plain() -> Palette {
        Palette { styles: Vec::new(), error: Style::new() }
    }

    /// Changes the style of `class`.
    pub fn with(mut self, class: Highlight, style: Style) -> Palette {
        self.styles.retain(|known| known.0 != class);
        self.styles.push((class, style));
        self
    }

    /// Changes the style of tokens with an error.
    pub fn with_error(self, error: Style) -> Palette {
        Palette { error, ..self }
    }

    pub(super) fn style_of<K: Copy>(&self, token: &Token<'_, K>) -> Style {
        let of_class =
            || self.styles.iter().find(|known| known.0 == token.highlight()).map_or(Style::new(), |known| known.1);
        if token.error().is_some() { self.error } else { of_class() }
    }
}

/// The terminal's own sixteen colours, which suit a light background and a dark one.
impl Default for Palette {
    fn default() -> Palette {
        let styles = vec![
            (Highlight::Keyword, AnsiColor::Magenta.on_default().bold()),
            (Highlight::String, AnsiColor::Green.on_default()),
            (Highlight::Number, AnsiColor::Yellow.on_default()),
            (Highlight::Constant, AnsiColor::Yellow.on_default()),
            (Highlight::Comment, AnsiColor::BrightBlack.on_default().italic()),
            (Highlight::Operator, AnsiColor::Cyan.on_default()),
            (Highlight::Variable, AnsiColor::BrightCyan.on_default()),
            (Highlight::Type, AnsiColor::BrightBlue.on_default()),
        ];
        Palette { styles, error: AnsiColor::BrightRed.on_default().bold().underline() }
    }
}
