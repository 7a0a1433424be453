//! The few nom parsers and value decoders that the built-in language grammars name.

mod c;
mod css;
mod javascript;
mod postgres;
mod python;
mod rust;
mod shell;

mod sql;
mod toml;
mod xml;

use crate::pattern::{Escapes, Marker, Pattern, delimited, parser, text_parser};
use crate::token::Value;

pub(crate) type Decode = for<'a> fn(&'a str) -> Option<Value<'a>>;

pub(crate) const VALUES: [(&str, Decode); 30] = [
    ("number", Value::number),
    ("boolean", Value::boolean),
    ("null", |_| Some(Value::Null)),
    ("text", |text| Some(text.into())),
    ("string", string),
    ("none", |_| None),
    ("c-header-name", c::header_name),
    ("c-number", c::number),
    ("c-raw-string", c::raw_string),
    ("c-string", c::string),
    ("css-name", css::name),
    ("css-string", css::string),
    ("css-url", css::url),
    ("javascript-name", javascript::name),
    ("javascript-number", javascript::number),
    ("javascript-template", javascript::template),
    ("mysql-string", sql::mysql_string),
    ("postgres-string", postgres::string),
    ("sql-unicode", sql::unicode),
    ("python-string", python::string),
    ("rust-character", rust::character),
    ("rust-raw-string", rust::raw_string),
    ("shell-word", shell::value),
    ("sqlite-number", sql::sqlite_number),
    ("sql-server-string", sql::server_string),
    ("toml-number", toml::number),
    ("toml-string", toml::string),
    ("xml-text", xml::text),
    ("xml-attribute", xml::attribute),
    ("xml-cdata", xml::cdata),
];

pub(crate) fn parsers() -> [(&'static str, Pattern); 8] {
    // A word looks past its end as far as `<`, a joined line and `(`.
    let of_shell =
        |parse| text_parser(parse).counted().lookahead(8).on_failure("unclosed quote or substitution").into();
    [
        ("nested-comment", delimited("/*", "*/").nested().into()),
        ("postgres-copy-end", text_parser(postgres::last_copy_rows).counted().lookahead(1).into()),
        (
            "postgres-copy-rows",
            text_parser(postgres::copy_rows).counted().lookahead(1).on_failure(postgres::UNCLOSED_COPY).into(),
        ),
        ("postgres-operator", parser(postgres::operator).counted().lookahead(1).into()),
        ("shell-arithmetic", of_shell(shell::arithmetic)),
        ("shell-assignment", of_shell(shell::assignment)),
        ("shell-regex", of_shell(shell::regex)),
        ("shell-word", of_shell(shell::word)),
    ]
}

/// The text between the first and the last character, with the standard backslash escapes.
fn string(text: &str) -> Option<Value<'_>> {
    let mut content = text.chars();
    content.next().and(content.next_back())?;
    Escapes::Standard.decode(content.as_str(), '\\', &Marker::new(""), &[]).map(Value::Text)
}
