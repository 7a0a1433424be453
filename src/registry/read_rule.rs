//! One `[[rule]]` that is no `include`.

use super::Registry;
use super::fragments::Fragments;
use super::node::{Item, Table, View, listed};
use super::read_escapes::EscapeTables;
use super::read_pattern::{Case, PATTERN_KEYS, read_pattern};
use super::read_settings::allowed;
use crate::grammar::{HereDocument, Keyword, ModeChange, Pushed, Rule, Terminator};
use crate::pattern::{Marker, Pattern};
use crate::source::Origin;
use crate::token::intern;

const OTHER_KEYS: [&str; 35] = [
    "kind",
    "mode",
    "include",
    "trivia",
    "value",
    "error",
    "malformed_kind",
    "keywords",
    "ignore_case",
    "inherit_keywords",
    "push",
    "pop",
    "switch",
    "push_current",
    "pop_if_pushed",
    "capture",
    "priority",
    "longest",
    "preferred",
    "before",
    "suffix",
    "counts_as",
    "seen_as",
    "invalid",
    "terminator",
    "starts_with",
    "followed_by",
    "not_followed_by",
    "line_start",
    "after",
    "not_after",
    "after_text",
    "not_after_text",
    "here_document",
    "allow",
];

pub(super) fn rule_table(view: View) -> Option<Table> {
    view.table(&[&OTHER_KEYS[..], &PATTERN_KEYS[..]].concat())
}

/// The rule, as far as it can be read, so that its modes still count for the other rules.
pub(super) fn read_rule(table: Table, fragments: &mut Fragments, escapes: &EscapeTables, registry: &Registry) -> Rule {
    let kind = table.required("kind").and_then(View::kind).unwrap_or("?");
    let source = table.one_of(&PATTERN_KEYS).or_else(|| table.lacks(&format!("a pattern: {}", listed(&PATTERN_KEYS))));
    let case = &Case { is_ignored: table.flag("ignore_case"), has_mattered: false.into() };
    let bare = source.and_then(|view| read_pattern(view, table, case, fragments, escapes, registry));
    let mut regex = |view| fragments.pattern(view).map(|regex| case.apply(regex));
    let suffix = table.get("suffix").and_then(|view| Some((bare.clone()?, regex(view)?, view.origin().clone())));
    let pattern = suffix.as_ref().map(|(bare, suffix, _)| bare.clone().suffixed(suffix.clone())).or(bare);
    let pattern = pattern.map(|pattern| table.set(pattern, "before", &mut regex, Pattern::before));
    let mut rule = Rule::new(kind, pattern.unwrap_or_else(|| Pattern::from("?")));
    rule.plain.origin = Some(source.unwrap_or(table.view).origin().clone());

    rule = table.set(rule, "mode", |view| Some(view.texts()), Rule::in_modes);
    rule = table.set_if(rule, "trivia", Rule::trivia);
    rule = table.set_if(rule, "preferred", Rule::preferred);
    rule = table.set_if(rule, "longest", Rule::longest);
    rule = table.set(rule, "priority", View::integer, Rule::priority);
    rule = table.set(rule, "capture", View::integer, Rule::capture);
    table.one_of(&["counts_as", "seen_as"]);
    rule = table.set(table.set(rule, "counts_as", View::kind, Rule::counts_as), "seen_as", View::kind, Rule::seen_as);
    for invalid in
        table.get("invalid").into_iter().flat_map(View::one_or_more).filter_map(|view| view.table(&["regex", "error"]))
    {
        let pattern = invalid.required("regex").and_then(&mut regex);
        let message = invalid.required("error").and_then(View::text);
        rule = pattern.zip(message).into_iter().fold(rule, |rule, (pattern, message)| rule.invalid(pattern, message));
    }
    rule = table.set(rule, "terminator", terminator, Rule::terminator);
    rule = table.set(rule, "error", View::text, Rule::error);
    rule = table.set(rule, "malformed_kind", View::kind, Rule::malformed_kind);
    rule = table.set(rule, "here_document", here_document, Rule::here_document);
    rule = with_conditions(with_action(with_keywords(rule, table), table), table, regex);
    // The patterns are in any case by now, so this comes last.
    rule.plain.ignores_case = case.is_ignored;
    rule.plain.allowed = allowed(table);
    rule.plain.fragments_in_classes = fragments.take_in_classes();
    rule.plain.suffix = suffix;
    rule.plain.idle = idle_settings(table, case);
    rule
}

