//! The figures as Markdown tables, on the terminal and in the docs.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use crate::suite::Table;

const END: &str = "<!-- end of figures -->";

/// Prints `tables`. Returns whether they also went into the docs of `project`, after the mark that names `writer`.
pub fn publish(tables: &[Table], project: &Path, writer: &str) -> bool {
    // Under `cargo test` everything runs once, to check that the peers agree, and the times mean nothing.
    if cfg!(debug_assertions) {
        return false;
    }
    let text: String = tables.iter().map(markdown).collect();
    println!("{text}");
    let writes = std::env::var_os("NOMLEX_WRITE_DOCS").is_some();
    if writes {
        assert!(std::env::var_os("NOMLEX_CORPUS").is_some(), "the docs' figures need NOMLEX_CORPUS");
        let is_whole = tables.iter().flat_map(|table| &table.rows).all(|row| !row.figures[0].is_nan());
        assert!(is_whole, "the docs' figures need a run without a filter");
        write_docs(&text, &project.join("docs/performance.md"), writer).expect("the docs can be written");
    }
    writes
}

fn markdown(table: &Table) -> String {
    let mut rows = String::new();
    for row in table.rows.iter().filter(|row| row.figures.iter().any(|figure| !figure.is_nan())) {
        let cell = |figure: &f64| if figure.is_nan() { " |".to_owned() } else { format!(" {figure:.2} |") };
        let _ = writeln!(rows, "| {} |{}", row.name, row.figures.iter().map(cell).collect::<String>());
    }
    let (columns, alignments) = (table.columns.join(" | "), "--:|".repeat(table.columns.len() - 1));
    if rows.is_empty() { rows } else { format!("\n### {}\n\n| {columns} |\n|---|{alignments}\n{rows}", table.title) }
}

fn write_docs(tables: &str, path: &Path, writer: &str) -> std::io::Result<()> {
    let (page, begin) = (fs::read_to_string(path)?, format!("<!-- figures: written by {writer} -->\n"));
    let (before, rest) = page.split_once(&begin).expect("the page has the first mark");
    let (_, after) = rest.split_once(END).expect("the page has the second mark");
    fs::write(path, format!("{before}{begin}\nMachine: {}.\n{tables}\n{END}{after}", machine()))
}

fn machine() -> String {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let rustc = std::process::Command::new("rustc").arg("--version").output().map(|output| output.stdout);
    let rustc = String::from_utf8(rustc.unwrap_or_default()).unwrap_or_default();
    let rustc = rustc.split(" (").next().unwrap_or_default();
    format!(
        "{}, {cores} cores, {}, {rustc}",
        model.map_or(std::env::consts::ARCH, |model| model.1.trim()),
        std::env::consts::OS
    )
}
