//! Snapshot files, in insta's format: a YAML header between two `---` lines, and then the text.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::source::{BYTE_ORDER_MARK, Decoder, Undecodable};

pub(super) const FOLDER: &str = "snapshots";

/// The snapshot files of the grammars in `folder` whose names pass `wanted`.
pub(super) fn files(folder: &Path, wanted: impl Fn(&str) -> bool) -> Vec<PathBuf> {
    let entries = folder.join(FOLDER).read_dir().into_iter().flatten().flatten();
    let mut files: Vec<PathBuf> = entries
        .filter(|entry| entry.file_name().to_str().is_some_and(|name| name.ends_with(".snap") && wanted(name)))
        .map(|entry| entry.path())
        .collect();
    files.sort();
    files
}

pub(super) fn has_byte_order_mark(path: &Path) -> bool {
    fs::read(path).is_ok_and(|bytes| encoding_rs::Encoding::for_bom(&bytes).is_some())
}

pub(super) fn read(path: &Path) -> io::Result<Option<String>> {
    let bytes = match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        other => other?,
    };
    let mut text = String::new();
    Decoder::new(None, None)
        .decode(&bytes, true, &mut text)
        .map_err(|Undecodable { why, .. }| io::Error::new(io::ErrorKind::InvalidData, why))?;
    let text = tidied(text.trim_start_matches(BYTE_ORDER_MARK));
    let mut lines = text.split_inclusive('\n').peekable();
    if lines.next_if_eq(&"---\n").is_some() {
        lines.find(|&line| line == "---\n");
    }
    Ok(Some(lines.collect()))
}

/// `text` without what editors and checkouts change: empty lines, space at the end of a line, and the sort of line break.
pub(super) fn tidied(text: &str) -> String {
    let lines = text.split(['\n', '\r']).map(str::trim_end).filter(|line| !line.is_empty());
    lines.flat_map(|line| [line, "\n"]).collect()
}

pub(super) fn write(path: &Path, tokens: &str) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let temporary = path.with_extension(format!("{}.tmp", std::process::id()));
    let mut file = fs::File::create_new(&temporary)?;
    let written = write!(file, "---\nsource: nomlex test\n---\n{tokens}").and_then(|()| file.sync_all());
    drop(file);
    written.and_then(|()| fs::rename(&temporary, path)).inspect_err(|_| _ = fs::remove_file(&temporary))
}
