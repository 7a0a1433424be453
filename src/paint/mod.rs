//! Highlighted source, for a terminal or as HTML.
//!
//! The text stays text: it is escaped in HTML, and no control sequence of it reaches a terminal.
//!
//! ```
//! use nomlex::paint::{Painter, Palette, anstyle::AnsiColor};
//!
//! let lexer = nomlex::Registry::new().grammar("sql")?.build()?;
//! let palette = Palette::default().with(nomlex::Highlight::Number, AnsiColor::Red.on_default());
//! assert_eq!(Painter::ansi(palette).paint(lexer.tokens("a 1")), "a \x1b[31m1\x1b[0m");
//! assert_eq!(Painter::html().paint(lexer.tokens("<")), r#"<span class="operator">&lt;</span>"#);
//! # Ok::<(), nomlex::GrammarError>(())
//! ```

mod painter;
mod palette;

/// The crate whose styles a [`Palette`] holds.
pub use anstyle;
pub use painter::{Painter, escape_html};
pub use palette::Palette;

/// Colours for [`Painter::html`], light and dark. Each is a custom property of `:root`, such as `--keyword`, for you to override.
pub const STYLE_SHEET: &str = include_str!("style.css");
