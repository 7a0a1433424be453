//! The tables under `[escapes]`.

use std::collections::BTreeMap;

use super::fragments::Fragments;
use super::node::{Table, View};
use crate::pattern::{EscapeCode, EscapeTable, UnknownEscape};

pub(super) type EscapeTables = BTreeMap<String, EscapeTable>;

/// Adds the file's tables to those that it has inherited.
pub(super) fn read_escapes(file: Table, fragments: &mut Fragments, tables: &mut EscapeTables) {
    for (field, view) in file.entries("escapes") {
        let table = escape_table(view, fragments, tables).unwrap_or_default();
        tables.insert(field.key.clone(), table);
    }
}

fn escape_table(view: View, fragments: &mut Fragments, known: &EscapeTables) -> Option<EscapeTable> {
    const UNKNOWN: [(&str, UnknownEscape); 3] =
        [("error", UnknownEscape::Error), ("itself", UnknownEscape::Itself), ("kept", UnknownEscape::Kept)];
    let table = view.table(&["extends", "texts", "codes", "skip", "unknown", "bytes", "crlf_as_lf"])?;
    let base = table.get("extends").and_then(|base| {
        let name = base.text()?;
        known.get(name).or_else(|| {
            view.mistakes.unknown(Some(base.origin()), "table of escapes", name, known.keys().map(String::as_str))
        })
    });
    let texts = table.entries("texts").filter_map(|(field, meant)| Some((field.key.as_str(), meant.text()?)));
    let escapes = table
        .list("codes")
        .into_iter()
        .filter_map(code)
        .fold(base.cloned().unwrap_or_default().texts(texts), EscapeTable::code);
    let skips = table.get("skip").into_iter().flat_map(View::one_or_more).filter_map(|view| fragments.pattern(view));
    let escapes = table.set_if(skips.fold(escapes, EscapeTable::skip), "bytes", EscapeTable::bytes);
    let escapes = table.set_if(escapes, "crlf_as_lf", EscapeTable::crlf_as_lf);
    Some(table.set(escapes, "unknown", |view| view.choice(&UNKNOWN), EscapeTable::unknown))
}

fn code(view: View) -> Option<EscapeCode> {
    let table = view.table(&[
        "open",
        "close",
        "base",
        "digits",
        "separator",
        "at_most",
        "fitting",
        "leading_zeros",
        "byte",
        "utf16",
    ])?;
    let number = |view: View| view.count().map(|count| u32::try_from(count).unwrap_or(u32::MAX));
    let digits = table.required("digits")?;
    let digits = match digits.one_or_more()[..] {
        [count] => count.count()?..=count.count()?,
        [least, most] => least.count()?..=most.count()?,
        _ => return digits.expected("a count, or the least and the most"),
    };
    let code = EscapeCode::new(
        table.get("open").and_then(View::text).unwrap_or_default(),
        number(table.required("base")?)?,
        digits,
    );
    let code =
        table.set(table.set(code, "close", View::text, EscapeCode::close), "at_most", number, EscapeCode::at_most);
    let code = table.set(code, "separator", View::character, EscapeCode::separator);
    let code =
        table.set_if(table.set_if(code, "fitting", EscapeCode::fitting), "leading_zeros", EscapeCode::leading_zeros);
    Some(table.set_if(table.set_if(code, "byte", EscapeCode::byte), "utf16", EscapeCode::utf16))
}
