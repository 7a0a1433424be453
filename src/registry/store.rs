//! What a registry holds.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use super::source::Source;
use crate::grammar::{Grammar, Limits};
use crate::pattern::Pattern;
use crate::token::ValueFn;

/// Grammars by name, and the nom parsers and value decoders that grammar files can name.
///
/// A new registry has the built-in ones. What you add later under the same name replaces them.
/// A replaced grammar is freed, but for the last one that a file could extend under its own name.
///
/// ```
/// use nomlex::{Registry, pattern::parser};
///
/// let mut registry = Registry::new();
/// registry.add_parser("digits", parser(|input| nom::character::complete::digit1(input)));
/// registry.add_toml("counts", "extensions = ['n']\nrule = [{ kind = 'count', parser = 'digits' }]")?;
/// assert_eq!(registry.name_for_extension("N"), Some("counts"));
/// assert_eq!(registry.grammar("counts")?.build()?.tokenize("12").len(), 1);
/// # Ok::<(), nomlex::GrammarError>(())
/// ```
#[derive(Clone)]
pub struct Registry {
    /// The last of a name counts.
    pub(super) grammars: Vec<(String, Stored)>,
    pub(super) parsers: BTreeMap<String, Pattern>,
    pub(super) values: BTreeMap<String, ValueFn>,
    pub(super) limits: Option<Limits>,
    /// Set if the grammars are not trusted.
    pub(super) may_read: Option<Arc<MayRead>>,
}

pub(super) type MayRead = dyn Fn(&Path) -> bool + Send + Sync;

#[derive(Clone)]
pub(super) enum Stored {
    Builtin(&'static str),
    File(Source),
    Rust(Box<Grammar>),
}

impl Stored {
    pub fn is(&self, source: &Source) -> bool {
        matches!(self, Stored::File(own) if own.identity == source.identity)
    }
}

impl Registry {
    pub(super) fn store(&mut self, name: &str, stored: Stored) {
        let could_be_extended = |known: &Stored| match (known, &stored) {
            (Stored::File(known), Stored::File(source)) => known.identity != source.identity,
            (_, stored) => matches!(stored, Stored::File(_)),
        };
        let mut earlier: Vec<(String, Stored)> = self.grammars.extract_if(.., |(known, _)| known == name).collect();
        earlier.retain(|(_, known)| could_be_extended(known));
        self.grammars.extend(earlier.pop().into_iter().chain([(name.to_owned(), stored)]));
    }

    /// Refuses a file that a grammar names, unless the registry may read it.
    pub(super) fn permit(&self, path: &Path) -> Result<(), String> {
        let is_permitted = self.may_read.as_ref().is_none_or(|may_read| may_read(path));
        if is_permitted { Ok(()) } else { Err(format!("{} is not among the files that may be read", path.display())) }
    }

    /// The grammars that count, the last added first.
    pub(super) fn current(&self) -> impl Iterator<Item = &(String, Stored)> {
        let mut seen = BTreeSet::new();
        self.grammars.iter().rev().filter(move |(name, _)| seen.insert(name))
    }

    pub(super) fn names(&self) -> BTreeSet<&str> {
        self.grammars.iter().map(|(name, _)| name.as_str()).collect()
    }
}
