use std::fmt;

use nomlex_compiler::spec::MOST_MISTAKES;

use crate::source::Diagnostic;

/// The mistakes in a grammar. `Display` shows them all, each at its line if it came from a file.
#[derive(Clone, PartialEq, Eq)]
pub struct GrammarError(Vec<Diagnostic>);

impl GrammarError {
    /// Fails if there are any `mistakes`.
    pub(crate) fn check(mistakes: Vec<Diagnostic>) -> Result<(), GrammarError> {
        if mistakes.is_empty() { Ok(()) } else { Err(GrammarError::of(mistakes)) }
    }

    /// The error of some `mistakes`, which may repeat each other.
    pub(super) fn of(mistakes: Vec<Diagnostic>) -> GrammarError {
        let mut distinct: Vec<Diagnostic> = Vec::new();
        for mistake in mistakes {
            if distinct.len() < MOST_MISTAKES && !distinct.contains(&mistake) {
                distinct.push(mistake);
            }
        }
        GrammarError(distinct)
    }

    /// Each mistake; there is at least one, and at most 50.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl From<Diagnostic> for GrammarError {
    fn from(mistake: Diagnostic) -> Self {
        GrammarError(vec![mistake])
    }
}

impl fmt::Display for GrammarError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reports: Vec<String> = self.0.iter().map(Diagnostic::to_string).collect();
        f.write_str(&reports.join("\n\n"))
    }
}

/// The reports too, as this is what `unwrap` and a failing `main` print.
impl fmt::Debug for GrammarError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for GrammarError {}
