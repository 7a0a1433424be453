//! Compiles the conditions on the previous token to questions, and sorts all tokens into the classes that those tell apart.

use nomlex_runtime::ids::Spelling;

use super::rule::checked;
use crate::automaton::{PreviousClasses, Question, Spellings, TextSet};
use crate::program::CompiledMode;
use crate::spec::{ConditionSpec, KindId, Spec};

/// Up to so many texts are each held against the rules, to see which kinds can have them.
const MOST_TEXTS: usize = 128;

pub(super) struct Conditions {
    /// Their first sets are those that the passes ask about, in order.
    pub spellings: Spellings,
    pub classes: PreviousClasses,
    /// The questions of each rule.
    pub questions: Vec<Vec<Question>>,
}

/// `None` if there are too many pairs of a kind and a spelling to number them.
pub(super) fn compile_conditions(spec: &Spec, modes: &[CompiledMode]) -> Option<Conditions> {
    let of_passes = spec.passes.iter().flat_map(|pass| pass.texts());
    let mut text_sets: Vec<TextSet> = of_passes.map(|texts| TextSet { texts, ignores_case: false }).collect();
    let mut next_text_set = text_sets.len();
    let mut kind_sets: Vec<&[KindId]> = Vec::new();
    for rule in &spec.rules {
        for condition in &rule.conditions {
            match condition {
                ConditionSpec::AfterKind { kinds, .. } => kind_sets.push(kinds),
                ConditionSpec::AfterText { texts, .. } => {
                    text_sets.push(TextSet { texts, ignores_case: rule.ignores_case })
                }
                _ => {}
            }
        }
    }
    let spellings = Spellings::new(&text_sets);
    let (mut classes, groups_of_sets) = PreviousClasses::new(&kind_sets, spellings.count());
    u32::try_from(classes.pairs()).ok()?;

    let mut groups_of_sets = groups_of_sets.into_iter();
    let mut questions: Vec<Vec<Question>> = Vec::new();
    for rule in &spec.rules {
        let mut own: Vec<Question> = Vec::new();
        for condition in &rule.conditions {
            match *condition {
                ConditionSpec::AfterKind { wanted, .. } => {
                    own.push(Question { is_about_text: false, members: groups_of_sets.next()?, wanted });
                }
                ConditionSpec::AfterText { wanted, .. } => {
                    let members = spellings.members(next_text_set).iter().map(|spelling| spelling.0).collect();
                    own.push(Question { is_about_text: true, members, wanted });
                    next_text_set += 1;
                }
                _ => {}
            }
        }
        questions.push(own);
    }

    let asked: Vec<&[Question]> = questions.iter().filter(|own| !own.is_empty()).map(Vec::as_slice).collect();
    let may_have_any = spellings.texts.len() > MOST_TEXTS || spec.may_cut_tokens();
    classes.merge(&asked, most_classes(spec, modes), |classes, group, spelling| {
        may_have_any || may_have(spec, classes, group, &spellings, spelling)
    });
    Some(Conditions { spellings, classes, questions })
}

/// Each class repeats the starts of all modes, so a large grammar can have only a few.
fn most_classes(spec: &Spec, modes: &[CompiledMode]) -> usize {
    let rules = modes.iter().flat_map(|mode| &mode.rules);
    let starts: usize = rules.map(|&rule| 1 + spec.rules[rule as usize].keywords.len()).sum();
    (spec.bounds.grammar_size / starts.max(1)).min(spec.bounds.automaton_states)
}

/// Whether some token whose kind is in `group` could have `spelling`.
fn may_have(spec: &Spec, classes: &PreviousClasses, group: u32, spellings: &Spellings, spelling: Spelling) -> bool {
    for rule in &spec.rules {
        if !rule.seen_kinds().any(|kind| classes.group_of(kind) == group) {
            continue;
        }
        let pattern = checked(&rule.pattern);
        if spellings.texts.iter().any(|(text, own)| *own == spelling && pattern.may_match(text)) {
            return true;
        }
    }
    false
}
