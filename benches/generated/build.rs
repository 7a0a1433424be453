//! Generates the lexers from the rules that the engine's benchmarks use, and one for a test.
#![allow(dead_code, reason = "of the shared files, only the rules are needed")]

mod dates;
#[path = "../speed/logos_peer.rs"]
mod logos_peer;
#[path = "../speed/payloads.rs"]
mod payloads;

use nomlex::{Grammar, Lex, Registry};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let grammars = [
        ("json", Registry::new().grammar("json")?),
        ("sql", Grammar::from_toml(include_str!("../speed/rules/sql.toml"))?),
        ("css", Grammar::from_toml(include_str!("../speed/rules/css.toml"))?),
        ("rust", Grammar::from_toml(include_str!("../speed/rules/rust.toml"))?),
        ("pulled", payloads::Derived::grammar()),
        ("dates", dates::grammar()),
    ];
    for (name, grammar) in grammars {
        std::fs::write(format!("{}/{name}.rs", std::env::var("OUT_DIR")?), grammar.generate(&Default::default())?)?;
    }
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
