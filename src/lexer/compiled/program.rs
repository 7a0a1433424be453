//! The whole of a grammar as the engine runs it.

use std::ops::Deref;

use nomlex_compiler::automaton::Context;
use nomlex_compiler::program::{Compiled, DecoderId};
use nomlex_runtime::ids::RuleId;

use super::dispatch::Callers;
use super::functions::RuleFunctions;
use crate::grammar::Limits;
use crate::lexer::table::Table;
use crate::pass::BoundPasses;
use crate::pattern::Match;
use crate::source::Declaration;
use crate::token::{Raw, Tag, Value, ValueFn, value_fn};

/// It dereferences to the compiled grammar, to which it adds all that only the engine needs.
pub(crate) struct Program {
    pub compiled: Compiled,
    /// These are by rule.
    pub functions: Vec<RuleFunctions>,
    /// These are by mode.
    pub callers: Vec<Callers>,
    pub has_callers: bool,
    /// There is none if it would be too large.
    pub table: Option<Table>,
    /// For each of the table's codes, the tag that the rules give the same token.
    pub tags_of_codes: Vec<Tag>,
    /// For each tag, whether its token stays when trivia is hidden.
    pub is_shown: Vec<bool>,
    pub passes: BoundPasses,
    /// Some parser has no `lookahead`.
    pub lacks_promise: bool,
    pub hindsight: Hindsight,
    pub limits: Limits,
    pub declaration: Option<Declaration>,
}

/// How much any rule or pass can tell about the character before a token.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Hindsight {
    Nothing,
    Lines,
    Context,
    Character,
}

impl Deref for Program {
    type Target = Compiled;

    #[inline(always)]
    fn deref(&self) -> &Compiled {
        &self.compiled
    }
}

impl Program {
    /// The tag of a well-formed match of `rule`, by its keywords and then its refinements.
    #[inline(always)]
    pub fn classify(&self, rule: RuleId, token: &str) -> Tag {
        let compiled = &self.rules[rule as usize];
        if !compiled.renames() {
            return compiled.tag;
        }
        if let Some(tag) = compiled.keyword(token) {
            return tag;
        }
        let refinement = self.functions[rule as usize].refinements.iter().position(|test| test.applies(token));
        refinement.map_or(compiled.tag, |index| compiled.refinements[index])
    }

    /// The tag of a match of `rule` that starts at `start` of `text`.
    pub fn tag_of(&self, rule: RuleId, text: &str, start: usize, found: Match) -> Tag {
        match found.error {
            Some(error) => self.rules[rule as usize].malformed_tag(error),
            None => self.classify(rule, &text[start..found.end]),
        }
    }

    pub fn decoder(&self, id: DecoderId) -> Option<ValueFn> {
        match id {
            DecoderId::Rule(rule) => self.functions[rule as usize].pattern.value_fn(),
            DecoderId::Refinement(rule, index) => self.functions[rule as usize].refinements[index].pattern.value_fn(),
            DecoderId::Text => Some(value_fn(|text| Some(Value::from(text)))),
        }
    }

    /// The same token with a tag that does not tell which scanner found it.
    #[inline]
    pub fn canonical(&self, raw: Raw) -> Raw {
        match self.tags_of_codes.get(usize::from(raw.tag())) {
            Some(&tag) => Raw::new(raw.end(), tag),
            None => raw,
        }
    }

    /// The bytes that a stream may have to hold for the user's parsers, whatever the tokens are.
    pub fn window_of_parsers(&self) -> usize {
        if self.lacks_promise { self.limits.parser_window } else { 0 }
    }
}

impl Hindsight {
    /// One character that stands for all that cannot be told from `before`.
    pub fn reduce(self, before: Option<char>) -> Option<char> {
        match (self, before.map(Context::of)?) {
            (Hindsight::Nothing, _) | (Hindsight::Lines, Context::LineFeed) => None,
            (Hindsight::Character, _) | (_, Context::LineFeed | Context::Return) => before,
            (Hindsight::Context, Context::AsciiWord) => Some('a'),
            (Hindsight::Context, Context::UnicodeWord) => Some('é'),
            _ => Some(' '),
        }
    }
}
