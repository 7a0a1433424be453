//! A grammar as the engine runs it, with numbers for kinds, modes and tokens.

use rustc_hash::FxHashMap;

use super::dispatch::Callers;
use super::rule::CompiledRule;
use crate::grammar::{Limits, ModeChange};
use crate::lexer::automaton::{Context, Dfa, ModeId, Nfa, Previous, PreviousClasses, Starts};
use crate::lexer::table::Table;
use crate::pass::BoundPasses;
use crate::pattern::Spellings;
use crate::source::Declaration;
use crate::token::{Raw, Spelling, Tag, TagTable};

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
    pub passes: BoundPasses,
    pub byte_order_mark: Tag,
    /// The mark is a character like any other.
    pub reads_mark: bool,
    pub eof: Option<Tag>,
    /// The rest of a text on which the rules have used up their steps.
    pub overworked: Tag,
    pub spellings: Spellings,
    /// The tag that a token has instead, where passes ask about its spelling.
    pub spelled: FxHashMap<(Tag, Spelling), Tag>,
    pub classes: PreviousClasses,
    pub starts: Starts,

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
    pub action: Option<ModeChange<ModeId>>,
    /// The group of the kind that it counts as, for conditions.
    pub group: u32,
    /// It is a rule's match, so conditions see its text.
    pub is_match: bool,
    /// Conditions pass over it.
    pub is_unseen: bool,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    None,
    /// It gives its mode a word.
    Captures,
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

impl Program {
    pub fn rule_of(&self, tag: Tag) -> Option<&CompiledRule> {
        self.tags[tag].rule.map(|rule| &self.rules[rule as usize])
    }

    /// The spelling of a token, as far as anything asks. `text` is called for only then.
    #[inline(always)]
    pub fn spelling_of<'t>(&self, tag: Tag, text: impl FnOnce() -> &'t str) -> Spelling {
        let is_asked = self.spellings.count() > 1 && self.effects[tag as usize].is_match;
        if is_asked { self.spellings.of(text()) } else { Spelling::OTHER }
    }

    /// The tag of a rule's match as passes see it.
    #[inline(always)]
    pub fn spelled(&self, tag: Tag, spelling: Spelling) -> Tag {
        if spelling == Spelling::OTHER || self.spelled.is_empty() {
            tag
        } else {
            *self.spelled.get(&(tag, spelling)).unwrap_or(&tag)
        }
    }

    /// What a token leaves for the conditions of the next. `None` for trivia.
    #[inline(always)]
    pub fn class_of(&self, tag: Tag, spelling: Spelling) -> Option<Previous> {
        let effect = &self.effects[tag as usize];
        (!effect.is_unseen).then(|| self.classes.class_of(effect.group, spelling))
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
