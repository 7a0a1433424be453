//! The pattern of a `[[rule]]`.

use std::cell::Cell;

use super::Registry;
use super::fragments::Fragments;
use super::node::{Item, Table, View};
use super::read_escapes::EscapeTables;
use crate::pattern::{self, Delimited, EscapeTable, Escapes, Identifier, Number, Pattern, Quoted};

pub(super) const PATTERN_KEYS: [&str; 13] = [
    "regex",
    "literal",
    "quoted",
    "delimited",
    "line_comment",
    "until",
    "paired",
    "word",
    "until_word",
    "identifier",
    "number",
    "whitespace",
    "parser",
];

/// A rule's `ignore_case`, and whether it has changed anything.
pub(super) struct Case {
    pub is_ignored: bool,
    pub has_mattered: Cell<bool>,
}

impl Case {
    pub fn apply(&self, pattern: Pattern) -> Pattern {
        let folded = self.is_ignored.then(|| pattern.in_any_case()).flatten();
        folded.inspect(|_| self.has_mattered.set(true)).unwrap_or(pattern)
    }
}

/// The pattern that `view`, one of [`PATTERN_KEYS`] of `rule`, describes.
pub(super) fn read_pattern(
    view: View,
    rule: Table,
    case: &Case,
    fragments: &mut Fragments,
    escapes: &EscapeTables,
    registry: &Registry,
) -> Option<Pattern> {
    let pattern = match view.key {
        "regex" => fragments.pattern(view)?,
        "literal" => pattern::literals(view.texts()).into(),
        "quoted" => quoted(view, case, fragments, escapes)?,
        "delimited" => {
            let table = view.table(&["open", "close", "nested"])?;
            table
                .set_if(
                    pattern::delimited(table.required("open")?.text()?, table.required("close")?.text()?),
                    "nested",
                    Delimited::nested,
                )
                .into()
        }
        "line_comment" => match view.texts() {
            starts if starts.is_empty() => view.expected("what starts the comment")?,
            starts => pattern::line_comments(starts.into_iter().map(str::to_owned).collect()),
        },
        "until" => pattern::until(view.texts()),
        "paired" => {
            let table = view.table(&["open", "close"])?;
            pattern::paired(&fragments.source(table.required("open")?)?, table.required("close")?.text()?)
        }
        "word" if matches!(view.node.value, Item::Table(_)) => {
            let table = view.table(&["prefix", "text"])?;
            let word = pattern::word(table.required("text")?.text()?);
            fragments.pattern(table.required("prefix")?)?.then(word)
        }
        "word" => pattern::word(view.text()?),
        "until_word" => pattern::until_word(view.text()?),
        "identifier" => {
            with_settings(view, pattern::identifier(), &["ascii", "also_first", "also_rest"], identifier)?.into()
        }
        "number" => with_settings(
            view,
            pattern::number(),
            &["sign", "fraction", "bare_point", "exponent", "radix_prefixes", "hex_floats", "separator"],
            number,
        )?
        .into(),
        "whitespace" => with_settings(view, pattern::whitespace(), &[], |_, block| block)?,
        _ => {
            let name = view.text()?;
            registry.parsers.get(name).cloned().or_else(|| {
                view.mistakes.unknown(Some(view.origin()), "parser", name, registry.parsers.keys().map(String::as_str))
            })?
        }
    };
    let pattern = if view.key == "quoted" { pattern } else { case.apply(pattern) };
    let pattern = rule.set(
        pattern,
        "starts_with",
        |view| fragments.pattern(view).map(|prefix| case.apply(prefix)),
        Pattern::starts_with,
    );
    let Some(value) = rule.get("value") else { return Some(pattern) };
    match value.text()? {
        // These two know their own quotes and escapes best.
        "string" if matches!(view.key, "quoted" | "paired") => Some(pattern),
        name => {
            let decode = registry.values.get(name).or_else(|| {
                view.mistakes.unknown(Some(value.origin()), "value", name, registry.values.keys().map(String::as_str))
            });
            Some(pattern.with_value_fn(decode.cloned()))
        }
    }
}

/// A block that is given as `true` or as a table of settings.
fn with_settings<B>(view: View, block: B, keys: &[&str], apply: impl FnOnce(Table, B) -> B) -> Option<B> {
    match view.node.value {
        Item::Boolean(true) => Some(block),
        Item::Table(_) => Some(apply(view.table(keys)?, block)),
        _ => view.expected("`true` or a table of settings"),
    }
}

fn identifier(table: Table, block: Identifier) -> Identifier {
    let block = table.set_if(block, "ascii", Identifier::ascii);
    let block = table.set(block, "also_first", View::text, Identifier::also_first);
    table.set(block, "also_rest", View::text, Identifier::also_rest)
}

fn number(table: Table, block: Number) -> Number {
    type Set = fn(Number, bool) -> Number;
    let flags: [(&str, Set); 6] = [
        ("sign", Number::sign),
        ("fraction", Number::fraction),
        ("bare_point", Number::bare_point),
        ("exponent", Number::exponent),
        ("radix_prefixes", Number::radix_prefixes),
        ("hex_floats", Number::hex_floats),
    ];
    let block = flags.into_iter().fold(block, |block, (key, set)| table.set(block, key, View::boolean, set));
    table.set(block, "separator", View::character, Number::separator)
}

fn quoted(view: View, case: &Case, fragments: &mut Fragments, tables: &EscapeTables) -> Option<Pattern> {
    const ESCAPES: [(&str, Escapes); 3] =
        [("standard", Escapes::Standard), ("literal", Escapes::Literal), ("minimal", Escapes::Minimal)];
    let table = view.table(&["open", "close", "escape", "escapes", "doubled", "multiline", "closed_only", "prefix"])?;
    let block = pattern::quoted(table.required("open")?.text()?);
    let block = table.set(block, "close", View::text, Quoted::close);
    let block = table.set(block, "escape", View::character, Quoted::escape);
    let block = table.set(block, "multiline", View::boolean, Quoted::multiline);
    let block = table.set_if(table.set_if(block, "doubled", Quoted::doubled), "closed_only", Quoted::closed_only);
    let mut choices: Vec<(&str, Result<&EscapeTable, Escapes>)> =
        tables.iter().map(|(name, own)| (name.as_str(), Ok(own))).collect();
    choices.extend(ESCAPES.map(|(name, style)| (name, Err(style))));
    let block: Pattern = match table.get("escapes").and_then(|view| view.choice(&choices)) {
        Some(Ok(own)) => block.with_escapes(own.clone()),
        Some(Err(style)) => block.escapes(style).into(),
        None => block.into(),
    };
    let block = case.apply(block);
    Some(match table.get("prefix") {
        Some(prefix) => case.apply(fragments.pattern(prefix)?).then(block),
        None => block,
    })
}
