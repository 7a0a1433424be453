//! A language's own escapes and numbers.

use nomlex::Value;

use crate::support::{errors, from_toml, texts};

fn value<'a>(lexer: &'a nomlex::Lexer, text: &'a str) -> Result<Option<Value<'a>>, &'a str> {
    let token = lexer.tokens(text).next().unwrap();
    assert_eq!(token.text(), text);
    token.error().map_or(Ok(token.value()), Err)
}

#[test]
fn a_table_gives_values_and_errors() {
    let lexer = from_toml(
        r#"rule = [{ kind = 's', quoted = { open = '"', escape = '\', escapes = 'lua', multiline = false } }]
        escapes.lua = { texts = { n = "\n", '"' = '"' }, codes = [{ base = 10, digits = [1, 3], byte = true }], skip = 'z\s*' }"#,
    );
    assert_eq!(value(&lexer, "\"\\65\\z \r\n \\0661\\\"\""), Ok(Some("AB1\"".into())));
    assert_eq!(value(&lexer, r#""\195\169""#), Ok(Some("é".into())));
    assert_eq!(value(&lexer, r#""\255""#), Ok(Some(vec![255].into())));
    for wrong in [r#""\256""#, r#""a\q\"b""#] {
        assert_eq!(value(&lexer, wrong), Err("invalid escape in string"));
    }
    assert_eq!(errors(&lexer, "\"\\q"), ["unclosed string"]);
}

#[test]
fn a_number_keeps_its_value_with_a_suffix_or_in_hexadecimal() {
    let lexer =
        from_toml("rule = [{ kind = 'n', number = { hex_floats = true, bare_point = true }, suffix = 'u8|px' }]");
    for (text, expected) in [("0x.8p1", 1.0), ("0xA.8", 10.5), ("1.5px", 1.5), ("0x1p-1074", 5e-324), ("0x1p2u8", 4.0)]
    {
        assert_eq!(value(&lexer, text), Ok(Some(Value::Float(expected))), "{text}");
    }
    assert_eq!(value(&lexer, "0xffu8"), Ok(Some(Value::Integer(255))));
}

#[test]
fn a_rule_gives_text_back_to_what_it_must_stand_before() {
    let lexer = from_toml("rule = [{ kind = 'a', regex = '[0-9]+', before = '0' }, { kind = 'b', regex = '[0-9]' }]");
    assert_eq!(texts(&lexer, "47305"), ["473", "0", "5"]);
}
