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
    pub home: Home,
}

/// Where the names in a grammar are looked for.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Home {
    /// In the registry alone, as for a built-in grammar.
    Registry,
    /// In the registry, and among the files.
    Disk,
    /// As on disk, but first among the registry's names in this folder. That of `base/words` is `base`.
    Folder(String),
}

impl Source {
    pub fn of_text(name: String, text: &str) -> Source {
        // So that an example's input is the same however the file was saved.
        let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text).replace("\r\n", "\n").replace('\r', "\n");
        Source {
            identity: PathBuf::from(&name),
            file: Arc::new(SourceFile { name, text }),
            folder: PathBuf::new(),
            home: Home::Folder(String::new()),
        }
    }

    pub fn built_in(name: &str, text: &str) -> Source {
        Source { home: Home::Registry, ..Source::of_text(format!("<built-in {name}>"), text) }
    }

    /// A text that is added under `name`, which may be a path.
    pub fn added(name: &str, text: &str) -> Source {
        let path = Path::new(name);
        let shown = if has_toml_extension(path) { name.to_owned() } else { format!("{name}.toml") };
        Source {
            identity: PathBuf::from(format!("{name}.toml")),
            folder: path.parent().unwrap_or(Path::new("")).to_owned(),
            ..Source::of_text(shown, text)
        }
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
            home: Home::Disk,
            ..Source::of_text(path.display().to_string(), text)
        }
    }
}

pub(super) fn too_large(name: &str, limit: usize) -> String {
    format!("{name} is larger than the limit `file_size` of {limit} bytes")
}

pub(super) fn has_toml_extension(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}
