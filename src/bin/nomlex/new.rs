use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use crate::report::{Report, shown};

pub const TEMPLATE: &str = include_str!("template.toml");

pub fn run(name: &Path, report: &mut Report) -> io::Result<()> {
    if name.file_name().is_none() || name.to_string_lossy().ends_with(std::path::is_separator) {
        report.trouble("a grammar needs a name, such as `calc`");
        return Ok(());
    }
    let mut path = name.as_os_str().to_owned();
    if name.extension().is_none_or(|extension| extension != "toml") {
        path.push(".toml");
    }
    let file = Path::new(&path);
    let path = shown(Path::new(&path));
    let created = file.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| File::create_new(file));
    match created.and_then(|mut file| file.write_all(TEMPLATE.as_bytes())) {
        Ok(()) => writeln!(
            io::stdout(),
            "Wrote {path}. Next:\n  nomlex tokenize -g {path} --text 'let x = 1'\n  nomlex playground {path}\n  nomlex test --update {path}\n  nomlex check {path}"
        )?,
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => report.trouble(&format!("{path} already exists")),
        Err(error) => report.trouble(&format!("cannot write {path}: {error}")),
    }
    Ok(())
}
