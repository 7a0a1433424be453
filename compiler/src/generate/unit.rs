//! The module `code` while it is being written: what it imports, and the items that its functions share.

use std::collections::{BTreeMap, BTreeSet};

use super::code::Code;

#[derive(Default)]
pub(super) struct Unit {
    /// The names that it takes from each module of the runtime.
    imports: BTreeMap<&'static str, BTreeSet<&'static str>>,
    /// Constants and tables, which stand after the functions.
    pub data: Code,
}

impl Unit {
    /// Takes `names` from the runtime's `module`, such as `scan/job`.
    pub fn import(&mut self, module: &'static str, names: &[&'static str]) {
        self.imports.entry(module).or_default().extend(names);
    }

    /// The modules of the runtime that it names.
    pub fn modules(&self) -> impl Iterator<Item = &'static str> {
        self.imports.keys().copied()
    }

    pub fn imports(&self) -> Code {
        let mut code = Code::new();
        for (module, names) in &self.imports {
            let names: Vec<&str> = names.iter().copied().collect();
            code.line(format!("use super::runtime::{}::{{{}}};", module.replace('/', "::"), names.join(", ")));
        }
        code
    }
}
