//! Compiles one rule: its tags, and its part of the automaton.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::suspects;
use crate::grammar::{Condition, Rule, fold_keyword};
use crate::lexer::automaton::{ModeId, NfaBuilder, Question, Root, Standing, Verdict};
use crate::lexer::compiled::{CompiledHereDocument, CompiledRefinement, CompiledRule, CompiledTerminator, Lookahead};
use crate::pattern::{Ending, NomParser};
use crate::token::{KindId, Tag, TagInfo, TagTable};

pub(super) fn verdict(ending: &Ending, tag_of: impl Fn(Option<&Arc<str>>) -> Tag) -> Verdict {
    match ending {
        Ending::Token => Verdict::Tag(tag_of(None)),
        Ending::Malformed(error) => Verdict::Tag(tag_of(Some(error))),
        Ending::Handover => Verdict::Handover,
    }
}

pub(super) fn compile_rule(
    (rule, questions): (&Rule<KindId>, Vec<Question>),
    index: u32,
    classes_are_compiled: bool,
    trivia: &[KindId],
    mode_ids: &FxHashMap<&str, ModeId>,
    tags: &mut TagTable,
    nfa: &mut NfaBuilder,
) -> Result<CompiledRule, String> {
    let (plain, longest) = (&rule.plain, rule.plain.is_longest.then(|| rule.plain.pattern.longest()).flatten());
    let pattern = longest.as_ref().unwrap_or(&plain.pattern);
    let form = pattern.form()?;
    let bare = |kind| TagInfo {
        trivia: plain.trivia || trivia.contains(&kind),
        rule: Some(index),
        rule_id: plain.id,
        ..TagInfo::of_kind(kind)
    };
    let full = |kind| TagInfo { value: pattern.value_fn(), quote: pattern.quote().map(Arc::from), ..bare(kind) };
    let tag = tags.add(TagInfo { error: plain.error.as_deref().map(Arc::from), ..full(rule.kind) });
    let malformed: Vec<_> = form
        .errors()
        .map(|error| {
            let mut info = full(rule.malformed_kind.unwrap_or(rule.kind)).with_error(error);
            let pattern = pattern.clone();
            info.cause = form.calls_user.then(|| Arc::new(move |text: &str| pattern.cause(text, 0)) as _);
            (error.clone(), tags.add(info))
        })
        .collect();
    let tag_of =
        |error: Option<&Arc<str>>| malformed.iter().find(|known| Some(&known.0) == error).map_or(tag, |known| known.1);
    let compiled_away = if classes_are_compiled { questions.len() } else { 0 };
    nfa.rule(form, Standing::new(rule.conditions.len() > compiled_away, plain.is_preferred), |ending| {
        verdict(ending, tag_of)
    });

    let (mut keywords, mut keyword_tags) = (FxHashMap::default(), FxHashMap::default());
    for keyword in &rule.keywords {
        let tag = *keyword_tags.entry(keyword.kind).or_insert_with(|| tags.add(bare(keyword.kind)));
        nfa.keyword(&keyword.word, plain.ignores_keyword_case, Verdict::Tag(tag));
        keywords
            .entry(if plain.ignores_keyword_case { fold_keyword(&keyword.word) } else { keyword.word.clone() })
            .or_insert(tag);
    }
    let mut refinements = Vec::new();
    for refinement in &rule.refinements {
        let hir = refinement.pattern.form()?.well_formed();
        let error = refinement.error.as_deref().map(Arc::from);
        let tag = tags.add(TagInfo {
            value: refinement.pattern.value_fn().filter(|_| error.is_none()),
            error,
            ..bare(refinement.kind)
        });
        // A refinement sees the token alone, but an assertion in the automaton would see its neighbours.
        let has_looks = !hir.properties().look_set().is_empty();
        let suspects =
            has_looks.then(suspects::anything).or_else(|| refinement.error.as_ref().and_then(|_| suspects::of(&hir)));
        let needs_text = refinement.needs_value || suspects.is_some();
        nfa.refinement(
            suspects.as_ref().unwrap_or(&hir),
            if needs_text { Verdict::Classify } else { Verdict::Tag(tag) },
        );
        refinements.push(CompiledRefinement::new(hir, refinement.needs_value.then(|| refinement.pattern.clone()), tag));
    }

    let (mut after, mut before, mut ahead) = (Vec::new(), Vec::new(), Vec::new());
    for condition in rule.conditions.iter().cloned() {
        match condition {
            Condition::FollowedBy { pattern, wanted } => {
                ahead.push(Lookahead { pattern, wanted, root: Root::default() })
            }
            Condition::AfterKind { .. } | Condition::AfterText { .. } => after.push(condition),
            Condition::LineStart | Condition::StartsWhere(_) => before.push(condition),
        }
    }
    let action = plain.action.as_ref().map(|action| action.map(|mode| mode_ids[mode.as_str()]));
    let here_document = rule.here_document.as_ref().map(|document| CompiledHereDocument {
        settings: document.clone(),
        closed: tags.add(TagInfo::of_kind(document.kind)),
        unclosed: tags.add(
            TagInfo::of_kind(document.kind).with_error("unclosed here-document: no line holds just its closing word"),
        ),
    });
    let terminator = rule
        .terminator
        .clone()
        .map(|settings| CompiledTerminator { tag: tags.add(TagInfo::of_kind(settings.kind)), settings });
    let words = rule.keywords.iter().map(|keyword| keyword.word.clone()).collect();
    let ignores_keyword_case = plain.ignores_keyword_case;
    Ok(CompiledRule {
        pattern: pattern.clone(),
        parser: pattern.as_nom_parser().filter(|_| plain.head.is_none()).and_then(NomParser::uncounted),
        head: plain.head.clone(),
        tag,
        is_preferred: plain.is_preferred,
        malformed,
        words,
        keywords,
        ignores_keyword_case,
        refinements,
        after,
        questions,
        before,
        ahead,
        action,
        capture: plain.capture.map(|group| (group, pattern.with_groups().filter(|_| group > 0))),
        counts_as: rule.counts_as,
        is_seen: plain.is_seen,
        here_document,
        terminator,
        origin: plain.origin.clone(),
        call: plain.call,
    })
}
