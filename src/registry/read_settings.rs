//! The parts of a grammar file other than its rules.

use super::node::{Field, Table, View, listed};
use crate::grammar::{Check, Claims, Grammar, Limits, Matching, Mode, Signs};
use crate::pass::{FILE_KEYS, Pass, Settings};
use crate::pattern::parse_regex;
use crate::source::{Declaration, EncodingLabels};
use crate::token::{Highlight, intern};

const MATCHING: [(&str, Matching); 2] = [("longest", Matching::Longest), ("first", Matching::First)];

pub(super) fn with_settings(mut grammar: Grammar, file: Table) -> Grammar {
    grammar = file.set(grammar, "description", View::text, Grammar::description);
    grammar = file.set(grammar, "extensions", |view| Some(view.texts()), Grammar::extensions);
    grammar = file.set(grammar, "matching", |view| view.choice(&MATCHING), Grammar::matching);
    grammar = file.set(grammar, "unmatched", View::kind, Grammar::unmatched);
    grammar = file.set(grammar, "eof", View::kind, Grammar::eof);
    grammar = file.get("trivia").map(View::kinds).into_iter().flatten().fold(grammar, Grammar::trivia);
    grammar = file.list("pass").into_iter().filter_map(pass).fold(grammar, Grammar::pass);
    grammar = file.entries("modes").filter_map(mode).fold(grammar, Grammar::mode);
    let classes: Vec<(&str, Highlight)> = Highlight::all().map(|class| (class.name(), class)).collect();
    for (field, view) in file.entries("classes") {
        grammar = view
            .choice(&classes)
            .into_iter()
            .fold(grammar, |grammar, class| grammar.highlight(intern(&field.key), class));
    }
    grammar.plain.allowed = allowed(file);
    grammar.plain.declaration = file
        .get("encoding_declaration")
        .and_then(|view| Declaration::new(view.text()?).map_or_else(|mistake| view.mistake(mistake), Some));
    let labels = [("exact", EncodingLabels::Exact), ("web", EncodingLabels::Web)];
    file.set(grammar, "encoding_labels", |view| view.choice(&labels), Grammar::encoding_labels)
}

/// The checks that a file or a rule allows.
pub(super) fn allowed(table: Table) -> Vec<Check> {
    let names = table.get("allow").map(View::one_or_more).unwrap_or_default();
    names.into_iter().filter_map(|name| name.choice(Check::by_name())).collect()
}

/// Parsing the signs takes time, which a grammar that is known to be right can save.
pub(super) fn read_claims(file: Table, checks_signs: bool) -> Claims {
    let texts = |table: Table, key: &str| table.get(key).into_iter().flat_map(View::texts).map(str::to_owned).collect();
    let signs = file.get("signs").and_then(|view| view.table(&["of", "regex", "unless"])).and_then(|signs| {
        let all = signs.required("regex").into_iter().chain(signs.get("unless")).flat_map(View::one_or_more);
        let checked: Vec<View> = if checks_signs { all.collect() } else { Vec::new() };
        for view in checked {
            let mistake = view.text().and_then(|sign| parse_regex(sign, false).err());
            mistake.and_then(|mistake| view.mistake::<()>(format!("invalid regex: {}", mistake.message)));
        }
        Some(Signs {
            of: signs.required("of")?.text()?.to_owned(),
            regexes: texts(signs, "regex"),
            unless: texts(signs, "unless"),
        })
    });
    Claims {
        file_names: texts(file, "file_names"),
        interpreters: texts(file, "interpreters"),
        related: texts(file, "related"),
        signs,
    }
}

/// The limits in `[limits]`, over `base`.
pub(super) fn limits(view: View, mut base: Limits, may_raise: bool) -> Option<Limits> {
    let table = view.table(&[
        "mode_depth",
        "token_size",
        "parser_window",
        "regex_size",
        "grammar_size",
        "backtracking",
        "automaton_states",
    ])?;
    for (key, limit) in [
        ("mode_depth", &mut base.mode_depth),
        ("token_size", &mut base.token_size),
        ("parser_window", &mut base.parser_window),
        ("regex_size", &mut base.regex_size),
        ("grammar_size", &mut base.grammar_size),
        ("backtracking", &mut base.backtracking),
        ("automaton_states", &mut base.automaton_states),
    ] {
        *limit = table.get(key).and_then(View::count).filter(|own| may_raise || own < limit).unwrap_or(*limit);
    }
    Some(base)
}

fn mode((field, view): (&Field, View)) -> Option<Mode<&'static str>> {
    let table = view.table(&["matching", "unmatched", "must_close", "inherits"])?;
    let mode = Mode { origin: Some(field.key_origin.clone()), ..Mode::new(&field.key) };
    let mode = table.set(mode, "matching", |view| view.choice(&MATCHING), Mode::matching);
    let mode = table.set(mode, "unmatched", View::kind, Mode::unmatched);
    let mode = table.get("inherits").map(View::texts).into_iter().flatten().fold(mode, Mode::inherits);
    Some(table.set(mode, "must_close", View::text, Mode::must_close))
}

fn pass(view: View) -> Option<Pass<&'static str>> {
    let names: Vec<&str> = FILE_KEYS.iter().map(|key| key.name).collect();
    let table = view.table(&names)?;
    let view = table.one_of(&names).or_else(|| table.lacks(&listed(&names)))?;
    (FILE_KEYS.iter().find(|key| key.name == view.key)?.read)(&view)
}

impl Settings for View<'_> {
    fn kind(&self) -> Option<&'static str> {
        View::kind(*self)
    }

    fn kinds(&self) -> Vec<&'static str> {
        View::kinds(*self)
    }

    fn boolean(&self) -> Option<bool> {
        View::boolean(*self)
    }

    fn pairs(&self) -> Vec<(&str, &str)> {
        self.list().into_iter().filter_map(View::pair).collect()
    }

    fn table(&self, keys: &[&str]) -> Option<Vec<Option<Box<dyn Settings + '_>>>> {
        let table = View::table(*self, keys)?;
        Some(keys.iter().map(|key| table.get(key).map(|view| Box::new(view) as Box<dyn Settings>)).collect())
    }
}
