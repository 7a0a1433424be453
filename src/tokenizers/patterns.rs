use std::fmt;
use std::sync::Arc;

use regex_syntax::hir::{Capture, Hir, HirKind, Look, Repetition};

use crate::grammar::{Grammar, Matching, Rule};
use crate::pattern::{LazyRegex, Pattern, parse_regex, regex, regex_of};
use crate::token::{Value, intern};

const DEFAULTS: [(&str, &str); 2] = [("number", r"\d+"), ("word", r"\w+")];

type FromGroups = Arc<dyn for<'a> Fn(&[Option<&'a str>]) -> Option<Value<'a>> + Send + Sync>;

/// Named regexes that search: the match that starts first wins, and the earlier pattern wins a tie.
///
/// Until you add one, the patterns are `number` and `word`.
///
/// ```
/// let lexer = nomlex::tokenizers::patterns().pattern("tag", r"#(\w+)").build()?;
/// let tags: Vec<_> = lexer.tokens("a #b, #c").without_trivia().filter_map(|token| token.value()).collect();
/// assert_eq!(tags, ["b".into(), "c".into()]);
/// # Ok::<(), nomlex::GrammarError>(())
/// ```
pub fn patterns() -> Patterns {
    Patterns { patterns: Vec::new(), values: Vec::new() }
}

/// The builder of [`patterns`].
#[derive(Clone)]
pub struct Patterns {
    patterns: Vec<(&'static str, String)>,
    values: Vec<(&'static str, FromGroups)>,
}

/// The kinds of [`patterns`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PatternKind {
    /// A match of the pattern with this name. Its value is its last group that is not empty, or all of it.
    Match(&'static str),
    /// Text between matches. Trivia.
    Unmatched,
    /// Only rules and modes of your own can lead to this.
    Error,
}

impl PatternKind {
    /// The name that the kind has in the registry's `patterns`.
    pub fn name(self) -> &'static str {
        match self {
            PatternKind::Match(name) => name,
            PatternKind::Unmatched => "unmatched",
            PatternKind::Error => "error",
        }
    }
}

impl Patterns {
    /// Adds a pattern after those so far.
    pub fn pattern(mut self, kind: &str, regex: &str) -> Self {
        self.patterns.push((intern(kind), regex.to_owned()));
        self
    }

    /// Adds each kind and regex of a map or a list, in its order.
    pub fn patterns(self, patterns: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>) -> Self {
        patterns.into_iter().fold(self, |all, (kind, regex)| all.pattern(kind.as_ref(), regex.as_ref()))
    }

    /// Makes the values of `kind` from the groups of a match, of which the first is the whole.
    pub fn value(
        mut self,
        kind: &str,
        from_groups: impl for<'a> Fn(&[Option<&'a str>]) -> Option<Value<'a>> + Send + Sync + 'static,
    ) -> Self {
        self.values.push((intern(kind), Arc::new(from_groups)));
        self
    }

    /// The tokenizer as a grammar.
    pub fn grammar(&self) -> Grammar<PatternKind> {
        let defaults = if self.patterns.is_empty() { DEFAULTS.to_vec() } else { Vec::new() };
        let sources = self.patterns.iter().map(|(kind, source)| (*kind, source.as_str())).chain(defaults);
        let rules = sources.map(|(kind, source)| Rule::new(PatternKind::Match(kind), self.with_value(kind, source)));
        let grammar = Grammar::new(PatternKind::Error)
            .matching(Matching::First)
            .unmatched(PatternKind::Unmatched)
            .trivia(PatternKind::Unmatched);
        rules.fold(grammar, Grammar::rule).into_base()
    }

    fn with_value(&self, kind: &str, source: &str) -> Pattern {
        let Ok(hir) = parse_regex(source, false) else { return regex(source) };
        let from_groups = self.values.iter().rfind(|known| known.0 == kind).map(|known| known.1.clone());
        if from_groups.is_none() && hir.properties().explicit_captures_len() == 0 {
            return regex_of(hir).value(|text| Some(text.into()));
        }
        // A token is decoded alone, so an assertion about its neighbours may no longer hold.
        let whole = [hir.clone(), without_assertions(&hir)]
            .map(|hir| LazyRegex::with_groups(vec![Hir::concat(vec![hir, Hir::look(Look::End)])]));
        regex_of(hir).value(move |text| {
            let captures = whole.iter().find_map(|regex| regex.captures(text, 0))?;
            let groups: Vec<Option<&str>> =
                captures.iter().map(|group| group.map(|group| &text[group.range()])).collect();
            match &from_groups {
                Some(from_groups) => from_groups(&groups),
                None => groups.into_iter().flatten().rfind(|group| !group.is_empty()).map(Value::from),
            }
        })
    }
}

fn without_assertions(hir: &Hir) -> Hir {
    let sub = |sub: &Hir| Box::new(without_assertions(sub));
    match hir.kind() {
        HirKind::Look(_) => Hir::empty(),
        HirKind::Repetition(repetition) => Hir::repetition(Repetition { sub: sub(&repetition.sub), ..*repetition }),
        HirKind::Capture(capture) => Hir::capture(Capture { index: capture.index, name: None, sub: sub(&capture.sub) }),
        HirKind::Concat(parts) => Hir::concat(parts.iter().map(without_assertions).collect()),
        HirKind::Alternation(arms) => Hir::alternation(arms.iter().map(without_assertions).collect()),
        HirKind::Empty | HirKind::Literal(_) | HirKind::Class(_) => hir.clone(),
    }
}

buildable!(Patterns, PatternKind);

impl fmt::Debug for Patterns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Patterns").field("patterns", &self.patterns).finish_non_exhaustive()
    }
}
