//! The few nom parsers and value decoders that the built-in language grammars name.

mod css;
mod postgres;
mod python;
mod shell;
mod shell_value;
mod sql;
mod xml;

use crate::pattern::{Escapes, Pattern, parser};
use crate::token::Value;

pub(crate) type Decode = for<'a> fn(&'a str) -> Option<Value<'a>>;

pub(crate) const VALUES: [(&str, Decode); 17] = [
    ("number", Value::number),
    ("boolean", Value::boolean),
    ("null", |_| Some(Value::Null)),
    ("text", |text| Some(text.into())),
    ("string", string),
    ("none", |_| None),
    ("css-name", css::name),
    ("css-string", css::string),
    ("css-url", css::url),
    ("mysql-string", sql::mysql_string),
    ("postgres-string", postgres::string),
    ("sql-unicode", sql::unicode),
    ("python-string", python::string),
    ("shell-word", shell_value::word),
    ("xml-text", xml::text),
    ("xml-attribute", xml::attribute),
    ("xml-cdata", xml::cdata),
];

pub(crate) fn parsers() -> [(&'static str, Pattern); 2] {
    [
        ("postgres-operator", parser(postgres::operator).lookahead(1).into()),
        ("shell-word", parser(shell::word).lookahead(1).on_failure("unclosed quote or substitution").into()),
    ]
}

/// The text between the first and the last character, with the standard backslash escapes.
fn string(text: &str) -> Option<Value<'_>> {
    let mut content = text.chars();
    content.next().and(content.next_back())?;
    Escapes::Standard.decode(content.as_str(), '\\', "", false).map(Value::Text)
}