/// The settings that the rule's own keys make pointless, each with why.
fn idle_settings(table: Table, case: &Case) -> Vec<(Origin, &'static str)> {
    let inner = |outer: &str, key: &str| {
        let view = table.get(outer).filter(|view| matches!(view.node.value, Item::Table(_)))?;
        view.fields().iter().find(|field| field.key == key).map(|field| view.field(field))
    };
    let is = |view: Option<View>, wanted: bool| {
        view.is_some_and(|view| matches!(view.node.value, Item::Boolean(flag) if flag == wanted))
    };
    let has_letters = |view: View| view.texts().iter().any(|text| Marker::new(*text).can_be_folded());
    let mut texts = table
        .entries("keywords")
        .map(|(_, words)| words)
        .chain(["after_text", "not_after_text"].into_iter().flat_map(|key| table.get(key)));
    let is_case_idle =
        case.is_ignored && !case.has_mattered.get() && !table.flag("inherit_keywords") && !texts.any(has_letters);
    let doubles = inner("quoted", "escape").zip(inner("quoted", "close").or(inner("quoted", "open")));
    let has_escape = doubles.is_some_and(|(escape, close)| escape.text() != close.text());
    let has_point = !is(inner("number", "fraction"), false);
    [
        (if is_case_idle { table.get("ignore_case") } else { None }, "`ignore_case` changes nothing in this rule"),
        (
            if has_escape { None } else { inner("quoted", "escapes") },
            "`escapes` does nothing without an `escape` other than the quote",
        ),
        (
            inner("number", "bare_point").filter(|&view| is(Some(view), true) && !has_point),
            "`bare_point` does nothing without `fraction`",
        ),
    ]
    .into_iter()
    .filter_map(|(view, why)| Some((view?.origin().clone(), why)))
    .collect()
}

fn with_keywords(mut rule: Rule, table: Table) -> Rule {
    for (keywords, field) in
        table.get("keywords").into_iter().flat_map(|view| view.fields().iter().map(move |field| (view, field)))
    {
        let kind = intern(&field.key);
        let keyword =
            |word: View| Some(Keyword { word: word.text()?.to_owned(), kind, origin: Some(word.origin().clone()) });
        rule.keywords.extend(keywords.field(field).one_or_more().into_iter().filter_map(keyword));
    }
    table.set_if(
        table.set_if(rule, "ignore_case", Rule::ignore_keyword_case),
        "inherit_keywords",
        Rule::inherit_keywords,
    )
}

fn with_action(mut rule: Rule, table: Table) -> Rule {
    let chosen = |keys: [&'static str; 2]| {
        let is_on = |key: &&str| table.get(key).is_some_and(|view| !matches!(view.node.value, Item::Boolean(false)));
        table.one_of(&keys.into_iter().filter(is_on).collect::<Vec<&str>>())
    };
    let count = |view: View| match view.node.value {
        Item::Integer(_) => {
            view.integer().and_then(|count| if count == 0 { view.expected("a count from 1 up") } else { Some(count) })
        }
        _ => view.boolean().map(u16::from),
    };
    let pushed = |view: View| match view.key {
        "push" => view.text().map(|mode| Pushed::Mode(mode.to_owned())),
        _ => view.boolean().map(|_| Pushed::Current),
    };
    let pop = chosen(["pop", "pop_if_pushed"]);
    let switch = table.get("switch");
    let push = chosen(["push", "push_current"]);
    rule.plain.action_origin = push.or(switch).or(pop).map(|view| view.origin().clone());
    rule.plain.action = rule.plain.action_origin.as_ref().map(|_| ModeChange {
        pops: pop.and_then(count).unwrap_or(0),
        is_lenient: pop.is_some_and(|view| view.key == "pop_if_pushed"),
        switch: switch.and_then(View::text).map(str::to_owned),
        push: push.and_then(pushed),
    });
    rule
}

fn with_conditions<'n>(mut rule: Rule, table: Table<'n>, mut regex: impl FnMut(View<'n>) -> Option<Pattern>) -> Rule {
    rule = table.set(rule, "followed_by", &mut regex, Rule::followed_by);
    rule = table.set(rule, "not_followed_by", &mut regex, Rule::not_followed_by);
    rule = table.set(rule, "after", |view| Some(view.kinds()), Rule::after);
    rule = table.set(rule, "not_after", |view| Some(view.kinds()), Rule::not_after);
    rule = table.set(rule, "after_text", |view| Some(view.texts()), Rule::after_text);
    rule = table.set(rule, "not_after_text", |view| Some(view.texts()), Rule::not_after_text);
    let present = |keys: [&'static str; 2]| keys.into_iter().filter_map(|key| table.get(key));
    let kinds = present(["after", "not_after"]).flat_map(View::one_or_more);
    rule.plain.kind_origins = kinds.filter_map(|view| Some((view.kind()?, view.origin().clone()))).collect();
    rule.plain.ahead_origins = present(["followed_by", "not_followed_by"]).map(|view| view.origin().clone()).collect();
    table.set_if(rule, "line_start", Rule::at_line_start)
}

fn here_document(view: View) -> Option<HereDocument<&'static str>> {
    let table = view.table(&["kind", "after", "indentation", "continuation"])?;
    let body = HereDocument::new(table.required("kind")?.kind()?, table.required("after")?.kind()?);
    let body = table.set(body, "indentation", View::text, HereDocument::indentation);
    Some(table.set(body, "continuation", View::character, HereDocument::continuation))
}

fn terminator(view: View) -> Option<Terminator<&'static str>> {
    let table = view.table(&["kind", "ends", "default"])?;
    let terminator = Terminator::new(table.required("kind")?.kind()?);
    let terminator = table.set(terminator, "ends", |view| Some(view.kinds()), Terminator::ends);
    Some(table.set(terminator, "default", View::text, Terminator::default))
}
