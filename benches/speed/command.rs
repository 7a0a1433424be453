//! The command as a process: its start, its JSON lines beside jq's, and its threads.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::inputs::{Input, Inputs};
use crate::suite::Suite;

const NOMLEX: &str = env!("CARGO_BIN_EXE_nomlex");

pub fn run(suite: &mut Suite, inputs: &Inputs) {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let (tiny, json) = (folder.path().join("tiny"), folder.path().join("large.json"));
    std::fs::write(&tiny, "1\n").and(std::fs::write(&json, &inputs.json[0].text)).expect("it can be written");

    suite.table("The command", &["Measure", "Ratio"]);
    let version = ("version", || execute(NOMLEX, &["--version"], None));
    let starts = nomlex::Registry::new().list().into_iter().map(|grammar| {
        let start = ("tokenize", || execute(NOMLEX, &["tokenize", "-g", &grammar.name], Some(&tiny)));
        (suite.ratio(&format!("command with {}", grammar.name), start, version), grammar.name)
    });
    let (slowest, name) = starts.max_by(|a, b| a.0.total_cmp(&b.0)).expect("there are built-in grammars");
    suite.row(&format!("time on a tiny file to `--version`, slowest grammar (`{name}`)"), [slowest]);

    if Command::new("jq").arg("--version").output().is_ok() {
        let jq = ("jq", || execute("jq", &["-c", "--stream", "."], Some(&json)));
        let jsonl = ("nomlex", || execute(NOMLEX, &["tokenize", "--format", "jsonl"], Some(&json)));
        let ratio = suite.ratio("command as JSON lines", jq, jsonl);
        suite.row(&format!("speed of `--format jsonl` to `jq -c --stream .`, {}", inputs.json[0].name), [ratio]);
    }

    let Input { name, text } = &inputs.json[0];
    for (format, megabytes) in [("count", 50usize), ("table", 20), ("jsonl", 20)] {
        std::fs::write(&json, text.repeat((megabytes * 1_000_000).div_ceil(text.len()))).expect("it can be written");
        let run = |threads| execute(NOMLEX, &["tokenize", "--format", format, "--threads", threads], Some(&json));
        let ratio = suite.ratio(&format!("command on threads as {format}"), ("one", || run("1")), ("two", || run("2")));
        suite.row(&format!("speed of `--threads 2` to `--threads 1`, {megabytes} MB of {name} as `{format}`"), [ratio]);
    }
}

fn execute(program: &str, arguments: &[&str], file: Option<&Path>) {
    let status = Command::new(program).args(arguments).args(file).stdout(Stdio::null()).status();
    assert!(status.is_ok_and(|status| status.success()), "{program} {arguments:?} failed");
}
