//! Named pieces of regex, used as `(?&name)`.

use std::collections::{BTreeMap, BTreeSet};

use regex_syntax::hir::Hir;

use super::node::View;
use crate::grammar::Limits;
use crate::pattern::{Pattern, RegexMistake, Written, parse_regex, written_regex};
use crate::source::Origin;

/// Fragments within fragments. A regex cannot nest much deeper anyway.
const DEEPEST: usize = 100;

/// Bytes of regex allowed for each node of the limit `regex_size`.
const BYTES_PER_NODE: usize = 4;

/// What a class that may be of all Unicode costs to read, in bytes of regex.
const BYTES_PER_CLASS: usize = 256;

/// Each fragment with the others in it filled in, or `None` if it has a mistake.
pub(super) type Expanded = BTreeMap<String, Option<String>>;

pub(super) struct Fragments<'n> {
    own: BTreeMap<&'n str, (&'n Origin, View<'n>)>,
    expanded: Expanded,
    used: BTreeSet<String>,
    /// The fragments that are being filled in.
    open: Vec<&'n str>,
    limits: Limits,
    /// What reading the file's regexes has cost so far, in bytes of regex.
    cost: usize,
}

impl<'n> Fragments<'n> {
    pub fn new(table: Option<View<'n>>, mut inherited: Expanded, limits: Limits) -> Self {
        let fields = table.into_iter().flat_map(|table| {
            table.fields().iter().map(move |field| (field.key.as_str(), (&field.key_origin, table.field(field))))
        });
        let own: BTreeMap<_, _> = fields.collect();
        inherited.retain(|name, _| !own.contains_key(name.as_str()));
        Fragments { own, expanded: inherited, used: BTreeSet::new(), open: Vec::new(), limits, cost: 0 }
    }

    /// The regex in `view`.
    pub fn regex(&mut self, view: View, ignore_case: bool) -> Option<Hir> {
        let source = self.source(view)?;
        parse_regex(&source, ignore_case).map_or_else(|mistake| self.blame(view, &source, mistake), Some)
    }

    /// The same as a rule's pattern, which remembers how it was written.
    pub fn pattern(&mut self, view: View, ignore_case: bool) -> Option<Pattern> {
        let source = self.source(view)?;
        match parse_regex(&source, ignore_case) {
            Ok(hir) => Some(written_regex(hir, Written { source, ignore_case })),
            Err(mistake) => self.blame(view, &source, mistake),
        }
    }

    /// The regex in `view` as text, with its fragments filled in.
    pub fn source(&mut self, view: View) -> Option<String> {
        let text = view.text()?;
        let (mut source, mut copied, mut is_sound) = (String::new(), 0, true);
        for (range, name) in references(text) {
            source.push_str(&text[std::mem::replace(&mut copied, range.end)..range.start]);
            match self.fragment(name, &within(view, range), view) {
                Some(fragment) => source.extend(["(?:", fragment, ")"]),
                None => is_sound = false,
            }
            if source.len() > self.limits.regex_size.saturating_mul(BYTES_PER_NODE) {
                return view.mistake(format!(
                    "with its fragments, this regex is past the limit `regex_size` of {}",
                    self.limits.regex_size
                ));
            }
        }
        source.push_str(&text[copied..]);
        (is_sound && self.can_afford(&source, view)).then_some(source)
    }

    /// A file's regexes are read before the grammar is whole, so its size is bounded here too.
    fn can_afford(&mut self, source: &str, view: View) -> bool {
        let is_class = |pair: &&[u8]| matches!(pair, [b'\\', b'w' | b'W' | b'p' | b'P'] | [b'[', b'^']);
        let cost = source.len() + BYTES_PER_CLASS * source.as_bytes().windows(2).filter(is_class).count();
        let (before, limit) = (self.cost, self.limits.grammar_size.saturating_mul(BYTES_PER_NODE));
        self.cost = before.saturating_add(cost);
        if before <= limit && self.cost > limit {
            view.mistake::<()>(format!("with this regex, {}", self.limits.grammar_too_large()));
        }
        self.cost <= limit
    }

