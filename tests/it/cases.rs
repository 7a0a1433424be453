//! Inputs with their right tokens, one JSON object a line in `tests/cases/`.
//!
//! A case has a `grammar`, options to `set`, and an `input`. It lists the `texts`, `kinds` or `values`
//! of the tokens, with `trivia` if it says so, and the number of `errors`: 0 if absent, any if null. `has` lists texts
//! that stand among the tokens, in that order.

use std::path::Path;

use nomlex::Registry;
use serde_json::{Value, json};

use crate::support::{project, read};

fn as_toml(value: &Value) -> String {
    match value {
        Value::Array(items) => format!("[{}]", items.iter().map(as_toml).collect::<Vec<_>>().join(", ")),
        Value::Object(fields) => {
            let fields: Vec<_> = fields.iter().map(|(key, value)| format!("{key} = {}", as_toml(value))).collect();
            format!("{{ {} }}", fields.join(", "))
        }
        scalar => scalar.to_string(),
    }
}

/// So that 1 equals 1.0.
fn plain(value: &Value) -> Value {
    match value.as_f64() {
        Some(float) if value.is_f64() && float.fract() == 0.0 && float.abs() < 1e15 => json!(float as i64),
        _ => value.clone(),
    }
}

/// Returns how many there are.
pub fn assert_cases(path: &Path) -> usize {
    let file = read(path);
    for case in file.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let (name, input) = (&case["name"], case["input"].as_str().unwrap());
        let options: Vec<_> = case["set"].as_object().into_iter().flatten().map(|(k, v)| (k, as_toml(v))).collect();
        let options = options.iter().map(|(key, value)| (key.as_str(), value.as_str()));
        let grammar = Registry::new().grammar_with_options(case["grammar"].as_str().unwrap(), options);
        let lexer = grammar.unwrap().build().unwrap();
        let list = lexer.tokenize(input);
        assert_eq!(list.iter().map(|token| token.text()).collect::<String>(), input, "{name}");

        let shown = || list.iter().filter(|token| case["trivia"] == true || !token.is_trivia());
        let lists: [(_, Vec<Value>); 3] = [
            ("texts", shown().map(|token| json!(token.text())).collect()),
            ("kinds", shown().map(|token| json!(token.kind())).collect()),
            ("values", shown().map(|token| plain(&json!(token.value().unwrap_or(token.text().into())))).collect()),
        ];
        for (key, found) in lists {
            if let Some(expected) = case[key].as_array() {
                assert_eq!(found, expected.iter().map(plain).collect::<Vec<_>>(), "{key} of {name}");
            }
        }
        let mut texts = shown().map(|token| token.text());
        for wanted in case["has"].as_array().into_iter().flatten() {
            assert!(texts.any(|text| wanted == text), "{wanted} of {name}");
        }
        if let Some(expected) = case.get("errors").map_or(Some(0), Value::as_u64) {
            assert_eq!(list.errors().count() as u64, expected, "errors of {name}");
        }
    }
    file.lines().count()
}

#[test]
fn languages() {
    assert!(assert_cases(&project("tests/cases/languages.jsonl")) > 0);
}

#[test]
fn tokenizers() {
    assert!(assert_cases(&project("tests/cases/tokenizers.jsonl")) > 0);
}

#[test]
fn real_files() {
    assert!(assert_cases(&project("tests/cases/real-files.jsonl")) > 0);
}

#[test]
fn more_languages() {
    assert!(assert_cases(&project("tests/cases/more-languages.jsonl")) > 0);
}

#[test]
fn captured_words() {
    assert!(assert_cases(&project("tests/cases/captured-words.jsonl")) > 0);
}

#[test]
fn files_as_they_come() {
    assert!(assert_cases(&project("tests/cases/as-they-come.jsonl")) > 0);
}
