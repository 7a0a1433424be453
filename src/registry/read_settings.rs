//! The parts of a grammar file other than its rules.

use std::path::PathBuf;

use super::node::{Field, Table, View, listed};
use crate::grammar::{Grammar, Limits, Matching, Mode};
use crate::pass::{Indentation, Pass};
use crate::source::{Declaration, Origin};
use crate::token::{Highlight, intern, kind_name};

const MATCHING: [(&str, Matching); 2] = [("longest", Matching::Longest), ("first", Matching::First)];

pub(super) fn with_settings(mut grammar: Grammar, file: Table) -> Grammar {
    grammar = file.set(grammar, "description", View::text, Grammar::description);
    grammar = file.set(grammar, "extensions", |view| Some(view.texts()), Grammar::extensions);
    grammar = file.set(grammar, "matching", |view| view.choice(&MATCHING), Grammar::matching);
    grammar = file.set(grammar, "unmatched", View::kind, Grammar::unmatched);
    grammar = file.set(grammar, "eof", View::kind, Grammar::eof);
    grammar = file.get("trivia").map(View::kinds).into_iter().flatten().fold(grammar, Grammar::trivia);
    grammar = file.list("pass").into_iter().filter_map(pass).fold(grammar, Grammar::pass);
    grammar = entries(file, "modes").filter_map(mode).fold(grammar, Grammar::mode);
    let classes: Vec<(&str, Highlight)> = Highlight::all().map(|class| (class.name(), class)).collect();
    for (field, view) in entries(file, "classes") {
        grammar = view
            .choice(&classes)
            .into_iter()
            .fold(grammar, |grammar, class| grammar.highlight(intern(&field.key), class));
    }
    grammar.plain.declaration = file
        .get("encoding_declaration")
        .and_then(|view| Declaration::new(view.text()?).map_or_else(|mistake| view.mistake(mistake), Some));
    grammar
}

/// The limits in `[limits]`, over `base`.
pub(super) fn limits(view: View, mut base: Limits) -> Option<Limits> {
    let table = view.table(&["mode_depth", "token_size", "regex_size", "automaton_states"])?;
    for (key, limit) in [
        ("mode_depth", &mut base.mode_depth),
        ("token_size", &mut base.token_size),
        ("regex_size", &mut base.regex_size),
        ("automaton_states", &mut base.automaton_states),
    ] {
        *limit = table.get(key).and_then(View::count).unwrap_or(*limit);
    }
    Some(base)
}

fn entries<'n>(file: Table<'n>, key: &str) -> impl Iterator<Item = (&'n Field, View<'n>)> + use<'n> {
    file.get(key).into_iter().flat_map(|view| view.fields().iter().map(move |field| (field, view.field(field))))
}

fn mode((field, view): (&Field, View)) -> Option<Mode<&'static str>> {
    let table = view.table(&["matching", "unmatched", "must_close"])?;
    let mode = Mode { origin: Some(field.key_origin.clone()), ..Mode::new(&field.key) };
    let mode = table.set(mode, "matching", |view| view.choice(&MATCHING), Mode::matching);
    let mode = table.set(mode, "unmatched", View::kind, Mode::unmatched);
    Some(table.set(mode, "must_close", View::text, Mode::must_close))
}

fn pass(view: View) -> Option<Pass<&'static str>> {
    const PASSES: [&str; 6] = ["merge", "append", "prepend", "trim", "indentation", "json_structure"];
    let table = view.table(&PASSES)?;
    let view = table.one_of(&PASSES).or_else(|| table.lacks(&listed(&PASSES)))?;
    match view.key {
        "merge" => view.kind().map(Pass::merge),
        "append" => view.kind().map(Pass::append),
        "prepend" => view.kind().map(Pass::prepend),
        "trim" => view.kind().map(Pass::trim),
        "indentation" => indentation(view).map(Pass::indentation),
        _ => view.boolean()?.then(|| Pass::json_structure(|kind| intern(&kind_name(kind)))),
    }
}

fn indentation(view: View) -> Option<Indentation<&'static str>> {
    let table = view.table(&["newline", "indent", "dedent", "brackets", "never_a_bracket"])?;
    let [newline, indent, dedent] =
        ["newline", "indent", "dedent"].map(|key| table.get(key).and_then(View::kind).unwrap_or(key));
    let brackets = table.list("brackets").into_iter().filter_map(View::pair);
    let settings = brackets
        .fold(Indentation::new(newline, indent, dedent), |settings, (open, close)| settings.brackets(open, close));
    Some(
        table
            .get("never_a_bracket")
            .map(View::kinds)
            .into_iter()
            .flatten()
            .fold(settings, Indentation::never_a_bracket),
    )
}

/// An `[[example]]`.
pub(crate) struct Example {
    pub name: String,
    pub origin: Origin,
    pub input: ExampleInput,
    pub expects_errors: bool,
    pub(super) options: Vec<Field>,
}

pub(crate) enum ExampleInput {
    Inline(String),
    /// Relative to the grammar file.
    File(PathBuf, Origin),
}

pub(super) fn example(view: View) -> Option<Example> {
    let table = view.table(&["name", "input", "file", "errors", "options"])?;
    let name = table.required("name")?;
    let input = table.one_of(&["input", "file"]).or_else(|| table.lacks("`input` or `file`"))?;
    let text = input.text()?;
    Some(Example {
        name: name.text()?.to_owned(),
        origin: name.origin().clone(),
        input: if input.key == "file" {
            ExampleInput::File(text.into(), input.origin().clone())
        } else {
            ExampleInput::Inline(text.to_owned())
        },
        expects_errors: table.flag("errors"),
        options: table.get("options").map(View::fields).unwrap_or_default().to_vec(),
    })
}

impl Example {
    pub fn has_options(&self) -> bool {
        !self.options.is_empty()
    }
}
