//! Saying which files a grammar is for.

use super::{Grammar, Signs};
use crate::pattern::regex;
use crate::source::Diagnostic;
use crate::token::TokenKind;

fn strings(texts: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    texts.into_iter().map(Into::into).collect()
}

impl<K: TokenKind> Grammar<K> {
    /// The ends of paths by which [`Registry::choose`](crate::Registry::choose) finds the grammar, such as `Cargo.lock`
    /// or `.vscode/*.json`. A `*` is any text within one name.
    pub fn file_names(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.plain.claims.file_names = strings(names);
        self
    }

    /// The programs in a `#!` line by which it does, without a version.
    pub fn interpreters(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.plain.claims.interpreters = strings(names);
        self
    }

    /// Grammars that are worth a try on a file in which this one finds errors.
    pub fn related(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.plain.claims.related = strings(names);
        self
    }

    /// Claims the files of the grammar `of` in which one of `regexes` matches at the start of a token, before any of `unless` does.
    pub fn signs(
        mut self,
        of: impl Into<String>,
        regexes: impl IntoIterator<Item = impl Into<String>>,
        unless: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        let signs = Signs { of: of.into(), regexes: strings(regexes), unless: strings(unless) };
        let mistakes = signs
            .regexes
            .iter()
            .chain(&signs.unless)
            .filter_map(|sign| regex(sign).mistake().map(Diagnostic::unplaced));
        self.plain.mistakes.extend(mistakes);
        self.plain.claims.signs = Some(signs);
        self
    }
}
