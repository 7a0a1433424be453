//! Making one grammar out of others.

use std::any::Any;

use rustc_hash::FxHashMap;

use super::{Grammar, GrammarError, MAIN, Mode, Rule};
use crate::source::Diagnostic;
use crate::token::{TokenKind, intern, kind_name};

impl<K: TokenKind> Grammar<K> {
    /// Adds the rules of `base` after this grammar's own, and takes from it the settings not made here.
    /// Its passes run first.
    pub fn extends(mut self, mut base: Grammar<K>) -> Self {
        for rule in &mut self.rules {
            rule.inherit_keywords_from(&base.rules);
        }
        base.rules.retain(|rule| !self.dropped.contains(&rule.kind));
        self.plain.inherited += base.rules.len();
        self.rules.extend(base.rules.into_iter().map(borrowed));
        let own_modes = std::mem::replace(&mut self.modes, base.modes);
        self = own_modes.into_iter().fold(self, Grammar::mode);
        self.passes.splice(0..0, base.passes);
        self.highlights.extend(base.highlights);
        self.trivia.extend(base.trivia);
        self.unmatched = self.unmatched.or(base.unmatched);
        self.eof = self.eof.or(base.eof);
        self.plain.matching = self.plain.matching.or(base.plain.matching);
        self.plain.reads_mark |= base.plain.reads_mark;
        self.plain.limits = self.plain.limits.or(base.plain.limits);
        self.plain.declaration = self.plain.declaration.or(base.plain.declaration);
        self.plain.encoding_labels = self.plain.encoding_labels.or(base.plain.encoding_labels);
        self.plain.mistakes.extend(base.plain.mistakes);
        self
    }

    /// Adds the main rules of `other` to `mode`, at this place among the rules.
    ///
    /// Its other modes come along as `mode/name`. Its way of matching and its kind for unmatched
    /// text apply in `mode`, unless that has its own. Its passes and end-of-input token do not come along.
    pub fn include(mut self, mode: &str, other: Grammar<K>) -> Self {
        let rename = |name: &str| if name == MAIN { mode.to_owned() } else { format!("{mode}/{name}") };
        for name in other.mode_names() {
            let mut settings = Mode { name: rename(name), origin: None, ..other.settings_of(name) };
            for name in &mut settings.inherits {
                *name = rename(name);
            }
            if name != MAIN {
                settings.matching.get_or_insert_default();
            }
            match self.modes.iter_mut().find(|own| own.name == settings.name) {
                Some(own) => own.fill_from(settings),
                None => self.modes.push(settings),
            }
        }
        for mut rule in other.rules.into_iter().map(borrowed) {
            for name in &mut rule.plain.modes {
                *name = rename(name);
            }
            rule.plain.action = rule.plain.action.map(|action| action.map(|name| rename(name)));
            self = self.rule(rule);
        }
        for stated in other.highlights {
            if !self.highlights.contains(&stated) {
                self.highlights.push(stated);
            }
        }
        for kind in other.trivia {
            if !self.trivia.contains(&kind) {
                self.trivia.push(kind);
            }
        }
        self.plain.mistakes.extend(other.plain.mistakes);
        self
    }

    /// Leaves out the rules of `kind` of the grammar that this one extends, so that yours replace them.
    pub fn without(mut self, kind: K) -> Self {
        let mut inherited = self.rules.split_off(self.rules.len() - self.plain.inherited);
        inherited.retain(|rule| rule.kind != kind);
        self.plain.inherited = inherited.len();
        self.rules.append(&mut inherited);
        self.dropped.push(kind);
        self
    }

    /// The same grammar with kinds of another type.
    pub fn map_kinds<L: TokenKind>(self, mut map: impl FnMut(K) -> L) -> Grammar<L> {
        Grammar {
            error: map(self.error),
            unmatched: self.unmatched.map(&mut map),
            eof: self.eof.map(&mut map),
            dropped: self.dropped.into_iter().map(&mut map).collect(),
            trivia: self.trivia.into_iter().map(&mut map).collect(),
            rules: self.rules.into_iter().map(|rule| rule.map_kinds(&mut map)).collect(),
            modes: self.modes.into_iter().map(|mode| mode.map_kinds(&mut map)).collect(),
            passes: self.passes.into_iter().map(|pass| pass.map_kinds(&mut map)).collect(),
            highlights: self.highlights.into_iter().map(|(kind, highlight)| (map(kind), highlight)).collect(),
            plain: self.plain,
        }
    }

    /// Maps the names of a grammar file to your own enum. A name for which `map` gives `None` is an error.
    ///
    /// ```
    /// #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    /// enum Kind { Digits, Error }
    ///
    /// let grammar = nomlex::Grammar::from_toml("rule = [{ kind = 'digits', regex = '[0-9]+' }]")?;
    /// let grammar = grammar.try_map_kinds(|name| match name {
    ///     "digits" => Some(Kind::Digits),
    ///     "error" => Some(Kind::Error),
    ///     _ => None,
    /// })?;
    /// assert_eq!(grammar.build()?.tokens("42").next().unwrap().kind(), Kind::Digits);
    /// # Ok::<(), nomlex::GrammarError>(())
    /// ```
    pub fn try_map_kinds<L: TokenKind>(self, mut map: impl FnMut(K) -> Option<L>) -> Result<Grammar<L>, GrammarError> {
        let (numbered, kinds) = self.numbered();
        let mapped: Vec<Option<L>> = kinds.iter().map(|&kind| map(kind)).collect();
        let missing = kinds.iter().zip(&mapped).filter(|(_, mapped)| mapped.is_none());
        GrammarError::check(
            missing
                .map(|(&kind, _)| {
                    Diagnostic::unplaced(format!("the kind `{}` has no variant to map to", kind_name(kind)))
                })
                .collect(),
        )?;
        let mapped: Vec<L> = mapped.into_iter().flatten().collect();
        Ok(numbered.map_kinds(|id| mapped[id as usize]))
    }

    /// The same grammar with names for kinds, such as `open-paren` for `OpenParen`, as a registry holds it.
    pub fn named(self) -> Grammar {
        self.map_kinds(|kind| intern(&kind_name(kind)))
    }

    /// The grammar with each kind replaced by its index in the list of kinds.
    pub(crate) fn numbered(self) -> (Grammar<crate::token::KindId>, Vec<K>) {
        let mut kinds: Vec<K> = Vec::new();
        let mut by_name: FxHashMap<&'static str, usize> = FxHashMap::default();
        let numbered = self.map_kinds(|kind| {
            // A file can have any number of kinds, and of all types of kind only names are known to hash.
            let id = match (&kind as &dyn Any).downcast_ref::<&'static str>() {
                Some(name) => *by_name.entry(name).or_insert(kinds.len()),
                None => kinds.iter().rposition(|&known| known == kind).unwrap_or(kinds.len()),
            };
            if id == kinds.len() {
                kinds.push(kind);
            }
            id as crate::token::KindId
        });
        (numbered, kinds)
    }

    /// Makes rules that are added from now on come before the present ones.
    pub(crate) fn into_base(mut self) -> Self {
        self.plain.inherited = self.rules.len();
        self.dropped.clear();
        self
    }
}

fn borrowed<K>(mut rule: Rule<K>) -> Rule<K> {
    rule.plain.is_borrowed = true;
    rule
}
