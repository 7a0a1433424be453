use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::{Value, json};

use crate::support::{built_in, errors, for_all};

fn document() -> impl Strategy<Value = String> {
    let scalars =
        vec![json!(null), json!(true), json!(0), json!(-1.5e30), json!(""), json!("a b"), json!("é\n\"\u{1}")];
    let value = select(scalars).prop_recursive(4, 24, 4, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..4).prop_map(Value::Array),
            prop::collection::vec(("[a-c]{0,2}", inner), 0..4).prop_map(Value::from_iter),
        ]
    });
    (value, any::<bool>()).prop_map(|(value, pretty)| if pretty { format!("{value:#}") } else { value.to_string() })
}

/// A document with one character deleted, inserted or replaced.
fn damaged() -> impl Strategy<Value = String> {
    let slip = prop::option::of(select("{}[],:\"\\ \n0-.e+tx'é\0".chars().collect::<Vec<_>>()));
    (document(), any::<Index>(), 0..2usize, slip).prop_map(|(text, place, removed, slip)| {
        let mut chars: Vec<char> = text.chars().collect();
        let at = place.index(chars.len() + 1 - removed);
        chars.splice(at..at + removed, slip);
        chars.into_iter().collect()
    })
}

#[test]
fn it_agrees_with_serde_json_on_what_is_valid() {
    let lexer = built_in("json-strict");
    for_all(20_000, damaged(), |text| {
        // Unlike `Value`, this has no limits on depth, number range or surrogates.
        let is_valid = serde_json::from_str::<serde::de::IgnoredAny>(&text).is_ok();
        assert_eq!(errors(&lexer, &text).is_empty(), is_valid);
    });
}

#[test]
fn one_slip_gives_at_most_one_error() {
    let lexer = built_in("json-strict");
    for_all(20_000, damaged(), |text| assert!(errors(&lexer, &text).len() <= 1, "{:?}", errors(&lexer, &text)));
}

#[test]
fn an_error_says_what_was_expected() {
    let lexer = built_in("json-strict");
    for (text, expected) in [
        ("", "expected a value"),
        ("[1", "expected `,` or `]`"),
        ("[01]", "expected a value or `]`"),
        ("{'a': 1}", "expected a key in double quotes or `}`"),
        ("{\"a\":1,}", "expected a key in double quotes"),
        ("{\"a\":1]", "expected `,` or `}`"),
        ("1 2", "expected the end of the input"),
        ("\"a", "expected a closing `\"`"),
    ] {
        assert_eq!(errors(&lexer, text), [expected], "{text}");
    }
}

#[test]
fn separate_mistakes_each_get_an_error() {
    assert_eq!(errors(&built_in("json-strict"), "{\"a\": [1 2],\n \"b\": nul,\n \"c\": {\"d\" 3}}").len(), 3);
}
