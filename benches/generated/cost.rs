//! What a lexer adds to a small program: the time of a clean release build on one core, and its size when stripped.

use std::fs;
use std::process::Command;
use std::time::Instant;

use crate::suite::Suite;

const MAIN: &str = r#"
mod lexer;

fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    let mut counts = [0usize; 256];
    KINDS.for_each(|kind| counts[kind] += 1);
    println!("{counts:?}");
}
"#;

const GENERATED: &str = "lexer::Lexer::new(&text).map(|token| token.kind() as usize)";

pub fn run(suite: &mut Suite) {
    let is_filtered = std::env::args().skip(1).any(|argument| !argument.starts_with('-'));
    if cfg!(debug_assertions) || is_filtered {
        return;
    }
    suite.table(
        "A small program with a generated lexer, as a multiple of one with logos",
        &["Rules", "time to build", "size"],
    );
    let mut peer_of_rust = [1.0; 2];
    for name in ["Json", "Rust"] {
        let kinds =
            format!("<lexer::{name} as logos::Logos>::lexer(&text).map(|kind| kind.map_or(255, |kind| kind as usize))");
        peer_of_rust = build(&only(name), &kinds, "logos = \"0.16\"");
        let generated =
            fs::read_to_string(format!("{}/{}.rs", env!("OUT_DIR"), name.to_lowercase())).expect("it was generated");
        let ours = build(&generated, GENERATED, "");
        suite.row(name, [0, 1].map(|measure| ours[measure] / peer_of_rust[measure]));
    }
    let javascript =
        nomlex::Registry::new().grammar("javascript").and_then(|grammar| grammar.generate(&Default::default()));
    let ours = build(&javascript.expect("it generates"), GENERATED, "");
    suite.row(
        "`javascript`, against logos with the rules of Rust",
        [0, 1].map(|measure| ours[measure] / peer_of_rust[measure]),
    );
}

/// The peer's source without its other enums, which it would have to compile too.
fn only(name: &str) -> String {
    let is_wanted = |item: &&str| !item.starts_with("#[derive(Logos") || item.contains(&format!("pub enum {name} "));
    include_str!("../speed/logos_peer.rs").split_inclusive("\n\n").filter(is_wanted).collect()
}

fn build(lexer: &str, kinds: &str, dependencies: &str) -> [f64; 2] {
    let folder = tempfile::tempdir().expect("there is a folder for temporary files");
    let manifest = format!(
        "[package]\nname = \"small\"\nedition = \"2024\"\n[[bin]]\nname = \"small\"\npath = \"main.rs\"\n\
         [profile.release]\nstrip = true\n[dependencies]\n{dependencies}"
    );
    for (file, text) in [("Cargo.toml", &*manifest), ("main.rs", &MAIN.replace("KINDS", kinds)), ("lexer.rs", lexer)] {
        fs::write(folder.path().join(file), text).expect("the file can be written");
    }
    let cargo = |arguments: &[&str]| {
        let mut command = Command::new(env!("CARGO"));
        let output =
            command.args(arguments).current_dir(&folder).env_remove("CARGO_TARGET_DIR").output().expect("cargo runs");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    };
    cargo(&["fetch"]);
    let start = Instant::now();
    cargo(&["build", "--release", "--jobs", "1"]);
    let size = fs::metadata(folder.path().join("target/release/small")).expect("it was built").len();
    [start.elapsed().as_secs_f64(), size as f64]
}
