//! Named pieces of regex, used as `(?&name)`.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

use regex_syntax::hir::Hir;

use super::node::{Mistakes, View};
use crate::grammar::{FragmentInClass, Limits, MOST_MISTAKES};
use crate::pattern::{Pattern, Reference, RegexMistake, Written, layout, name_referred_to, parse_regex, written_regex};
use crate::source::Origin;

/// Bytes of regex allowed for each node of the limit `regex_size`.
const BYTES_PER_NODE: usize = 4;

/// What a class that may be of all Unicode costs to read, in bytes of regex.
const BYTES_PER_CLASS: usize = 256;

/// Fragments that are parsed to find the one at fault.
const MOST_SUSPECTS: usize = 16;

/// The fragments of one file, and those of the files that it extends. A fragment names those of its own scope.
#[derive(Default)]
pub(super) struct Scope {
    own: BTreeMap<String, Fragment>,
    outer: Option<Arc<Scope>>,
}

struct Fragment {
    /// `None` if it is not text.
    text: Option<String>,
    origin: Origin,
    name_origin: Origin,
}

impl Scope {
    fn chain(&self) -> impl Iterator<Item = &Scope> {
        std::iter::successors(Some(self), |scope| scope.outer.as_deref())
    }

    fn find(&self, name: &str) -> Option<(&Fragment, &Scope)> {
        self.chain().find_map(|scope| Some((scope.own.get(name)?, scope)))
    }
}

/// A regex or a fragment that is being filled in.
struct Open<'s> {
    name: &'s str,
    text: &'s str,
    origin: &'s Origin,
    scope: &'s Scope,
    references: std::vec::IntoIter<Reference<'s>>,
    groups_in_classes: Vec<usize>,
    copied: usize,
    /// Where it starts in the whole, whether `(?x)` is on there, and what ends it.
    start: usize,
    is_verbose: bool,
    closer: &'static str,
}

impl<'s> Open<'s> {
    /// Opens a group in `source` if the text needs one, or if what follows `may_repeat` it.
    fn new(
        (name, text, origin, scope): (&'s str, &'s str, &'s Origin, &'s Scope),
        is_verbose: bool,
        may_repeat: bool,
        source: &mut String,
    ) -> Self {
        let layout = layout(text, is_verbose);
        // A regex can nest only so deep, and a chain of fragments may be longer.
        let (opener, closer) = match (layout.is_sequence && !may_repeat, layout.ends_in_comment) {
            _ if name.is_empty() => ("", ""),
            (true, false) => ("", ""),
            (_, false) => ("(?:", ")"),
            (_, true) => ("(?:", "\n)"),
        };
        source.push_str(opener);
        let references = layout.references.into_iter();
        let groups_in_classes = layout.groups_in_classes;
        let start = source.len();
        Open { name, text, origin, scope, references, groups_in_classes, copied: 0, start, is_verbose, closer }
    }

    fn fragments_in_classes(&self) -> impl Iterator<Item = FragmentInClass> {
        self.groups_in_classes.iter().take(MOST_MISTAKES).filter_map(|&at| {
            let name = name_referred_to(&self.text[at..])?;
            Some(FragmentInClass {
                name: name.to_owned(),
                text: self.scope.find(name).and_then(|(fragment, _)| fragment.text.clone()),
                origin: within(self.origin, self.text, at..at + name.len() + "(?&)".len()),
            })
        })
    }
}

/// A regex with its fragments filled in, and where each of those stands in it, inner ones first.
#[derive(Default)]
struct Filled {
    source: String,
    parts: Vec<Part>,
}

struct Part {
    range: Range<usize>,
    is_verbose: bool,
    origin: Origin,
    /// It names no other.
    is_as_written: bool,
}

pub(super) struct Fragments<'n> {
    scope: Arc<Scope>,
    mistakes: &'n Mistakes,
    used: BTreeSet<String>,
    limits: Limits,
    /// What reading the file's regexes has cost so far, in bytes of regex.
    cost: usize,
    /// The regexes that have been read, each with its cost.
    known: BTreeMap<String, (Pattern, usize)>,
    in_classes: Vec<FragmentInClass>,
}

