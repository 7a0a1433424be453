//! A function of the wrong type gets its error at its attribute. The words are the compiler's, so only the lines are compared.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

const PROGRAM: &str = include_str!("types/conversions.rs");

#[test]
fn each_error_of_type_is_at_its_attribute() {
    let derive = Path::new(env!("CARGO_MANIFEST_DIR"));
    let nomlex = derive.parent().unwrap();
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("types");
    let manifest = format!(
        "[workspace]
        [package]
        name = 'types'
        edition = '2024'
        [dependencies]
        nomlex = {{ path = '{}', default-features = false }}
        nomlex-derive = {{ path = '{}' }}",
        nomlex.display(),
        derive.display()
    );
    std::fs::create_dir_all(folder.join("src")).unwrap();
    std::fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    std::fs::write(folder.join("src/main.rs"), PROGRAM).unwrap();
    std::fs::copy(nomlex.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();

    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["check", "--offline", "--message-format=short", "--color=never", "--target-dir=target"]);
    let report = String::from_utf8(cargo.current_dir(folder).output().unwrap().stderr).unwrap();

    let places = report.lines().filter(|line| line.contains(": error")).filter_map(|line| line.split_once("main.rs:"));
    let reported: BTreeSet<usize> =
        places.map(|(_, place)| place.split(':').next().unwrap().parse().unwrap()).collect();
    let wrong = (1..).zip(PROGRAM.lines()).filter(|(_, line)| line.ends_with("// wrong"));
    assert_eq!(reported, wrong.map(|(number, _)| number).collect(), "{report}");
    assert!(report.contains("a conversion cannot return `usize` for the payload `u8`"), "{report}");
}
