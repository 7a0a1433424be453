use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use anstyle::{AnsiColor, Style};
use nomlex::snapshot::{self, Snapshot, Suite};
use nomlex::{Registry, printable};
use similar::{ChangeTag, TextDiff};

use crate::report::{Report, counted, show, shown};

const RED: Style = AnsiColor::Red.on_default();
const GREEN: Style = AnsiColor::Green.on_default();
const YELLOW: Style = AnsiColor::Yellow.on_default();

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Passed,
    Written,
    Failed,
}

pub fn run(registry: &Registry, paths: &[PathBuf], update: bool, report: &mut Report) -> io::Result<()> {
    let mut out = anstream::stdout();
    let mut outcomes = Vec::new();
    let mut unexercised = 0;
    let mut stale: Vec<PathBuf> = paths.iter().filter(|path| path.is_dir()).flat_map(snapshot::orphans).collect();
    for file in report.grammar_files(paths) {
        let Some(suite) = report.valid(Suite::load(registry, &file)) else { continue };
        for snapshot in &suite.snapshots {
            outcomes.push(compare(
                &mut out,
                &format!("{}: {}", shown(&file), printable(&snapshot.name)),
                snapshot,
                update,
                report,
            )?);
        }
        for note in &suite.unexercised {
            show(note);
        }
        unexercised += suite.unexercised.len();
        stale.extend(suite.stale);
    }
    for path in stale {
        writeln!(out, "{YELLOW}stale{YELLOW:#}   {} belongs to no example, and can be deleted", shown(&path))?;
    }
    let count = |wanted: Outcome| outcomes.iter().filter(|&&outcome| outcome == wanted).count();
    let mut summary = format!("{} passed, {} failed", count(Outcome::Passed), count(Outcome::Failed));
    if update {
        summary.push_str(&format!(", {} written", count(Outcome::Written)));
    }
    if unexercised > 0 {
        summary.push_str(&format!("; {} not exercised", counted(unexercised, "rule")));
    }
    writeln!(out, "{summary}")
}

fn compare(
    out: &mut impl Write,
    title: &str,
    snapshot: &Snapshot,
    update: bool,
    report: &mut Report,
) -> io::Result<Outcome> {
    let mut failed = |why: &str, report: &mut Report| {
        report.fail();
        writeln!(out, "{RED}FAILED{RED:#}  {title}: {why}").map(|()| Outcome::Failed)
    };
    if !update && let Some(advice) = snapshot.line_end_advice() {
        return failed(advice, report);
    }
    if let Some(fault) = &snapshot.fault {
        show(fault);
        return failed("its errors are not as it says", report);
    }
    let path = shown(&snapshot.path);
    match snapshot.stored() {
        Ok(Some(stored)) if stored == snapshot.tokens => {
            writeln!(out, "{GREEN}ok{GREEN:#}      {title}").map(|()| Outcome::Passed)
        }
        _ if update => match snapshot.update() {
            Ok(()) => writeln!(out, "{YELLOW}written{YELLOW:#} {title}: {path}").map(|()| Outcome::Written),
            Err(error) => {
                report.trouble(&format!("cannot write {path}: {error}"));
                Ok(Outcome::Failed)
            }
        },
        Ok(stored) => {
            let why = if stored.is_some() { "differs" } else { "is missing" };
            failed(
                &format!("the snapshot {path} {why}; if these tokens are right, run `nomlex test --update`"),
                report,
            )?;
            write_diff(out, &stored.unwrap_or_default(), &snapshot.tokens).map(|()| Outcome::Failed)
        }
        Err(error) => {
            report.trouble(&format!("cannot read {path}: {error}"));
            Ok(Outcome::Failed)
        }
    }
}

fn write_diff(out: &mut impl Write, stored: &str, current: &str) -> io::Result<()> {
    // What is stored has no space at the ends of its lines.
    let current: String = current.lines().flat_map(|line| [line.trim_end(), "\n"]).collect();
    let diff = TextDiff::configure().timeout(Duration::from_secs(2)).diff_lines(stored, current.as_str());
    for group in diff.grouped_ops(2) {
        for change in group.iter().flat_map(|operation| diff.iter_changes(operation)) {
            let style = match change.tag() {
                ChangeTag::Delete => RED,
                ChangeTag::Insert => GREEN,
                ChangeTag::Equal => Style::new(),
            };
            writeln!(out, "{style}{} {}{style:#}", change.tag(), printable(change.value().trim_end()))?;
        }
        writeln!(out)?;
    }
    Ok(())
}
