//! Says which grammar to try on a file that has errors.

use std::collections::BTreeMap;
use std::fs::File;
use std::path::Path;

use nomlex::{Encoding, Lexer, Registry};

use crate::report::print_note;

pub struct Adviser<'r> {
    registry: &'r Registry,
    encoding: Option<Encoding>,
    lexers: BTreeMap<String, Option<Lexer>>,
}

impl<'r> Adviser<'r> {
    pub fn new(registry: &'r Registry, encoding: Option<Encoding>) -> Self {
        Adviser { registry, encoding, lexers: BTreeMap::new() }
    }

    /// Names the first grammar related to `name` that reads the file without an error.
    pub fn advise(&mut self, name: &str, path: &Path) {
        let related = if path.is_file() { self.registry.related(name) } else { Vec::new() };
        if let Some(better) = related.iter().find(|other| self.reads_well(other, path).is_some()) {
            print_note(&format!("{} has no errors as {better}: try `-g {better}`", path.display()));
        }
    }

    fn reads_well(&mut self, name: &str, path: &Path) -> Option<()> {
        let lexer =
            self.lexers.entry(name.to_owned()).or_insert_with(|| self.registry.registered(name, []).ok()?.build().ok());
        let reader = lexer.as_ref()?.reader(File::open(path).ok()?);
        let mut reader = self.encoding.into_iter().fold(reader, |reader, encoding| reader.encoding(encoding));
        while let Some(batch) = reader.next_batch().ok()? {
            if batch.errors().next().is_some() {
                return None;
            }
        }
        Some(())
    }
}
