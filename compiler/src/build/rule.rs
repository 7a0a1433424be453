//! Compiles one rule: its tags, and its part of the automaton.

use std::sync::Arc;

use nomlex_runtime::ids::{ModeId, RuleId, Tag};
use nomlex_runtime::scan::automaton::Verdict;
use rustc_hash::FxHashMap;

use super::suspects;
use crate::automaton::{NfaBuilder, Question, Standing};
use crate::pattern::{Ending, Pattern};
use crate::program::{BodyTags, CompiledRule, DecoderId, TagFacts, TagTable};
use crate::spec::{ConditionSpec, KindId, PatternSpec, RuleSpec, Spec, fold_keyword};

const UNCLOSED_BODY: &str = "unclosed here-document: no line holds just its closing word";

/// A pattern of a spec that has no mistakes.
pub(crate) fn checked(pattern: &PatternSpec) -> &Pattern {
    pattern.as_ref().expect("a spec is checked before it is compiled")
}

pub(super) struct RuleCompiler<'c> {
    pub spec: &'c Spec,
    pub mode_ids: FxHashMap<&'c str, ModeId>,
    /// Each class of previous token has a root, so the automaton needs no questions asked.
    pub has_classes: bool,
    pub tags: &'c mut TagTable,
    pub nfa: &'c mut NfaBuilder,
}

impl RuleCompiler<'_> {
    /// The rules must be compiled in order. Their look-aheads come later.
    pub fn compile(&mut self, id: RuleId, questions: Vec<Question>) -> CompiledRule {
        let rule = &self.spec.rules[id as usize];
        let pattern = checked(&rule.pattern);
        let error = rule.error.as_deref().map(Arc::from);
        let tag = self.tags.add(TagFacts { error, ..self.facts_of_pattern(id, rule.kind) });
        let mut malformed: Vec<(Arc<str>, Tag)> = Vec::new();
        for error in pattern.form().errors() {
            let facts = self.facts_of_pattern(id, rule.malformed_kind.unwrap_or(rule.kind));
            malformed.push((
                error.clone(),
                self.tags.add(TagFacts { is_malformed: true, error: Some(error.clone()), ..facts }),
            ));
        }
        let compiled_away = if self.has_classes { questions.len() } else { 0 };
        let standing = Standing::new(rule.conditions.len() > compiled_away, rule.is_preferred);
        let mut compiled = CompiledRule {
            pattern: pattern.clone(),
            tag,
            is_preferred: rule.is_preferred,
            malformed,
            keywords: FxHashMap::default(),
            ignores_keyword_case: rule.ignores_keyword_case,
            refinements: Vec::new(),
            questions,
            looks_back: rule
                .conditions
                .iter()
                .any(|own| matches!(own, ConditionSpec::LineStart | ConditionSpec::StartsWhere)),
            look_aheads: Vec::new(),
            change: rule.change.as_ref().map(|change| change.map(|mode| self.mode_ids[mode.as_str()])),
            body: None,
            terminator: None,
        };
        self.nfa.tell_apart(pattern.looks());
        self.nfa.rule(pattern.form(), standing, |ending| match ending {
            Ending::Token => Verdict::Tag(tag),
            Ending::Malformed(error) => Verdict::Tag(compiled.malformed_tag(error)),
            Ending::Handover => Verdict::Handover,
        });
        compiled.keywords = self.add_keywords(id, rule);
        compiled.refinements = (0..rule.refinements.len()).map(|index| self.add_refinement(id, rule, index)).collect();
        compiled.body = rule.here_document.as_ref().map(|document| BodyTags {
            closed: self.tags.add(TagFacts::of_kind(document.kind)),
            unclosed: self.tags.add(TagFacts::of_kind(document.kind).with_error(UNCLOSED_BODY)),
        });
        compiled.terminator =
            rule.terminator.as_ref().map(|terminator| self.tags.add(TagFacts::of_kind(terminator.kind)));
        compiled
    }

    /// The facts that all tokens of the rule share.
    fn facts(&self, id: RuleId, kind: KindId) -> TagFacts {
        let is_trivia = self.spec.rules[id as usize].is_trivia || self.spec.trivia.contains(&kind);
        TagFacts { is_trivia, rule: Some(id), ..TagFacts::of_kind(kind) }
    }

    fn facts_of_pattern(&self, id: RuleId, kind: KindId) -> TagFacts {
        let decoding = if self.spec.rules[id as usize].has_value { Some(DecoderId::Rule(id).into()) } else { None };
        TagFacts { is_of_pattern: true, decoding, ..self.facts(id, kind) }
    }

    fn add_keywords(&mut self, id: RuleId, rule: &RuleSpec) -> FxHashMap<String, Tag> {
        let mut keywords: FxHashMap<String, Tag> = FxHashMap::default();
        let mut tags_of_kinds: FxHashMap<KindId, Tag> = FxHashMap::default();
        for (word, kind) in &rule.keywords {
            let facts = self.facts(id, *kind);
            let tag = *tags_of_kinds.entry(*kind).or_insert_with(|| self.tags.add(facts));
            self.nfa.keyword(word, rule.ignores_keyword_case, Verdict::Tag(tag));
            let key = if rule.ignores_keyword_case { fold_keyword(word) } else { word.clone() };
            keywords.entry(key).or_insert(tag);
        }
        keywords
    }

    fn add_refinement(&mut self, id: RuleId, rule: &RuleSpec, index: usize) -> Tag {
        let refinement = &rule.refinements[index];
        let has_value = refinement.has_value && refinement.error.is_none();
        let decoding = if has_value { Some(DecoderId::Refinement(id, index).into()) } else { None };
        let error = refinement.error.as_deref().map(Arc::from);
        let tag = self.tags.add(TagFacts { decoding, error, ..self.facts(id, refinement.kind) });

        let hir = checked(&refinement.pattern).form().well_formed();
        let looks = hir.properties().look_set();
        self.nfa.tell_apart(looks);
        let suspects = if !looks.is_empty() {
            // A refinement sees the token alone, but an assertion in the automaton would see its neighbours.
            Some(suspects::anything())
        } else if refinement.error.is_some() {
            suspects::of(&hir)
        } else {
            None
        };
        let verdict = if refinement.needs_value || suspects.is_some() { Verdict::Classify } else { Verdict::Tag(tag) };
        self.nfa.refinement(suspects.as_ref().unwrap_or(&hir), verdict);
        tag
    }
}
