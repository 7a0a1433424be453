//! Diagnostics on standard error, and the exit status that they lead to.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anstyle::AnsiColor;
use nomlex::{Diagnostic, GrammarError, ReadError, printable, snapshot};

#[derive(Default)]
pub struct Report {
    status: u8,
}

impl Report {
    /// Notes tokens with errors, a failed snapshot or a finding.
    pub fn fail(&mut self) {
        self.status = self.status.max(1);
    }

    /// Reports a wrong call or something unreadable.
    pub fn trouble(&mut self, message: &str) {
        self.status = 2;
        print_error(message);
    }

    pub fn trouble_at(&mut self, diagnostic: &Diagnostic) {
        self.status = 2;
        show(diagnostic);
    }

    /// Reports why the input `name` could not be read. `can_replace` says that the command has `--invalid-bytes`.
    pub fn unreadable(&mut self, name: &str, error: ReadError, can_replace: bool) {
        match error {
            ReadError::Encoding(place) => {
                // The library has advice only where bytes could be replaced.
                let other_way = if can_replace && place.help().is_some() {
                    ", or go on with `--invalid-bytes replace`"
                } else {
                    ""
                };
                let help =
                    format!("name the input's encoding with --encoding, such as `--encoding windows-1252`{other_way}");
                self.trouble_at(&place.with_path(name).with_help(help))
            }
            ReadError::Limit(place) => {
                self.trouble_at(&place.with_path(name).with_help("it starts here; --limit raises the limit"))
            }
            other => self.trouble(&format!("cannot read {name}: {other}")),
        }
    }

    /// The value, or `None` after reporting the grammar's mistakes.
    pub fn valid<T>(&mut self, outcome: Result<T, GrammarError>) -> Option<T> {
        if let Err(error) = &outcome {
            for mistake in error.diagnostics() {
                self.trouble_at(mistake);
            }
        }
        outcome.ok()
    }

    /// The grammar files in `paths`, after reporting those that cannot be read.
    pub fn grammar_files(&mut self, paths: &[PathBuf]) -> Vec<PathBuf> {
        paths.iter().filter_map(|path| self.valid(snapshot::grammar_files(path))).flatten().collect()
    }

    pub fn exit_code(&self) -> ExitCode {
        ExitCode::from(self.status)
    }
}

// There is nowhere to report that standard error cannot be written, so these three ignore it.

pub fn show(diagnostic: &Diagnostic) {
    let _ = writeln!(anstream::stderr(), "{}\n", diagnostic.to_colored_string());
}

pub fn print_error(message: &str) {
    let style = AnsiColor::BrightRed.on_default().bold();
    let _ = writeln!(anstream::stderr(), "{style}error{style:#}: {}", printable(message));
}

pub fn print_note(message: &str) {
    let style = AnsiColor::BrightCyan.on_default().bold();
    let _ = writeln!(anstream::stderr(), "{style}note{style:#}: {}", printable(message));
}

/// A path that is safe to print.
pub fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy()).into_owned()
}

/// `1 rule`, `2 rules`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
