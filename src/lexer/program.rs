//! A grammar as the engine runs it, with numbers for kinds, modes and tokens.

use std::sync::Arc;

use regex_syntax::hir::{Hir, Look};
use rustc_hash::FxHashMap;

use super::automaton::{Dfa, Nfa, Table};
use crate::grammar::{Action, Condition, HereDocument, Limits, fold_keyword};
use crate::pass::Bound;
use crate::pattern::{LazyRegex, Match, Pattern};
use crate::source::Declaration;
use crate::token::{KindId, Tag, TagTable};

pub(crate) struct Program {
    pub rules: Vec<CompiledRule>,
    /// A mode's number is also that of its entry in the automaton.
    pub modes: Vec<CompiledMode>,
    pub tags: TagTable,
    /// For each tag, the one that it has when its push or pop cannot be done.
    pub misused: Vec<Tag>,
    pub passes: Vec<Bound>,
    pub byte_order_mark: Tag,
    pub eof: Option<Tag>,
    /// The kinds and the texts that conditions on the previous token ask about.
    pub watched_kinds: Vec<KindId>,
    pub watched_texts: Vec<String>,
    pub has_here_documents: bool,
    pub nfa: Nfa,
    /// Both are absent if they would be too large.
    pub dfa: Option<Dfa>,
    pub table: Option<Table>,
    pub limits: Limits,
    pub declaration: Option<Declaration>,
}

pub(crate) struct CompiledMode {
    pub name: String,
    pub rules: Vec<u32>,
    pub first_wins: bool,
    pub unmatched: Tag,
    /// The error for an input that ends inside the mode.
    pub unclosed: Option<Tag>,
}

pub(crate) struct CompiledRule {
    pub pattern: Pattern,
    pub tag: Tag,
    pub malformed: Vec<(Arc<str>, Tag)>,
    /// Each keyword as it was written.
    pub words: Vec<String>,
    pub keywords: FxHashMap<String, Tag>,
    pub ignores_keyword_case: bool,
    pub refinements: Vec<CompiledRefinement>,
    /// The conditions on what stands before the token.
    pub before: Vec<Condition<KindId>>,
    pub ahead: Vec<Lookahead>,
    pub action: Option<Action<u16>>,
    pub here_document: Option<CompiledHereDocument>,
}

pub(crate) struct Lookahead {
    pub pattern: Pattern,
    pub wanted: bool,
    /// Its entry in the automaton.
    pub entry: usize,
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

    pub fn watches_previous(&self) -> bool {
        !self.watched_kinds.is_empty() || !self.watched_texts.is_empty()
    }

    pub fn mode_named(&self, name: &str) -> Option<u16> {
        self.modes.iter().position(|mode| mode.name == name).map(|mode| mode as u16)
    }
}

impl CompiledRule {
    /// The tag of the match `found`, which starts at `start` of `text`.
    pub fn tag_of(&self, text: &str, start: usize, found: Match) -> Tag {
        if let Some(error) = found.error {
            return self.malformed.iter().find(|(known, _)| **known == *error).map_or(self.tag, |&(_, tag)| tag);
        }
        let token = &text[start..found.end];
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
