use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use nomlex::Registry;

use crate::report::{Report, counted, print_note, show};

pub fn run(registry: &Registry, paths: &[PathBuf], report: &mut Report) -> io::Result<()> {
    let mut checked = 0;
    let mut faults = 0;
    let mut failed_checks: BTreeSet<&str> = BTreeSet::new();
    for file in report.grammar_files(paths) {
        // A file with any name is a path, never a built-in grammar.
        let path = if file.extension().is_some_and(|extension| extension == "toml") {
            file
        } else {
            Path::new(".").join(file)
        };
        let Some(findings) = report.valid(registry.grammar(&path.to_string_lossy()).and_then(|grammar| grammar.lint()))
        else {
            continue;
        };
        for finding in findings.iter() {
            show(&finding.diagnostic);
        }
        checked += 1;
        for fault in findings.iter().filter(|finding| !finding.is_note()) {
            faults += 1;
            failed_checks.insert(fault.check.name());
        }
    }
    if faults > 0 {
        report.fail();
        let names: Vec<&str> = failed_checks.into_iter().collect();
        print_note(&format!("a rule or a file can allow a finding that is wrong for it: allow = {names:?}"));
    }
    if checked > 0 {
        writeln!(io::stdout(), "{} checked, {}", counted(checked, "grammar"), counted(faults, "finding"))
    } else {
        Ok(())
    }
}
