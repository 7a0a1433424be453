//! Patterns that build, but do not say what their author meant.

use std::collections::BTreeSet;

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::grammar::{FragmentInClass, Grammar, Rule};
use crate::pattern::{CharSet, Form, layout, name_referred_to, parse_regex};
use crate::source::{Diagnostic, quote};
use crate::token::TokenKind;

const WRITE_IT_OUT: &str = "write its characters in the class, or move it out, as in `(?:[a-z]|(?&name))`";

/// Reports the fragments that stand inside classes, each place once.
#[derive(Default)]
pub(super) struct Classes {
    reported: BTreeSet<(String, usize)>,
}

impl Classes {
    pub fn of_rule<K: TokenKind>(&mut self, rule: &Rule<K>) -> Vec<Diagnostic> {
        if rule.plain.origin.is_some() {
            return self.of_file(&rule.plain.fragments_in_classes);
        }
        let Some(written) = rule.written_pattern().written() else { return Vec::new() };
        let mut reports: Vec<Diagnostic> = Vec::new();
        for at in layout(&written.source, false).groups_in_classes {
            let rest = &written.source[at..];
            // The derive has filled in its subpatterns by now, each as such a group.
            if rest.starts_with("(?u:") {
                let what = "has a subpattern inside a class, where `(?u:` and `)` are read as characters too";
                reports.push(rule.report(what).with_help(WRITE_IT_OUT));
            } else if let Some(name) = name_referred_to(rest) {
                reports.push(rule.report(&format!("has {}", misread(name))).with_help(WRITE_IT_OUT).into_note());
            }
        }
        reports
    }

    pub fn of_file(&mut self, fragments: &[FragmentInClass]) -> Vec<Diagnostic> {
        let mut reports: Vec<Diagnostic> = Vec::new();
        for FragmentInClass { name, text, origin } in fragments {
            if !self.reported.insert((origin.file.name.clone(), origin.range.start)) {
                continue;
            }
            let report = origin.diagnostic(format!("this is {}", misread(name)));
            reports.push(match text {
                Some(text) if is_bracketed_class(text) => {
                    report.with_help(format!("write `{text}` in its place, as a class may stand inside a class"))
                }
                Some(_) => report.with_help(WRITE_IT_OUT),
                None => report.with_help(WRITE_IT_OUT).into_note(),
            });
        }
        reports
    }
}

fn misread(name: &str) -> String {
    format!("`(?&{name})` inside a class, where it is no fragment but just those characters")
}

fn is_bracketed_class(source: &str) -> bool {
    source.starts_with('[') && parse_regex(source, false).is_ok_and(|hir| CharSet::class_of(&hir).is_some())
}

/// Trivia is so often a regex that a text is easily taken for one, as in the derive's `trivia = "[ \t]+"`.
pub(super) fn regexes_as_literals<K: TokenKind>(grammar: &Grammar<K>, rule: &Rule<K>) -> Vec<Diagnostic> {
    if !rule.plain.trivia && !grammar.trivia.contains(&rule.kind) {
        return Vec::new();
    }
    let mut reports: Vec<Diagnostic> = Vec::new();
    for text in rule.written_pattern().literal_texts() {
        let Ok(hir) = parse_regex(text, false) else { continue };
        let is_surely_regex = repeats_class(&hir) || (is_blank(&hir) && !matches!(hir.kind(), HirKind::Literal(_)));
        let is_surely_regex = is_surely_regex && !Form::regular(hir).can_be_empty();
        if !is_surely_regex && !may_be_regex(text) {
            continue;
        }
        let help = match rule.plain.origin {
            Some(_) => "write `regex` in place of `literal`".to_owned(),
            None => format!("write `regex({text:?})`"),
        };
        let report = rule.report(&format!("matches just the literal text {}, which looks like a regex", quote(text)));
        reports.push(if is_surely_regex { report.with_help(help) } else { report.with_help(help).into_note() });
    }
    reports
}

/// Whether `hir` has something like `[ab]+`, `\s*` or `.*`.
fn repeats_class(hir: &Hir) -> bool {
    let has_class = |hir: &Hir| matches!(hir.kind(), HirKind::Class(_));
    match hir.kind() {
        HirKind::Repetition(many) if many.max.is_none() && has_class(&many.sub) => true,
        kind => kind.subs().iter().any(repeats_class),
    }
}

/// Whether `hir` takes nothing but whitespace.
fn is_blank(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).chars().all(char::is_whitespace),
        HirKind::Class(Class::Unicode(class)) => {
            class.iter().flat_map(|range| range.start()..=range.end()).all(char::is_whitespace)
        }
        HirKind::Class(Class::Bytes(_)) => false,
        kind => kind.subs().iter().all(is_blank),
    }
}

fn may_be_regex(text: &str) -> bool {
    let has_class = text.contains('[') && text.contains(']');
    has_class || [r"\s", r"\t", r"\n", r"\r", " *", ".*"].iter().any(|part| text.contains(part))
}
