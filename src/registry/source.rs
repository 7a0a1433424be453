//! Where the text of a grammar comes from.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::source::{BYTE_ORDER_MARK, Decoder, SourceFile, Undecodable};

#[derive(Clone, Debug)]
pub(super) struct Source {
    pub file: Arc<SourceFile>,
    /// What paths in the file are relative to.
    pub folder: PathBuf,
    /// Tells this grammar from others, however it was reached.
    pub identity: PathBuf,
}

impl Source {
    pub fn of_text(name: String, text: &str) -> Source {
        // So that an example's input is the same however the file was saved.
        let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text).replace("\r\n", "\n").replace('\r', "\n");
        Source { identity: PathBuf::from(&name), file: Arc::new(SourceFile { name, text }), folder: PathBuf::new() }
    }

    pub fn read(path: &Path, limit: usize) -> Result<Source, String> {
        let name = path.display().to_string();
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take((limit as u64).saturating_add(1)).read_to_end(&mut bytes))
            .map_err(|error| format!("cannot read {name}: {error}"))?;
        if bytes.len() > limit {
            return Err(too_large(&name, limit));
        }
        let mut text = String::new();
        if let Err(Undecodable { why, .. }) = Decoder::new(None, None).decode(&bytes, true, &mut text) {
            let position = crate::source::Position::START.advance(&text, 0, text.len());
            return Err(format!("{name}:{position}: {why}; save the file as UTF-8"));
        }
        Ok(Source::of_file(path, &text))
    }

    pub fn of_file(path: &Path, text: &str) -> Source {
        Source {
            identity: path.canonicalize().unwrap_or_else(|_| path.to_owned()),
            folder: path.parent().unwrap_or(Path::new("")).to_owned(),
            ..Source::of_text(path.display().to_string(), text)
        }
    }
}

pub(super) fn too_large(name: &str, limit: usize) -> String {
    format!("{name} is larger than the limit `file_size` of {limit} bytes")
}

/// The grammar files that `path` stands for: itself, or the `.toml` files in it, in order of name.
pub(crate) fn grammar_files(path: &Path) -> Result<Vec<PathBuf>, String> {
    if path.is_file() {
        return Ok(vec![path.to_owned()]);
    }
    let entries =
        path.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<PathBuf>, _>>());
    let mut files = entries.map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    let is_grammar = |file: &PathBuf| {
        has_toml_extension(file)
            && file.is_file()
            && !file.file_name().is_some_and(|name| name == "Cargo.toml" || name.as_encoded_bytes().starts_with(b"."))
    };
    files.retain(is_grammar);
    files.sort();
    Ok(files)
}

pub(super) fn has_toml_extension(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}
