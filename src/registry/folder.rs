//! Finds the grammar files in a folder, and in the folders inside it.

use std::collections::{BTreeSet, VecDeque};
use std::path::{Path, PathBuf};

use super::keys::{Content, content_of};
use super::source::has_toml_extension;

/// The grammar files that `path` stands for: itself, or those in it and below it, in order of path.
pub(crate) fn grammar_files(path: &Path) -> Result<Vec<PathBuf>, String> {
    if path.is_file() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files: Vec<PathBuf> = Vec::new();
    let mut seen: BTreeSet<PathBuf> = BTreeSet::new();
    let mut folders = VecDeque::from([path.to_owned()]);
    while let Some(folder) = folders.pop_front() {
        let unreadable = |error: std::io::Error| format!("cannot read {}: {error}", folder.display());
        // A link may lead in a circle.
        if !seen.insert(folder.canonicalize().map_err(unreadable)?) {
            continue;
        }
        for entry in visible_entries(&folder).map_err(unreadable)? {
            if entry.is_file() && is_grammar(&entry, folder == path) {
                files.push(entry);
            } else if entry.is_dir() && !entry.ends_with("target") {
                // Links wait until the end, so that a folder which has two paths is known by its own.
                if entry.is_symlink() {
                    folders.push_back(entry);
                } else {
                    folders.push_front(entry);
                }
            }
        }
    }
    files.sort();
    Ok(files)
}

/// The name in a registry of a `file` that was found in `folder`, such as `base/common`.
pub(super) fn name_of(file: &Path, folder: &Path) -> String {
    let inner_folders = file.parent().and_then(|parent| parent.strip_prefix(folder).ok()).unwrap_or(Path::new(""));
    let names: Vec<_> = inner_folders.iter().chain(file.file_stem()).map(|name| name.to_string_lossy()).collect();
    names.join("/")
}

fn visible_entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut entries: Vec<PathBuf> = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        if !entry.file_name().as_encoded_bytes().starts_with(b".") {
            entries.push(entry.path());
        }
    }
    entries.sort();
    Ok(entries)
}

fn is_grammar(file: &Path, is_at_top: bool) -> bool {
    if !has_toml_extension(file) || file.ends_with("Cargo.toml") {
        return false;
    }
    match content_of(file) {
        Content::Grammar => true,
        // In the very folder that was named, `[[rules]]` is a mistake to report.
        Content::Doubtful => is_at_top,
        Content::Unrelated => false,
    }
}
