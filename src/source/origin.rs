use std::ops::Range;
use std::sync::Arc;

use super::Diagnostic;

/// The text of a grammar file, kept so that a later mistake can point into it.
#[derive(Debug)]
pub(crate) struct SourceFile {
    pub name: String,
    pub text: String,
}

/// A place in a grammar file.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    pub file: Arc<SourceFile>,
    pub range: Range<usize>,
}

impl Origin {
    pub fn diagnostic(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message, &self.file.text, self.range.clone()).with_path(&self.file.name)
    }

    /// A diagnostic at `origin`, or without a place for what was built in Rust.
    pub fn report(origin: Option<&Origin>, message: impl Into<String>) -> Diagnostic {
        match origin {
            Some(origin) => origin.diagnostic(message),
            None => Diagnostic::unplaced(message),
        }
    }
}