impl<'n> Fragments<'n> {
    pub fn new(table: Option<View>, outer: Option<Arc<Scope>>, limits: Limits, mistakes: &'n Mistakes) -> Self {
        let fields =
            table.into_iter().flat_map(|table| table.fields().iter().map(move |field| (field, table.field(field))));
        let own = fields.map(|(field, view)| {
            let text = view.text().map(str::to_owned);
            let origin = view.origin().clone();
            (field.key.clone(), Fragment { text, origin, name_origin: field.key_origin.clone() })
        });
        Fragments {
            scope: Arc::new(Scope { own: own.collect(), outer }),
            mistakes,
            used: BTreeSet::new(),
            limits,
            cost: 0,
            known: BTreeMap::new(),
            in_classes: Vec::new(),
        }
    }

    /// The regex in `view`, which remembers how it was written.
    pub fn pattern(&mut self, view: View) -> Option<Pattern> {
        let text = view.text()?;
        if let Some((pattern, cost)) = self.known.get(text).cloned() {
            return self.can_afford(cost, view.origin()).then_some(pattern);
        }
        let spent = self.cost;
        let misplaced = self.in_classes.len();
        let (hir, source) = self.parse(text, view.origin())?;
        let pattern = written_regex(hir, Written { source, ignore_case: false });
        // Each rule has its own findings, so a regex with one is read again.
        if self.in_classes.len() == misplaced {
            self.known.insert(text.to_owned(), (pattern.clone(), self.cost - spent));
        }
        Some(pattern)
    }

    /// The regex in `view` as text, with its fragments filled in.
    pub fn source(&mut self, view: View) -> Option<String> {
        Some(self.fill(view.text()?, view.origin())?.source)
    }

    /// The fragments that have stood in classes since the last call.
    pub fn take_in_classes(&mut self) -> Vec<FragmentInClass> {
        std::mem::take(&mut self.in_classes)
    }

    /// All fragments, for a grammar that extends this one, and those of this file that nothing uses.
    pub fn finish(mut self) -> (Arc<Scope>, Vec<(String, Origin)>) {
        let scope = self.scope.clone();
        let unused: Vec<_> = scope.own.iter().filter(|(name, _)| !self.used.contains(*name)).collect();
        // A fragment that another one names is read as part of that one, so that a chain is read only once.
        let named = unused
            .iter()
            .flat_map(|(_, fragment)| layout(fragment.text.as_deref().unwrap_or_default(), false).references);
        let named: BTreeSet<&str> = named.map(|reference| reference.name).collect();
        for is_named in [false, true] {
            for (name, Fragment { text, origin, .. }) in &unused {
                if named.contains(name.as_str()) == is_named && !self.used.contains(*name) {
                    for text in text.iter() {
                        _ = self.parse(text, origin);
                    }
                }
            }
        }
        let unused = unused.into_iter().map(|(name, fragment)| (name.clone(), fragment.name_origin.clone())).collect();
        (self.scope, unused)
    }

    fn parse(&mut self, text: &str, origin: &Origin) -> Option<(Hir, String)> {
        let filled = self.fill(text, origin)?;
        match parse_regex(&filled.source, false) {
            Ok(hir) => Some((hir, filled.source)),
            Err(mistake) => self.blame(&filled, mistake),
        }
    }

