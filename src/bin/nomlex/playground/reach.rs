//! The files that a grammar from the page may name.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use nomlex::Registry;

use super::file::{GrammarFile, resolved};

/// Confines `registry` to the folder of `file` and what the file names now. Without a file, it reads none.
pub fn confined(registry: Registry, file: Option<&GrammarFile>) -> Result<Registry, String> {
    let Some(file) = file else { return Ok(registry.confine(|_| false)) };
    let named: Arc<Mutex<BTreeSet<PathBuf>>> = Arc::default();
    let noted = named.clone();
    let noting =
        registry.clone().confine(move |path| noted.lock().map(|mut noted| noted.extend(path.canonicalize())).is_ok());
    // A file with mistakes still names some others.
    let _ = noting.draft(&file.path, &file.read()?.text.unwrap_or_default());

    let named = named.lock().map(|named| named.clone()).unwrap_or_default();
    let folder = Path::new(".").join(file.path.parent().unwrap_or(Path::new(""))).canonicalize();
    let folder = folder.map_err(|error| format!("cannot read the folder of {}: {error}", file.path.display()))?;
    Ok(registry.confine(move |path| {
        // Reading a pipe might never end.
        let is_plain = |path: &PathBuf| path.is_file() || !path.exists();
        resolved(path).filter(is_plain).is_some_and(|path| path.starts_with(&folder) || named.contains(&path))
    }))
}
