use std::collections::BTreeMap;
use std::ops::Range;

use super::{PatternKind, Patterns};
use crate::grammar::{Grammar, GrammarError, MAIN};
use crate::lexer::Lexer;
use crate::source::Position;
use crate::token::{Token, Value};

/// [`patterns`](super::patterns) that can also be walked with a say in each match, resolved into a map, and traced.
///
/// ```
/// let search = nomlex::tokenizers::patterns().search()?;
/// let kept = search.walk("7 42", |token| token.kind().name() != "number" || token.text().len() == 1);
/// assert_eq!(kept.iter().map(|token| token.kind().name()).collect::<Vec<_>>(), ["number", "word"]);
/// assert_eq!(search.resolve("a 1 b").values["word"], ["a".into(), "b".into()]);
/// # Ok::<(), nomlex::GrammarError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Search {
    /// Besides `main`, it has a mode for each pattern alone.
    lexer: Lexer<PatternKind>,
    kinds: Vec<PatternKind>,
}

/// The values of a text by kind, each kind's in order.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Resolved<'a, T> {
    /// The text that was searched.
    pub source: &'a str,
    /// The kinds that occur in it.
    pub values: BTreeMap<&'static str, Vec<T>>,
}

/// A value with its place.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placed<'a> {
    /// The token's value.
    pub value: Value<'a>,
    /// The bytes of the whole match.
    pub range: Range<usize>,
    /// The line and column of its start.
    pub position: Position,
}

serialize_fields!(Resolved<'_, T> { source, values });
serialize_fields!(Placed<'_> { value, range, position });

/// One try of one pattern at one place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attempt {
    /// The pattern's kind.
    pub kind: PatternKind,
    /// Where it was tried.
    pub offset: usize,
    /// The end of its match, if it matched.
    pub end: Option<usize>,
}

impl Patterns {
    /// Builds a [`Search`], which can also walk, resolve and trace.
    pub fn search(&self) -> Result<Search, GrammarError> {
        Search::new(self.grammar())
    }
}

impl Search {
    pub(super) fn new(mut grammar: Grammar<PatternKind>) -> Result<Search, GrammarError> {
        for (index, rule) in grammar.rules.iter_mut().enumerate() {
            rule.plain.modes = vec![MAIN.to_owned(), index.to_string()];
        }
        Ok(Search { lexer: grammar.build()?, kinds: grammar.rules.iter().map(|rule| rule.kind).collect() })
    }

    /// The matches that `accept` keeps. After it rejects one, the later patterns are tried from the same place.
    pub fn walk<'a>(
        &'a self,
        text: &'a str,
        mut accept: impl FnMut(&Token<'a, PatternKind>) -> bool,
    ) -> Vec<Token<'a, PatternKind>> {
        self.each_attempt(text, |_, _, token| token.is_some_and(|token| accept(&token)))
    }

    /// Which pattern was tried where, in order.
    pub fn trace(&self, text: &str) -> Vec<Attempt> {
        let mut attempts = Vec::new();
        self.each_attempt(text, |kind, offset, token| {
            attempts.push(Attempt { kind, offset, end: token.map(|token| token.range().end) });
            token.is_some()
        });
        attempts
    }

    /// The values in `text`, by kind.
    pub fn resolve<'a>(&'a self, text: &'a str) -> Resolved<'a, Value<'a>> {
        self.collect(text, |placed| placed.value)
    }

    /// As [`resolve`](Self::resolve), with the place of each match.
    pub fn resolve_with_positions<'a>(&'a self, text: &'a str) -> Resolved<'a, Placed<'a>> {
        self.collect(text, |placed| placed)
    }

    fn collect<'a, T>(&'a self, source: &'a str, keep: impl Fn(Placed<'a>) -> T) -> Resolved<'a, T> {
        let mut values: BTreeMap<&'static str, Vec<T>> = BTreeMap::new();
        for (token, position) in self.lexer.tokens(source).without_trivia().located() {
            let value = token.value().unwrap_or(Value::Null);
            values.entry(token.kind().name()).or_default().push(keep(Placed { value, range: token.range(), position }));
        }
        Resolved { source, values }
    }

    fn each_attempt<'a>(
        &'a self,
        text: &'a str,
        mut keep: impl FnMut(PatternKind, usize, Option<Token<'a, PatternKind>>) -> bool,
    ) -> Vec<Token<'a, PatternKind>> {
        let mut probe = self.lexer.prober(text);
        let mut kept = Vec::new();
        let mut at = 0;
        while let Some(c) = text[at..].chars().next() {
            let found = self.kinds.iter().zip(1..).find_map(|(&kind, mode)| {
                let token = probe(mode, at);
                if !keep(kind, at, token) {
                    return None;
                }
                token
            });
            at = found.map_or(at + c.len_utf8(), |token| token.range().end);
            kept.extend(found);
        }
        kept
    }
}
