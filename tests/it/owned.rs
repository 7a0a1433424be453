//! Tokens that can be kept.

use std::collections::HashSet;

use nomlex::pattern::regex;
use nomlex::{Grammar, OwnedList, OwnedToken, Rule, Value};

use crate::support::built_in;

#[test]
fn a_list_outlives_its_text_and_lexer_and_goes_through_serde() {
    let list: OwnedList = (&built_in("json").tokenize(&String::from(r#"[1, -2, 1.0, "a\n", true, null, 1] @"#))).into();
    let list = std::thread::spawn(move || list).join().unwrap();
    assert_eq!((list[10].text(), list[10].value(), list[10].range()), (r#""a\n""#, Some(&"a\n".into()), 13..18));
    assert_eq!(list.iter().collect::<HashSet<_>>().len(), list.len());
    assert_eq!(serde_json::from_str::<OwnedList>(&serde_json::to_string(&list).unwrap()).unwrap(), list);
    assert_eq!(postcard::from_bytes::<OwnedList>(&postcard::to_allocvec(&list).unwrap()).unwrap(), list);
}

#[test]
fn an_enum_stays_the_kind_and_a_value_can_be_bytes() {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
    enum Kind {
        Byte,
        Error,
    }
    let byte = regex("[0-9a-f]{2}").value(|text| Some(vec![u8::from_str_radix(text, 16).ok()?].into()));
    let lexer = Grammar::new(Kind::Error).rule(Rule::new(Kind::Byte, byte)).build().unwrap();
    let token = lexer.tokens("ff").next().unwrap();
    assert_eq!(token.to_string(), r#"byte "ff" = b"\xff""#);
    let stored =
        r#"{"kind":"Byte","text":"ff","start":0,"trivia":false,"error":null,"class":"plain","value":{"bytes":[255]}}"#;
    assert_eq!(serde_json::to_string(&OwnedToken::<Kind>::from(token)).unwrap(), stored);
    let read: OwnedToken<Kind> = serde_json::from_str(stored).unwrap();
    assert_eq!((*read.kind(), read.value()), (Kind::Byte, Some(&Value::from(vec![255]))));
    assert!(
        serde_json::from_str::<OwnedToken>(r#"{"kind":"a","start":0}"#).unwrap_err().to_string().contains("`text`")
    );
}
