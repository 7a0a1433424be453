//! Finds real files of each language on this machine. Finding none is a failure.

use std::path::{Path, PathBuf};
use std::process::Command;

/// A file that is UTF-8.
#[derive(Debug)]
pub struct File {
    pub path: PathBuf,
    pub text: String,
}

/// The root of the repository.
pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the package is in a folder")
}

/// The standard output of a command that has to succeed.
pub fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).expect("the output is UTF-8")
}

/// The source of the crates that nomlex and its tests depend on.
pub fn rust() -> Vec<File> {
    files(&dependencies(), |path| has_extension(path, &["rs"]))
}

/// Their manifests, as written and as published, and their lock files.
pub fn toml() -> Vec<File> {
    files(&dependencies(), |path| {
        has_extension(path, &["toml", "orig", "lock"]) && !path.to_string_lossy().contains("invalid")
    })
}

/// npm's own source, which `npm ci` puts there.
pub fn javascript() -> Vec<File> {
    files(&[project().join("node_modules/npm")], |path| has_extension(path, &["js", "mjs", "cjs"]))
}

/// The programs that test262-parser-tests holds to be valid.
pub fn test262() -> Vec<File> {
    files(&[project().join("node_modules/test262-parser-tests/pass")], |path| has_extension(path, &["js"]))
}

/// The TypeScript in the packages that `npm ci` installs.
pub fn typescript() -> Vec<File> {
    files(&[project().join("node_modules")], |path| has_extension(path, &["ts", "mts", "cts"]))
}

/// The headers of C++'s standard library.
pub fn cpp() -> Vec<File> {
    files(&["/usr/include/c++".into()], |_| true)
}

/// The system's headers.
pub fn c() -> Vec<File> {
    files(&["/usr/include".into()], |path| has_extension(path, &["h"]))
}

/// The standard library of `python3`.
pub fn python() -> Vec<File> {
    let folder =
        output_of(Command::new("python3").args(["-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"]));
    files(&[folder.trim().into()], |path| has_extension(path, &["py"]) && !path.to_string_lossy().contains("-packages"))
}

/// The system's scripts, by their name or their first line.
pub fn shell() -> Vec<File> {
    let folders = ["/etc", "/usr/bin", "/usr/sbin", "/usr/lib", "/usr/share", "/var/lib/dpkg/info"].map(PathBuf::from);
    let is_script = |path: &Path| {
        let mut start = [0; 32];
        let length = std::fs::File::open(path).and_then(|mut file| std::io::Read::read(&mut file, &mut start));
        let start = String::from_utf8_lossy(&start[..length.unwrap_or(0)]);
        let mut words =
            start.lines().next().and_then(|line| line.strip_prefix("#!")).unwrap_or_default().split(['/', ' ']);
        words.any(|word| ["sh", "bash", "dash"].contains(&word))
    };
    files(&folders, |path| {
        has_extension(path, &["sh", "bash"]) || path.to_string_lossy().contains("bash-completion/") || is_script(path)
    })
}

fn dependencies() -> Vec<PathBuf> {
    let arguments = ["metadata", "--format-version=1", "--filter-platform=host-tuple"];
    let metadata = output_of(Command::new(env!("CARGO")).args(arguments).current_dir(project()));
    let metadata: serde_json::Value = serde_json::from_str(&metadata).expect("cargo prints JSON");
    let packages = metadata["packages"].as_array().into_iter().flatten().filter(|package| !package["source"].is_null());
    packages.filter_map(|package| Some(Path::new(package["manifest_path"].as_str()?).parent()?.to_owned())).collect()
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|extension| own == *extension))
}

fn files(folders: &[PathBuf], is_wanted: impl Fn(&Path) -> bool) -> Vec<File> {
    let entries = folders.iter().flat_map(|folder| walkdir::WalkDir::new(folder).sort_by_file_name()).flatten();
    let paths = entries.filter(|entry| entry.file_type().is_file() && is_wanted(entry.path()));
    let read = |path: PathBuf| Some(File { text: std::fs::read_to_string(&path).ok()?, path });
    let files: Vec<File> = paths.map(walkdir::DirEntry::into_path).filter_map(read).collect();
    assert!(files.len() >= 50, "only {} files in {folders:?}", files.len());
    files
}