    fn fill(&mut self, text: &str, origin: &Origin) -> Option<Filled> {
        let scope = self.scope.clone();
        let mut filled = Filled::default();
        let mut is_sound = true;
        let mut stack = vec![Open::new(("", text, origin, &scope), false, false, &mut filled.source)];
        // A fragment is told from another of its name by its text's address.
        let mut are_open: BTreeSet<*const u8> = BTreeSet::new();
        let source = &mut filled.source;
        let mut size = 0;
        while self.mistakes.count() < MOST_MISTAKES
            && let Some(open) = stack.last_mut()
        {
            let Some(Reference { range, name, is_verbose }) = open.references.next() else {
                source.push_str(&open.text[open.copied..]);
                let is_as_written = open.copied == 0;
                let range = open.start..source.len();
                let origin = open.origin.clone();
                filled.parts.push(Part { range, is_verbose: open.is_verbose, origin, is_as_written });
                source.push_str(open.closer);
                self.in_classes.extend(open.fragments_in_classes().take(MOST_MISTAKES - self.in_classes.len()));
                are_open.remove(&open.text.as_ptr());
                stack.pop();
                continue;
            };
            source.push_str(&open.text[std::mem::replace(&mut open.copied, range.end)..range.start]);
            let Open { origin: place, text: user_text, scope: user, .. } = *open;
            let at = || within(place, user_text, range.clone());
            let next = open.text[range.end..].chars().next();
            let may_repeat = next.is_some_and(|c| "*+?{#".contains(c) || c.is_whitespace());
            let Some((fragment, home)) = user.find(name) else {
                let known = user.chain().flat_map(|scope| scope.own.keys()).map(String::as_str);
                is_sound = self.mistakes.unknown(Some(&at()), "fragment", name, known).unwrap_or(false);
                continue;
            };
            if std::ptr::eq(home, &*scope) && !self.used.contains(name) {
                self.used.insert(name.to_owned());
            }
            let inner = fragment.text.as_deref()?;
            if !inner.is_empty() && !are_open.insert(inner.as_ptr()) {
                let names: Vec<&str> = stack[1..].iter().map(|open| open.name).collect();
                return self
                    .mistakes
                    .at(&at(), format!("fragment `{name}` refers to itself: {} -> {name}", names.join(" -> ")));
            }
            size += inner.len().saturating_sub(name.len()).max(BYTES_PER_NODE);
            if size > self.limits.regex_size.saturating_mul(BYTES_PER_NODE) {
                self.cost = self.cost.saturating_add(size);
                let limit = self.limits.regex_size;
                return self
                    .mistakes
                    .at(origin, format!("with its fragments, this regex is past the limit `regex_size` of {limit}"));
            }
            stack.push(Open::new((name, inner, &fragment.origin, home), is_verbose, may_repeat, source));
        }
        (self.can_afford(cost_of(source, size), origin) && is_sound && stack.is_empty()).then_some(filled)
    }

    /// A file's regexes are read before the grammar is whole, so its size is bounded here too.
    fn can_afford(&mut self, cost: usize, origin: &Origin) -> bool {
        self.cost = self.cost.saturating_add(cost);
        self.cost <= self.limits.grammar_size.saturating_mul(BYTES_PER_NODE)
            || self
                .mistakes
                .at(origin, format!("with this regex, {}", self.limits.bounds().grammar_too_large()))
                .unwrap_or(false)
    }

    /// Reports a bad regex at the innermost fragment that is bad by itself, of those where the mistake is.
    fn blame<T>(&self, Filled { source, parts }: &Filled, mistake: RegexMistake) -> Option<T> {
        let around = parts
            .iter()
            .filter(|Part { range, .. }| range.start <= mistake.range.start + 3 && mistake.range.start <= range.end);
        let alone = |Part { range, is_verbose, origin, is_as_written }: &Part| {
            let flags = if *is_verbose { "(?x)" } else { "" };
            let text = &source[range.clone()];
            let RegexMistake { message, range } = parse_regex(&format!("{flags}{text}"), false).err()?;
            let range = range.start.saturating_sub(flags.len())..range.end.saturating_sub(flags.len());
            Some((message, if *is_as_written { within(origin, text, range) } else { origin.clone() }))
        };
        let whole = || Some((mistake.message.clone(), parts.last()?.origin.clone()));
        let (message, origin) = around.take(MOST_SUSPECTS).find_map(alone).or_else(whole)?;
        self.mistakes.add(|| {
            let report = origin.diagnostic(format!("invalid regex: {message}"));
            if message.contains("look-around") {
                report.with_help("use `followed_by`, `not_followed_by` or `after` on the rule")
            } else {
                report
            }
        })
    }
}

/// What it takes to read `source`, whose fragments have added `size`, in bytes of regex.
fn cost_of(source: &str, size: usize) -> usize {
    let is_class = |pair: &&[u8]| matches!(pair, [b'\\', b'w' | b'W' | b'p' | b'P'] | [b'[', b'^']);
    source.len().max(size) + BYTES_PER_CLASS * source.as_bytes().windows(2).filter(is_class).count()
}

/// The place in the file of a part of `text`, or of all of it if TOML's escapes are in the way.
fn within(origin: &Origin, text: &str, part: Range<usize>) -> Origin {
    let Origin { file, range } = origin.clone();
    let written = file.text.get(range.clone()).unwrap_or_default();
    let quotes = if written.starts_with("'''") || written.starts_with("\"\"\"") { 3 } else { 1 };
    let inside = written.get(..written.len().saturating_sub(quotes));
    let start = inside.and_then(|inside| inside.strip_suffix(text)).map(|before| range.start + before.len());
    Origin { range: start.map_or(range, |start| start + part.start..start + part.end), file }
}
