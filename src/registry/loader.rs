//! Reads a grammar file, and those that it extends and includes.

use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use super::example::{Example, example};
use super::fragments::{Fragments, Scope};
use super::keys::FILE_KEYS;
use super::lookup::{Found, Lookup};
use super::node::{Field, Mistakes, Node, Table, View};
use super::read_escapes::{EscapeTables, read_escapes};
use super::read_rule::{read_rule, rule_table};
use super::read_settings::{limits, read_claims, with_settings};
use super::read_tokenizer::read_tokenizer;
use super::source::{Home, Source, too_large};
use super::store::{Registry, Stored};
use crate::grammar::{Grammar, GrammarError, MAIN, MOST_RULES};
use crate::source::Origin;

/// Each grammar in a chain takes some call stack, so the limit `include_depth` has a limit too.
const DEEPEST: usize = 128;

#[derive(Clone)]
struct Loaded {
    grammar: Grammar,
    fragments: Option<Arc<Scope>>,
    escapes: EscapeTables,
}

impl Loaded {
    fn of(grammar: Grammar) -> Rc<Loaded> {
        Rc::new(Loaded { grammar, fragments: None, escapes: EscapeTables::new() })
    }
}

/// A `[[rule]]`, with the grammar that it includes, if it does and that could be loaded.
type Entry<'t> = (Table<'t>, Option<Rc<Loaded>>);

pub(super) struct Loader<'r> {
    registry: &'r Registry,
    mistakes: &'r Mistakes,
    /// The files that are being read.
    chain: Vec<Source>,
    /// Without this, files that each include the next twice would take exponential time.
    known: HashMap<PathBuf, Option<Rc<Loaded>>>,
    /// The examples of the first file.
    examples: Vec<Example>,
    /// Something named could not be loaded, so modes may be missing through no fault of the rules.
    is_incomplete: bool,
}

