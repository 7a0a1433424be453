//! A block that is tried only where some text starts.

use nomlex_runtime::blocks::compose::guarded;

use super::block::Recipe;
use super::{Block, Pattern, Plain, Scan, Window};
use crate::token::Cause;

impl Pattern {
    /// Matches only where the regular `prefix` does, which takes no text of its own.
    ///
    /// So two rules can share one block: a nested comment that starts with `/**` is documentation.
    pub fn starts_with(self, prefix: impl Into<Pattern>) -> Pattern {
        let prefix = prefix.into();
        let value = self.value_fn();
        let inner = self.clone();
        let whole = match self.as_nom_parser() {
            Some(parser) => Pattern::new(parser.clone().starts_with(prefix.clone())),
            None => Pattern::new(Guarded { prefix: prefix.clone(), inner: self }),
        };
        whole.made_by(Recipe { parts: [inner, prefix], join: Pattern::starts_with, is_choice: false }, value)
    }
}

pub(super) struct Guarded {
    prefix: Pattern,
    inner: Pattern,
}

impl Block for Guarded {
    fn scan(&self, window: Window, at: usize) -> Scan<'_> {
        let prefix = |window, at| self.prefix.scan_window(window, at);
        guarded(window, at, prefix, |window, at| self.inner.scan_window(window, at))
    }

    fn scan_after_prefix(&self, window: Window, at: usize) -> Scan<'_> {
        self.inner.scan_window(window, at)
    }

    fn cause(&self, text: &str, at: usize) -> Option<Cause> {
        self.inner.cause(text, at)
    }

    fn describe(&self) -> Result<Plain, String> {
        Plain::guarded(self.prefix.plain()?, self.inner.plain()?)
    }

    fn quote(&self) -> Option<&str> {
        self.inner.quote()
    }
}
