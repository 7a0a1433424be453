//! A grammar as the engine runs it, with numbers for kinds, modes and tokens.

use std::panic::Location;
use std::sync::Arc;

use regex_syntax::hir::{Hir, Look};
use rustc_hash::FxHashMap;

use super::automaton::{Context, Dfa, ModeId, Nfa, Root, Table};
use super::callers::Callers;
use crate::grammar::{Action, Condition, HereDocument, Limits, Terminator, fold_keyword};
use crate::pass::Bound;
use crate::pattern::{Erased, LazyRegex, Match, Pattern};
use crate::source::{Declaration, Origin};
use crate::token::{KindId, Raw, Tag, TagTable};

pub(crate) struct Program {
    pub rules: Vec<CompiledRule>,
    pub modes: Vec<CompiledMode>,
    pub tags: TagTable,
    /// For each tag, what its token does to those after it.
    pub effects: Vec<Effect>,
    /// For each of the table's codes, the tag that the rules give the same token.
    pub tags_of_codes: Vec<Tag>,
    /// For each tag, whether its token stays when trivia is hidden.
    pub is_shown: Vec<bool>,
    /// For each tag, the one that it has when its push or pop cannot be done.
    pub misused: Vec<Tag>,
    pub passes: Vec<Box<dyn Bound>>,
    pub pass_names: Vec<&'static str>,
    pub byte_order_mark: Tag,
    pub eof: Option<Tag>,
    /// The rest of a text on which the rules have used up their steps.
    pub overworked: Tag,
    /// The texts that conditions on the previous token ask about, each with its number.
    pub watched_texts: FxHashMap<Box<str>, u32>,
    pub watches_previous: bool,
    /// No token but a marker does anything to those after it.
    pub is_stateless: bool,
    pub has_callers: bool,
    /// Some parser has no `lookahead`.
    pub lacks_promise: bool,
    pub hindsight: Hindsight,
    pub nfa: Nfa,
    /// Both are absent if they would be too large.
    pub dfa: Option<Dfa>,
    pub table: Option<Table>,
    pub limits: Limits,
    pub declaration: Option<Declaration>,
}

#[derive(Clone, Copy)]
pub(crate) struct Effect {
    pub action: Option<Action<ModeId>>,
    /// The kind that it counts as, if a condition asks about that.
    pub watched_kind: Option<KindId>,
    pub is_trivia: bool,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    None,
    /// It names the closer of a here-document.
    Announces,
    Body,
    SetsTerminator,
    /// It reports a mode that was left open.
    Closes,
    /// It is the end-of-input token.
    Ends,
}

/// How much any rule or pass can tell about the character before a token.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Hindsight {
    Nothing,
    Lines,
    Context,
    Character,
}

pub(crate) struct CompiledMode {
    pub name: String,
    /// In the order in which they win a tie.
    pub rules: Vec<u32>,
    /// The place of each in that order, unless it is that of their indices.
    pub ranks: Option<FxHashMap<u32, u32>>,
    pub first_wins: bool,
    pub inherits: bool,
    pub unmatched: Tag,
    /// The error for an input that ends inside the mode.
    pub unclosed: Option<Tag>,
    pub callers: Callers,
}

pub(crate) struct CompiledRule {
    pub pattern: Pattern,
    /// The pattern again, if it is a user's parser by itself.
    pub parser: Option<Erased>,
    pub tag: Tag,
    pub is_preferred: bool,
    pub malformed: Vec<(Arc<str>, Tag)>,
    /// Each keyword as it was written.
    pub words: Vec<String>,
    pub keywords: FxHashMap<String, Tag>,
    pub ignores_keyword_case: bool,
    pub refinements: Vec<CompiledRefinement>,
    /// The conditions on what stands before the token.
    pub before: Vec<Lookbehind>,
    pub ahead: Vec<Lookahead>,
    pub action: Option<Action<ModeId>>,
    pub counts_as: Option<KindId>,
    pub here_document: Option<CompiledHereDocument>,
    pub terminator: Option<CompiledTerminator>,
    pub origin: Option<Origin>,
    pub call: &'static Location<'static>,
}

pub(crate) struct Lookbehind {
    pub condition: Condition<KindId>,
    /// The numbers of the texts that it names, in order.
    pub texts: Vec<u32>,
}

pub(crate) struct Lookahead {
    pub pattern: Pattern,
    pub wanted: bool,
    pub root: Root,
}

pub(crate) struct CompiledTerminator {
    pub settings: Terminator<KindId>,
    pub tag: Tag,
}

pub(crate) struct CompiledRefinement {
    whole: LazyRegex,
    /// The pattern, if it has to give a value.
    must_decode: Option<Pattern>,
    pub tag: Tag,
}

pub(crate) struct CompiledHereDocument {
    pub settings: HereDocument<KindId>,
    pub closed: Tag,
    pub unclosed: Tag,
}

impl Program {
    pub fn rule_of(&self, tag: Tag) -> Option<&CompiledRule> {
        self.tags[tag].rule.map(|rule| &self.rules[rule as usize])
    }

    /// The same token with a tag that does not tell which scanner found it.
    #[inline]
    pub fn canonical(&self, raw: Raw) -> Raw {
        Raw::new(raw.end(), self.tags_of_codes.get(usize::from(raw.tag())).copied().unwrap_or(raw.tag()))
    }

    /// The bytes that a stream may have to hold for the user's parsers, whatever the tokens are.
    pub fn window_of_parsers(&self) -> usize {
        if self.lacks_promise { self.limits.parser_window } else { 0 }
    }

    pub fn mode_named(&self, name: &str) -> Option<ModeId> {
        self.modes.iter().position(|mode| mode.name == name).map(ModeId::new)
    }
}

impl Hindsight {
    /// One stand-in for all that cannot be told from `before`.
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

impl CompiledMode {
    #[inline]
    pub fn rank(&self, rule: u32) -> u32 {
        self.ranks.as_ref().map_or(rule, |ranks| ranks[&rule])
    }
}

impl CompiledRule {
    /// The tag of the match `found`, which starts at `start` of `text`.
    #[inline(always)]
    pub fn tag_of(&self, text: &str, start: usize, found: Match) -> Tag {
        match found.error {
            None if self.keywords.is_empty() && self.refinements.is_empty() => self.tag,
            None => self.classify(&text[start..found.end]),
            Some(error) => self.malformed_tag(error),
        }
    }

    fn malformed_tag(&self, error: &str) -> Tag {
        self.malformed.iter().find(|(known, _)| **known == *error).map_or(self.tag, |&(_, tag)| tag)
    }

    fn classify(&self, token: &str) -> Tag {
        let keyword =
            if self.ignores_keyword_case { self.keywords.get(&fold_keyword(token)) } else { self.keywords.get(token) };
        let refined =
            || self.refinements.iter().find(|refinement| refinement.applies(token)).map(|refinement| &refinement.tag);
        *keyword.or_else(refined).unwrap_or(&self.tag)
    }
}

impl CompiledRefinement {
    pub fn new(hir: Hir, must_decode: Option<Pattern>, tag: Tag) -> Self {
        CompiledRefinement {
            whole: LazyRegex::new(vec![Hir::concat(vec![hir, Hir::look(Look::End)])]),
            must_decode,
            tag,
        }
    }

    fn applies(&self, token: &str) -> bool {
        self.whole.find(token, 0).is_some()
            && self.must_decode.as_ref().is_none_or(|pattern| pattern.decode(token).is_some())
    }
}
