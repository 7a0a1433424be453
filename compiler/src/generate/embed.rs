//! Copies the modules of the runtime that a lexer needs into its file.

use std::collections::BTreeMap;

use nomlex_runtime::source::MODULES;

use super::code::Code;

/// How one module of the runtime names another.
const IMPORT: &str = "use crate::";

/// The `wanted` modules with all that they use, in their folders.
pub(super) fn runtime(wanted: impl Iterator<Item = &'static str>) -> Code {
    let mut needed: BTreeMap<&str, &str> = BTreeMap::new();
    let mut open: Vec<&str> = wanted.collect();
    while let Some(path) = open.pop() {
        let &(_, text) =
            MODULES.iter().find(|(own, _)| *own == path).expect("the runtime has each module that is named");
        if needed.insert(path, text).is_none() {
            open.extend(text.lines().filter_map(imported_by));
        }
    }
    let mut root = Code::new();
    let mut folders: BTreeMap<&str, Code> = BTreeMap::new();
    for (path, text) in needed {
        match path.split_once('/') {
            Some((folder, name)) => {
                folders.entry(folder).or_default().block(format!("pub mod {name}"), moved(text, "super::super::"))
            }
            None => root.block(format!("pub mod {path}"), moved(text, "super::")),
        };
    }
    for (folder, modules) in folders {
        root.block(format!("pub mod {folder}"), modules);
    }
    root
}

/// The module that `line` imports from, if it is an import.
fn imported_by(line: &str) -> Option<&'static str> {
    let imported = line.strip_prefix(IMPORT)?.replace("::", "/");
    let mut paths = MODULES.iter().map(|&(path, _)| path);
    paths.find(|path| imported.strip_prefix(path).is_some_and(|rest| rest.starts_with('/')))
}

/// The code of a module from which `to_root` leads to the runtime's root. Its comments and blank lines
/// are for whoever changes the original.
fn moved(text: &str, to_root: &str) -> Code {
    let mut code = Code::new();
    for line in text.lines() {
        if let Some(imported) = line.strip_prefix(IMPORT) {
            code.line(format!("use {to_root}{imported}"));
        } else if !line.trim_start().starts_with("//") {
            code.line(line);
        }
    }
    code
}
