//! Snapshot files, in insta's format: a YAML header between two `---` lines, and then the text.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::source::{BYTE_ORDER_MARK, Decoder, Undecodable};

pub(super) const FOLDER: &str = "snapshots";

/// Characters of an example's name that are kept, so that any file system takes the name.
const LONGEST_NAME: usize = 48;

/// What the names of a grammar's snapshots start with.
pub(super) fn prefix(grammar: &Path) -> String {
    format!("{}__", safe(&grammar.file_stem().unwrap_or_default().to_string_lossy()).replace("__", "_-"))
}

pub(super) fn file_name(grammar: &Path, example: &str) -> String {
    format!("{}{}.snap", prefix(grammar), safe(example).chars().take(LONGEST_NAME).collect::<String>())
}

fn safe(name: &str) -> String {
    name.chars().map(|c| if c.is_alphanumeric() || c == '_' { c } else { '-' }).collect()
}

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
    let mut lines = text
        .trim_start_matches(BYTE_ORDER_MARK)
        .split(['\n', '\r'])
        .map(str::trim_end)
        .filter(|line| !line.is_empty())
        .peekable();
    if lines.next_if_eq(&"---").is_some() {
        lines.find(|&line| line == "---");
    }
    Ok(Some(lines.flat_map(|line| [line, "\n"]).collect()))
}

pub(super) fn write(path: &Path, tokens: &str) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let temporary = path.with_extension(format!("{}.tmp", std::process::id()));
    let mut file = fs::File::create_new(&temporary)?;
    let written = write!(file, "---\nsource: nomlex test\n---\n{tokens}").and_then(|()| file.sync_all());
    drop(file);
    written.and_then(|()| fs::rename(&temporary, path)).inspect_err(|_| _ = fs::remove_file(&temporary))
}
