//! Other people's files, in the folder that `NOMLEX_CORPUS` names. Without it these tests do nothing.

use std::path::PathBuf;

use nomlex::ReadError;

use crate::examples::json_as_serde;
use crate::support::{built_in, files_in, listing, read, read_listing};

fn corpus(path: &str) -> Option<PathBuf> {
    std::env::var_os("NOMLEX_CORPUS").map(|corpus| PathBuf::from(corpus).join(path))
}

#[test]
fn real_files_lex_whole_and_without_errors() {
    for (grammar, file) in [
        ("json", "bench/twitter.json"),
        ("json", "bench/citm_catalog.json"),
        ("json", "bench/canada.json"),
        ("sql-postgres", "bench/chinook.sql"),
        ("sql-mysql", "sql/mysql.sql"),
        ("sql-sqlite", "sql/sqlite.sql"),
        ("sql-server", "sql/sqlserver.sql"),
        ("xml", "bench/document.xml"),
        ("css", "bench/bootstrap.css"),
    ] {
        let Some(text) = corpus(file).map(read) else { return };
        let lexer = built_in(grammar);
        let list = lexer.tokenize(&text);
        assert_eq!(list.diagnostics().next(), None, "{file}");
        assert!(list.iter().map(|token| token.text()).collect::<String>() == text, "{file}");
        assert!(lexer.tokenize_parallel(&text).iter().eq(&list), "{file}");
    }
}

#[test]
fn json_values_equal_serde_jsons() {
    for file in ["bench/twitter.json", "bench/citm_catalog.json", "bench/canada.json"] {
        let Some(text) = corpus(file).map(read) else { return };
        assert!(json_as_serde(&text).unwrap() == serde_json::from_str::<serde_json::Value>(&text).unwrap(), "{file}");
    }
}

#[test]
fn css_tokens_are_those_of_the_specification() {
    let Some(path) = corpus("css-tokens.jsonl") else { return };
    assert_eq!(crate::cases::assert_cases(&path), 173);
}

#[test]
fn json_strict_accepts_and_rejects_as_the_test_suite_says() {
    let Some(folder) = corpus("json-test-suite") else { return };
    let (lexer, mut accepted, mut rejected) = (built_in("json-strict"), 0, 0);
    for path in files_in(&folder) {
        let text = String::from_utf8(std::fs::read(&path).unwrap());
        let is_valid = text.as_ref().is_ok_and(|text| lexer.tokenize(text).errors().next().is_none());
        match &path.file_name().unwrap().to_str().unwrap()[..2] {
            "y_" => {
                let text = text.unwrap();
                assert_eq!(json_as_serde(&text).ok(), serde_json::from_str(&text).ok(), "{}", path.display());
                accepted += usize::from(is_valid);
            }
            "n_" => rejected += usize::from(!is_valid),
            _ => {}
        }
    }
    assert_eq!((accepted, rejected), (95, 188));
}

#[test]
fn xml_reads_right_in_each_encoding() {
    let Some(folder) = corpus("xml-encodings") else { return };
    let (lexer, files) = (built_in("xml"), files_in(&folder));
    for path in &files {
        let (bytes, name) = (std::fs::read(path).unwrap(), path.file_stem().unwrap().to_str().unwrap());
        let label = name.trim_end_matches("-bom").replace("utf16", "utf-16");
        let (text, _, is_damaged) = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().decode(&bytes);
        let (tokens, error): (_, Option<ReadError>) = read_listing(lexer.reader(&bytes[..]));
        assert!(!is_damaged && error.is_none() && tokens == listing(&lexer, &text), "{name}");
        assert_eq!(lexer.tokenize(&text).diagnostics().next(), None, "{name}");
    }
    assert_eq!(files.len(), 12);
}

#[test]
fn json5_gives_valid_json_the_tokens_of_json() {
    let (Some(suite), Some(large)) = (corpus("json-test-suite"), corpus("bench")) else { return };
    let (json, json5) = (built_in("json"), built_in("json5"));
    let valid =
        files_in(&suite).into_iter().filter(|path| path.file_name().unwrap().to_str().unwrap().starts_with("y_"));
    for path in valid.chain(["twitter.json", "canada.json"].map(|name| large.join(name))) {
        let text = read(&path);
        assert!(listing(&json5, &text) == listing(&json, &text), "{}", path.display());
    }
}
