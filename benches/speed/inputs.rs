//! The texts that are lexed: real files where there is a corpus, and generated ones where not.

use std::fs;
use std::path::{Path, PathBuf};

use crate::suite::{built_in, from_toml};

pub struct Input {
    pub name: String,
    pub text: String,
}

pub struct Inputs {
    /// Mostly strings, mostly indentation, and mostly numbers.
    pub json: [Input; 3],
    /// The second of those, without its whitespace.
    pub minified_json: Input,
    pub sql: Input,
    pub css: Input,
    pub xml: Input,
    /// Always generated.
    pub python: Input,
    /// This project's own source, and the same with its names in Cyrillic letters.
    pub rust: Input,
    pub cyrillic_rust: Input,
}

impl Inputs {
    pub fn load(project: &Path) -> Inputs {
        let corpus = std::env::var_os("NOMLEX_CORPUS").map(|corpus| PathBuf::from(corpus).join("bench"));
        let load = |name: &str, generate: fn() -> String| match &corpus {
            Some(folder) => Input { name: name.to_owned(), text: read(&folder.join(name)) },
            None => Input { name: format!("generated {name}"), text: generate() },
        };

        let rust: String =
            ["src", "tests", "examples", "benches"].map(|folder| rust_files(&project.join(folder))).concat();
        let json = [
            load("twitter.json", || {
                array(8_000, |n| format!(r#"{{"id": {n}, "text": "{}\u00e9", "ok": true}}"#, words(n)))
            }),
            load("citm_catalog.json", || {
                array(25_000, |n| format!("\n        {{\n            \"area\": {n},\n            \"x\": null}}"))
            }),
            load("canada.json", || array(60_000, |n| format!("[-65.{n}1234,43.{}]", n / 7))),
        ];
        let minified = built_in("json").tokens(&json[1].text).without_trivia().map(|token| token.text()).collect();
        Inputs {
            minified_json: Input { name: format!("minified {}", json[1].name), text: minified },
            json,
            cyrillic_rust: Input { name: "Rust, Cyrillic names".to_owned(), text: in_cyrillic(&rust) },
            sql: load("chinook.sql", || {
                lines(8_000, |n| format!("INSERT INTO t (a, b) VALUES ({n}, N'{}', 0.99); -- x\n", words(n)))
            }),
            css: load("bootstrap.css", || {
                lines(3_000, |n| format!(".c{n} > a:hover {{\n  margin: {}px 0;\n  color: #{n:x};\n}}\n", n % 99))
            }),
            xml: load("document.xml", || {
                format!("<r>{}</r>", lines(2_000, |n| format!("<p id=\"{n}\"><b/>{}</p>", words(n))))
            }),
            python: Input {
                name: "generated Python".to_owned(),
                text: lines(4_000, |n| {
                    format!(
                        "def f{n}(a, b={n}):\n    \"\"\"{}\"\"\"\n    if a.b[{}] >= b:  # why\n        return g(f'{{a}}', 'x')\n\n",
                        words(n),
                        n % 9
                    )
                }),
            },
            rust: Input { name: "Rust source".to_owned(), text: rust },
        }
    }
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("cannot read {}: {error}", path.display()))
}

fn rust_files(path: &Path) -> String {
    let Ok(entries) = path.read_dir() else {
        let text = if path.extension().is_some_and(|extension| extension == "rs") { read(path) } else { String::new() };
        // A generated file's tables are not what people write.
        return if text.starts_with("// @generated") { String::new() } else { text };
    };
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths.iter().map(|path| rust_files(path)).collect()
}

fn in_cyrillic(rust: &str) -> String {
    let letter = |c: char| match c {
        'a'..='z' => char::from_u32('а' as u32 + c as u32 - 'a' as u32),
        'A'..='Z' => char::from_u32('А' as u32 + c as u32 - 'A' as u32),
        _ => Some(c),
    };
    let name = |token: nomlex::Token| match token.kind() {
        "name" => token.text().chars().filter_map(letter).collect(),
        _ => token.text().to_owned(),
    };
    from_toml(include_str!("rules/rust.toml")).tokens(rust).map(name).collect()
}

/// Numbers that look random, so that the branch predictor cannot learn the text.
fn numbers(count: u64) -> impl Iterator<Item = u64> {
    (1..=count).map(|n| n.wrapping_mul(0x9e37_79b9_7f4a_7c15)).map(|n| n >> (34 + (n >> 20) % 24))
}

fn lines(count: u64, line: fn(u64) -> String) -> String {
    numbers(count).map(line).collect()
}

fn array(count: u64, element: fn(u64) -> String) -> String {
    format!("[{}]", numbers(count).map(element).collect::<Vec<String>>().join(","))
}

fn words(n: u64) -> String {
    "some words, más words ".chars().cycle().take((n % 61) as usize).collect()
}
