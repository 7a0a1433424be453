use std::path::Path;

use super::loader::{Target, load};
use super::node::Mistakes;
use super::snapshot_names;
use super::source::Source;
use super::store::Registry;
use crate::grammar::{Grammar, GrammarError};
use crate::source::Diagnostic;

/// A grammar file that is being edited, from [`Registry::draft`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Draft {
    /// The grammar.
    pub grammar: Grammar,
    /// The name of each example with its input, or why that cannot be read.
    pub examples: Vec<(String, Result<String, Diagnostic>)>,
    /// A mistake for each example whose name gives the same snapshot file as an earlier one's. They fail `nomlex test`.
    pub name_clashes: Vec<Diagnostic>,
}

impl Registry {
    /// Reads `text` as if it were the grammar file at `path`, which need not exist.
    pub fn draft(&self, path: impl AsRef<Path>, text: &str) -> Result<Draft, GrammarError> {
        let source = Source::of_file(path.as_ref(), text);
        let folder = source.folder.clone();
        let (grammar, examples) = load(self, Target::Source(source), &[], &Mistakes::default())?;
        let declaration = grammar.declaration();
        let name_clashes = snapshot_names::clashes(path.as_ref(), &examples);
        let examples =
            examples.iter().map(|example| (example.name.clone(), example.text(self, declaration.clone(), &folder)));
        Ok(Draft { examples: examples.collect(), grammar, name_clashes })
    }
}
