//! A block that is tried only where some text starts.

use super::block::Recipe;
use super::{Block, Form, Outline, Pattern, Scan, Window};
use crate::token::Cause;

impl Pattern {
    /// Matches only where the regular `prefix` does, which takes no text of its own.
    ///
    /// So two rules can share one block: a nested comment that starts with `/**` is documentation.
    pub fn starts_with(self, prefix: impl Into<Pattern>) -> Pattern {
        let (prefix, value, inner) = (prefix.into(), self.value_fn(), self.clone());
        let guarded = match self.as_nom_parser() {
            Some(parser) => Pattern::new(parser.clone().starts_with(prefix.clone())),
            None => Pattern::new(Guarded { prefix: prefix.clone(), inner: self }),
        };
        guarded.made_by(Recipe { parts: [inner, prefix], join: Pattern::starts_with, is_choice: false }, value)
    }
}

pub(super) struct Guarded {
    prefix: Pattern,
    inner: Pattern,
}

impl Block for Guarded {
    fn scan(&self, window: Window, at: usize) -> Scan<'_> {
        let prefix = self.prefix.scan_window(window, at);
        if prefix.found.is_some() { prefix.then(self.scan_after_prefix(window, at)) } else { prefix }
    }

    fn scan_after_prefix(&self, window: Window, at: usize) -> Scan<'_> {
        self.inner.scan_window(window, at)
    }

    fn cause(&self, text: &str, at: usize) -> Option<Cause> {
        self.inner.cause(text, at)
    }

    fn outline(&self) -> Outline<'_, Pattern> {
        Outline::Guarded { prefix: &self.prefix, inner: &self.inner }
    }

    fn form(&self) -> Result<Form, String> {
        let (prefix, inner) = (self.prefix.form()?, self.inner.form()?);
        if !prefix.is_regular() {
            return Err("what a pattern starts with must be regular".into());
        }
        let Form { branches, nom_errors, .. } = Form::handover(prefix.prefix(), inner.errors().cloned().collect());
        Ok(Form {
            branches,
            nom_errors,
            nom_may_be_empty: inner.can_be_empty(),
            nom_looks_behind: inner.looks_behind(),
            ..inner.clone()
        })
    }

    fn quote(&self) -> Option<&str> {
        self.inner.quote()
    }
}
