//! The one file that the playground may write.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// Bytes of the file, which the page has to be able to send back.
const LARGEST: u64 = 8 << 20;

pub struct GrammarFile {
    /// As the user wrote it.
    pub path: PathBuf,
    /// Where links led at the start, so that saving replaces no link.
    target: PathBuf,
    saving: Mutex<()>,
}

/// The file as it is on disk.
pub struct Content {
    /// With LF for every line break. `None` if the file does not exist.
    pub text: Option<String>,
    /// Tells these bytes from others.
    pub version: String,
    /// The encoding, if a byte-order mark names it.
    marked: Option<&'static Encoding>,
    line_break: &'static str,
}

impl GrammarFile {
    pub fn new(path: &Path) -> Result<GrammarFile, String> {
        let target = resolved(path).ok_or_else(|| format!("the folder of {} does not exist", path.display()))?;
        let file = GrammarFile { path: path.to_owned(), target, saving: Mutex::new(()) };
        file.read().map(|_| file)
    }

    pub fn read(&self) -> Result<Content, String> {
        let mut bytes = Vec::new();
        let name = self.path.display();
        let exists = match File::open(&self.target).and_then(|file| file.take(LARGEST + 1).read_to_end(&mut bytes)) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => false,
            Err(error) => return Err(format!("cannot read {name}: {error}")),
            Ok(length) if length as u64 > LARGEST => return Err(format!("{name} is larger than {LARGEST} bytes")),
            Ok(_) => true,
        };
        let (text, _, is_damaged) = UTF_8.decode(&bytes);
        if is_damaged || text.contains('\0') {
            return Err(format!("{name} is not UTF-8, nor UTF-16 with a byte-order mark; save it as UTF-8"));
        }
        let first_break = &text[text.find(['\r', '\n']).unwrap_or(text.len())..];
        Ok(Content {
            text: exists.then(|| text.replace("\r\n", "\n").replace('\r', "\n")),
            version: version(exists.then_some(&bytes)),
            marked: Encoding::for_bom(&bytes).map(|(encoding, _)| encoding),
            line_break: ["\r\n", "\r"]
                .into_iter()
                .find(|line_break| first_break.starts_with(line_break))
                .unwrap_or("\n"),
        })
    }

    /// Writes `text` with the file's own encoding and line breaks, if the file is still at `expected`. Returns its new version.
    pub fn save(&self, text: &str, expected: &str) -> Result<String, String> {
        let _one_at_a_time = self.saving.lock().unwrap_or_else(PoisonError::into_inner);
        let now = self.read()?;
        let name = self.path.display();
        if now.version != expected {
            return Err(format!(
                "{name} has changed on disk, so it was not saved. Download your version, or reload the page for that one."
            ));
        }
        if now.text.as_deref() == Some(text) {
            return Ok(now.version);
        }
        let text = now.marked.map_or("", |_| "\u{feff}").to_owned() + &text.replace('\n', now.line_break);
        let bytes: Vec<u8> = match now.marked {
            Some(encoding) if encoding == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Some(encoding) if encoding == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => text.into_bytes(),
        };
        self.overwrite(&bytes).map_err(|error| format!("cannot write {name}: {error}"))?;
        Ok(version(Some(&bytes)))
    }

    /// Writes into the file itself, so that it keeps its links, its owner and its permissions.
    /// A copy of the old bytes exists for as long as the file might hold neither version.
    fn overwrite(&self, bytes: &[u8]) -> io::Result<()> {
        if self.target.metadata().is_ok_and(|file| file.permissions().readonly()) {
            return Err(io::Error::other("it is read-only"));
        }
        let mut file = File::options().write(true).create(true).truncate(false).open(&self.target)?;
        let beside = self.target.with_extension(format!("{}.backup", std::process::id()));
        let elsewhere = std::env::temp_dir().join(beside.file_name().unwrap_or_default());
        let backup = self.copy_to(beside).or_else(|_| self.copy_to(elsewhere))?;
        let written =
            file.write_all(bytes).and_then(|()| file.set_len(bytes.len() as u64)).and_then(|()| file.sync_all());
        written.map_err(|error| io::Error::other(format!("{error}; what it held is in {}", backup.display())))?;
        fs::remove_file(backup)
    }

    fn copy_to(&self, path: PathBuf) -> io::Result<PathBuf> {
        let mut copy = File::create_new(&path)?;
        let copied = copy.set_permissions(self.target.metadata()?.permissions());
        let copied =
            copied.and_then(|()| io::copy(&mut File::open(&self.target)?, &mut copy)).and_then(|_| copy.sync_all());
        copied.inspect_err(|_| _ = fs::remove_file(&path)).map(|()| path)
    }
}

/// `path` without links and `..`. The file need not exist, but its folder must.
pub fn resolved(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok().or_else(|| {
        // A link that leads nowhere would tell where it does not lead.
        if path.symlink_metadata().is_ok() {
            return None;
        }
        Some(Path::new(".").join(path.parent()?).canonicalize().ok()?.join(path.file_name()?))
    })
}

fn version(bytes: Option<&Vec<u8>>) -> String {
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    format!("{:x}", hasher.finish())
}