/// What to load.
pub(super) enum Target<'t> {
    /// A registry name or a path.
    Named(&'t str),
    /// A registry name, and never a file.
    Registered(&'t str),
    Source(Source),
}

/// The grammar with `options` over its own, and its examples.
pub(super) fn load(
    registry: &Registry,
    target: Target,
    options: &[Field],
    mistakes: &Mistakes,
) -> Result<(Grammar, Vec<Example>), GrammarError> {
    let mut loader = Loader {
        registry,
        mistakes,
        chain: Vec::new(),
        known: HashMap::new(),
        examples: Vec::new(),
        is_incomplete: false,
    };
    let loaded = match target {
        Target::Named(name) => loader.named(name, None, options),
        Target::Registered(name) => {
            let stored = Lookup { registry, chain: &[] }.registered(name);
            loader.found(stored.map(Found::Stored), name, None, options)
        }
        Target::Source(source) => loader.source(source, None, options),
    };
    let mut grammar = loaded.map_or_else(|| Grammar::new("error"), |loaded| Rc::unwrap_or_clone(loaded).grammar);
    grammar.plain.limits = grammar.plain.limits.or(registry.limits);
    let mut mistakes = mistakes.take();
    // What `build` would find is told now if there is no grammar to build.
    if !mistakes.is_empty() && !loader.is_incomplete {
        mistakes.extend(grammar.mistakes());
    }
    GrammarError::check(mistakes).map(|()| (grammar.into_base(), loader.examples))
}

impl Loader<'_> {
    fn named(&mut self, name: &str, at: Option<&Origin>, options: &[Field]) -> Option<Rc<Loaded>> {
        let found = Lookup { registry: self.registry, chain: &self.chain }.find(name);
        self.found(found, name, at, options)
    }

    fn found(
        &mut self,
        found: Option<Found>,
        name: &str,
        at: Option<&Origin>,
        options: &[Field],
    ) -> Option<Rc<Loaded>> {
        let source = match found {
            None => return self.mistakes.unknown(at, "grammar", name, self.registry.names()),
            Some(Found::Stored(Stored::Rust(grammar))) => {
                self.refuse(options);
                return Some(Loaded::of((**grammar).clone()));
            }
            Some(Found::Stored(Stored::File(source))) => source.clone(),
            Some(Found::Stored(Stored::Builtin(text))) => Source::built_in(name, text),
            Some(Found::File(path)) => {
                let limit = self.registry.limits.unwrap_or_default().file_size;
                match self.registry.permit(&path).and_then(|()| Source::read(&path, limit)) {
                    Ok(source) => source,
                    Err(why) => return self.mistakes.add(|| Origin::report(at, why)),
                }
            }
        };
        self.source(source, at, options)
    }

    fn source(&mut self, source: Source, at: Option<&Origin>, options: &[Field]) -> Option<Rc<Loaded>> {
        let limits = self.registry.limits.unwrap_or_default();
        let fail = |message: String| self.mistakes.add(|| Origin::report(at, message));
        if let Some(first) = self.chain.iter().position(|open| open.identity == source.identity) {
            let names: Vec<&str> =
                self.chain[first..].iter().chain([&source]).map(|open| open.file.name.as_str()).collect();
            return fail(format!("a cycle of `extends` and `include`: {}", names.join(" -> ")));
        }
        if self.chain.len() >= limits.include_depth.clamp(1, DEEPEST) {
            return fail(format!(
                "grammars extend and include each other past the limit `include_depth` of {}",
                self.chain.len()
            ));
        }
        if source.file.text.len() > limits.file_size {
            return fail(too_large(&source.file.name, limits.file_size));
        }
        if options.is_empty()
            && let Some(known) = self.known.get(&source.identity)
        {
            return known.clone();
        }
        self.chain.push(source.clone());
        let loaded = Node::parse(&source.file, self.mistakes)
            .and_then(|root| self.file(root.view("file", self.mistakes).table(&FILE_KEYS)?, options));
        self.chain.pop();
        if options.is_empty() && !self.chain.is_empty() {
            self.known.insert(source.identity, loaded.clone());
        }
        loaded
    }

    /// It loads the other grammars first, so that the large frame of `assemble` is not on the stack once for each.
    fn file(&mut self, file: Table, options: &[Field]) -> Option<Rc<Loaded>> {
        let before = self.mistakes.count();
        let base = self.base(file, options);
        let has_base = base.is_some();
        let mut entries: Vec<Entry> = Vec::new();
        for rule in file.list("rule").into_iter().filter_map(rule_table) {
            entries.push((rule, self.included(rule)));
        }
        let loaded = self.assemble(file, base, entries)?;
        if loaded.grammar.rules.is_empty() && self.mistakes.count() == before && !has_base {
            file.view.mistake::<()>("a grammar needs a `[[rule]]`, `extends` or `tokenizer`");
        }
        if self.chain.len() == 1 {
            self.examples = file.list("example").into_iter().filter_map(example).collect();
        }
        Some(loaded)
    }

    #[inline(never)]
    fn assemble(&self, file: Table, base: Option<Rc<Loaded>>, entries: Vec<Entry>) -> Option<Rc<Loaded>> {
        let (base, inherited) =
            base.map(Rc::unwrap_or_clone).map(|base| (base.grammar, (base.fragments, base.escapes))).unzip();
        let (inherited, mut escapes) = inherited.unwrap_or_default();
        let outer = base.as_ref().and_then(|base| base.plain.limits).or(self.registry.limits).unwrap_or_default();
        let mut grammar = with_settings(Grammar::new("error"), file);
        grammar.plain.limits =
            file.get("limits").and_then(|view| limits(view, outer, self.registry.may_read.is_none()));
        let is_built_in = self.chain.last().is_some_and(|source| source.home == Home::Registry);
        grammar.plain.claims = read_claims(file, !is_built_in);
        grammar.plain.origin = Some(file.view.origin().clone());

        let mut fragments =
            Fragments::new(file.get("fragments"), inherited, grammar.plain.limits.unwrap_or(outer), self.mistakes);
        read_escapes(file, &mut fragments, &mut escapes);
        grammar.plain.fragments_in_classes = fragments.take_in_classes();
        for (rule, included) in entries {
            grammar = match (rule.get("include"), included) {
                (Some(name), Some(included)) => include(grammar, &included.grammar, rule, name)?,
                (Some(_), None) => grammar,
                (None, _) => grammar.rule(read_rule(rule, &mut fragments, &escapes, self.registry)),
            };
        }
        let (fragments, unused) = fragments.finish();
        grammar.plain.unused_fragments = unused;
        if let Some(base) = base {
            grammar = extend(grammar, base, file);
        }
        Some(Rc::new(Loaded { grammar, fragments: Some(fragments), escapes }))
    }

    /// The grammar or the tokenizer that the file builds on.
    fn base(&mut self, file: Table, options: &[Field]) -> Option<Rc<Loaded>> {
        let options = [options, file.get("options").map(View::fields).unwrap_or_default()].concat();
        let Some(view) = file.one_of(&["extends", "tokenizer"]) else {
            self.refuse(&options);
            return file.get("without")?.mistake("`without` only goes with `extends` or `tokenizer`");
        };
        let base = match view.key {
            "extends" => view.text().and_then(|name| self.named(name, Some(view.origin()), &options)),
            _ => read_tokenizer(view, &options).map(Loaded::of),
        };
        self.is_incomplete |= base.is_none();
        base
    }

    /// The grammar that `rule` includes.
    fn included(&mut self, rule: Table) -> Option<Rc<Loaded>> {
        let other = rule.get("include")?;
        for field in rule.fields.iter().filter(|field| !matches!(field.key.as_str(), "include" | "mode")) {
            self.mistakes.at::<()>(&field.key_origin, format!("`{}` cannot stand beside `include`", field.key));
        }
        let loaded = other.text().and_then(|name| self.named(name, Some(other.origin()), &[]));
        self.is_incomplete |= loaded.is_none();
        loaded
    }

    fn refuse(&self, options: &[Field]) {
        for option in options {
            let report = || {
                option
                    .key_origin
                    .diagnostic(format!("unknown option `{}`", option.key))
                    .with_help("only a grammar made from a tokenizer has options")
            };
            self.mistakes.add::<()>(report);
        }
    }
}