    /// All fragments, for a grammar that extends this one, and those of this file that nothing uses.
    pub fn finish(mut self) -> (Expanded, Vec<(String, Origin)>) {
        let unused: Vec<_> =
            self.own.iter().filter(|(name, _)| !self.used.contains(**name)).map(|(name, own)| (*name, *own)).collect();
        for &(name, (origin, view)) in &unused {
            if let Some(source) = self.fragment(name, origin, view).map(str::to_owned) {
                parse_regex(&source, false).err().and_then(|mistake| self.blame::<()>(view, &source, mistake));
            }
        }
        (self.expanded, unused.into_iter().map(|(name, (origin, _))| (name.to_owned(), origin.clone())).collect())
    }

    fn fragment(&mut self, name: &str, at: &Origin, user: View) -> Option<&str> {
        self.used.insert(name.to_owned());
        if !self.expanded.contains_key(name) {
            let Some((&name, &(_, view))) = self.own.get_key_value(name) else {
                return user.mistakes.unknown(
                    Some(at),
                    "fragment",
                    name,
                    self.own.keys().copied().chain(self.expanded.keys().map(String::as_str)),
                );
            };
            if self.open.contains(&name) {
                return user
                    .mistakes
                    .at(at, format!("fragment `{name}` refers to itself: {} -> {name}", self.open.join(" -> ")));
            }
            if self.open.len() == DEEPEST {
                return user.mistakes.at(at, format!("fragments are nested more than {DEEPEST} deep"));
            }
            self.open.push(name);
            let source = self.source(view);
            self.open.pop();
            self.expanded.insert(name.to_owned(), source);
        }
        self.expanded[name].as_deref()
    }

    /// Reports a bad regex at the fragment that is at fault, if one is. Fragments are parsed by
    /// themselves only here, as doing so for each would slow every start.
    fn blame<T>(&mut self, view: View, source: &str, mistake: RegexMistake) -> Option<T> {
        let text = view.text()?;
        for (_, name) in references(text) {
            let Some((&(_, fragment), Some(source))) = self.own.get(name).zip(self.expanded.get(name).cloned()) else {
                continue;
            };
            if let Err(mistake) = parse_regex(&source, false) {
                return self.blame(fragment, &source, mistake);
            }
        }
        let origin = if text == source { within(view, mistake.range) } else { view.origin().clone() };
        view.mistakes.add(|| {
            let report = origin.diagnostic(format!("invalid regex: {}", mistake.message));
            if mistake.message.contains("look-around") {
                report.with_help("use `followed_by`, `not_followed_by` or `after` on the rule")
            } else {
                report
            }
        })
    }
}

/// Each `(?&name)` that is neither escaped nor inside a class.
fn references(regex: &str) -> Vec<(std::ops::Range<usize>, &str)> {
    let (mut found, mut class_depth, mut class_start) = (Vec::new(), 0usize, 0);
    let mut chars = regex.char_indices();
    while let Some((at, c)) = chars.next() {
        match c {
            '\\' => _ = chars.next(),
            '[' => {
                (class_depth, class_start) = (class_depth + 1, at + 1 + usize::from(regex[at + 1..].starts_with('^')))
            }
            ']' if at != class_start => class_depth = class_depth.saturating_sub(1),
            '(' if class_depth == 0 => {
                let name = regex[at..].strip_prefix("(?&").and_then(|rest| {
                    rest.split_once([')', '(']).filter(|(name, _)| rest[name.len()..].starts_with(')'))
                });
                found.extend(name.map(|(name, _)| (at..at + name.len() + 4, name)));
            }
            _ => {}
        }
    }
    found
}

/// The place in the file of a part of a text value, or of all of it if TOML's escapes are in the way.
fn within(view: View, part: std::ops::Range<usize>) -> Origin {
    let Origin { file, range } = view.origin().clone();
    let written = file.text.get(range.clone()).unwrap_or_default();
    let quotes = if written.starts_with("'''") || written.starts_with("\"\"\"") { 3 } else { 1 };
    let start = view
        .text()
        .and_then(|text| written.get(..written.len().saturating_sub(quotes))?.strip_suffix(text))
        .map(|before| range.start + before.len());
    Origin { range: start.map_or(range, |start| start + part.start..start + part.end), file }
}
