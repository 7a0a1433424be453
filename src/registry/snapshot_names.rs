//! What the snapshot files of a grammar's examples are called.

use std::collections::BTreeSet;
use std::path::Path;

use super::example::Example;
use crate::source::Diagnostic;

/// Characters of an example's name that are kept, so that any file system takes the name.
const LONGEST_NAME: usize = 48;

/// What the names of a grammar's snapshots start with.
pub(crate) fn prefix(grammar: &Path) -> String {
    format!("{}__", safe(&grammar.file_stem().unwrap_or_default().to_string_lossy()).replace("__", "_-"))
}

pub(crate) fn file_name(grammar: &Path, example: &str) -> String {
    format!("{}{}.snap", prefix(grammar), safe(example).chars().take(LONGEST_NAME).collect::<String>())
}

/// A mistake for each example that would write the snapshot of an earlier one.
pub(crate) fn clashes(grammar: &Path, examples: &[Example]) -> Vec<Diagnostic> {
    let mut names: BTreeSet<String> = BTreeSet::new();
    let mut clashes: Vec<Diagnostic> = Vec::new();
    for example in examples {
        let name = file_name(grammar, &example.name);
        // Some file systems ignore case.
        if !names.insert(name.to_lowercase()) {
            let clash = example.origin.diagnostic(format!("another example has the same snapshot, {name}"));
            clashes.push(clash.with_help("give it another name"));
        }
    }
    clashes
}

fn safe(name: &str) -> String {
    name.chars().map(|c| if c.is_alphanumeric() || c == '_' { c } else { '-' }).collect()
}