fn include(mut grammar: Grammar, other: &Grammar, rule: Table, name: View) -> Option<Grammar> {
    for mode in rule.get("mode").map_or(vec![MAIN], View::texts) {
        if (grammar.rules.len() + other.rules.len()).max(grammar.modes.len() + other.modes.len()) > MOST_RULES {
            return name.mistake(format!("a grammar can have at most {MOST_RULES} rules and as many modes"));
        }
        grammar = grammar.include(mode, other.clone());
    }
    Some(grammar)
}

fn extend(mut grammar: Grammar, base: Grammar, file: Table) -> Grammar {
    for (view, kind) in
        file.get("without").into_iter().flat_map(View::one_or_more).filter_map(|view| Some((view, view.kind()?)))
    {
        if !base.rules.iter().any(|rule| rule.kind == kind) {
            view.mistakes.unknown::<()>(
                Some(view.origin()),
                "inherited kind",
                kind,
                base.rules.iter().map(|rule| rule.kind).collect::<BTreeSet<_>>(),
            );
        }
        grammar = grammar.without(kind);
    }
    let own = grammar.rules.len();
    grammar = grammar.extends(base);
    // A tokenizer's rules exist only through this file, so they are its own to test.
    for rule in &mut grammar.rules[own..] {
        rule.plain.is_borrowed = file.get("tokenizer").is_none();
    }
    grammar
}
