//! The whole of a compiled grammar.

use std::collections::BTreeSet;

use nomlex_runtime::ids::{ModeId, Previous, RuleId, Spelling, Tag};
use nomlex_runtime::state::effect::Effect;
use rustc_hash::FxHashMap;

use super::{CompiledRule, TagTable};
use crate::automaton::{Dfa, Nfa, PreviousClasses, Roots, Spellings};
use crate::spec::Spec;

pub struct Compiled {
    pub spec: Spec,
    /// These two are in the order of the spec's.
    pub rules: Vec<CompiledRule>,
    pub modes: Vec<CompiledMode>,
    pub tags: TagTable,
    /// For each tag that a scan gives, what its token does to those after it.
    pub effects: Vec<Effect>,
    pub byte_order_mark: Tag,
    pub eof: Option<Tag>,
    /// The tag of the rest of a text on which the rules have used up their steps.
    pub overworked: Tag,
    /// The tag of a token for which a stack of fixed depth has no room.
    pub too_deep: Tag,
    pub spellings: Spellings,
    /// The tag that a token has instead, where passes ask about its spelling.
    pub spelled_tags: FxHashMap<(Tag, Spelling), Tag>,
    pub classes: PreviousClasses,
    pub roots: Roots,
    /// No token but a marker does anything to those after it.
    pub is_stateless: bool,
    pub nfa: Nfa,
    /// There is none if it would be too large.
    pub dfa: Option<Dfa>,
    /// The rules whose tokens any pass so far joins to the token after them.
    pub(crate) joined_heads: BTreeSet<RuleId>,
}

pub struct CompiledMode {
    /// They are in the order in which they win a tie.
    pub rules: Vec<RuleId>,
    /// The place of each rule in that order, unless it is the order of their numbers.
    pub ranks: Option<FxHashMap<RuleId, u32>>,
    pub first_wins: bool,
    pub unmatched: Tag,
    /// The error for an input that ends inside the mode.
    pub unclosed: Option<Tag>,
}

impl Compiled {
    #[inline(always)]
    pub fn effect(&self, tag: Tag) -> &Effect {
        &self.effects[usize::from(tag)]
    }

    /// The spelling of a token, as far as anything asks. `text` is called for only then.
    #[inline(always)]
    pub fn spelling_of<'t>(&self, tag: Tag, text: impl FnOnce() -> &'t str) -> Spelling {
        let is_asked = self.spellings.count() > 1 && self.effect(tag).rule.is_some();
        if is_asked { self.spellings.of(text()) } else { Spelling::OTHER }
    }

    /// The tag of a rule's match as passes see it.
    #[inline(always)]
    pub fn spelled(&self, tag: Tag, spelling: Spelling) -> Tag {
        if spelling == Spelling::OTHER || self.spelled_tags.is_empty() {
            return tag;
        }
        self.spelled_tags.get(&(tag, spelling)).copied().unwrap_or(tag)
    }

    /// The class that a token leaves for the conditions of the next, unless they pass over it.
    #[inline(always)]
    pub fn class_of(&self, tag: Tag, spelling: Spelling) -> Option<Previous> {
        self.effect(tag).class(self.classes.of_pairs(), spelling)
    }

    pub fn mode_named(&self, name: &str) -> Option<ModeId> {
        self.spec.modes.iter().position(|mode| mode.name == name).map(ModeId::new)
    }

    pub fn mode_name(&self, mode: ModeId) -> &str {
        &self.spec.modes[mode.index()].name
    }

    /// Whether any marker can follow the text.
    pub fn has_markers(&self) -> bool {
        self.eof.is_some() || self.modes.iter().any(|mode| mode.unclosed.is_some())
    }

    /// Makes `alias`, one of the reserved tags, stand for the same as `tag`.
    pub fn alias(&mut self, alias: Tag, tag: Tag) {
        self.tags.facts[usize::from(alias)] = self.tags[tag].clone();
        self.effects[usize::from(alias)] = *self.effect(tag);
    }
}

impl CompiledMode {
    #[inline]
    pub fn rank(&self, rule: RuleId) -> u32 {
        self.ranks.as_ref().map_or(rule, |ranks| ranks[&rule])
    }
}
