//! Compiles the modes, and the classes of previous token that their starts depend on.

use crate::grammar::{Condition, Grammar, Matching, Rule};
use crate::lexer::automaton::{Dfa, ModeId, Nfa, NfaBuilder, Previous, PreviousClasses, Question, Starts};
use crate::lexer::compiled::{Caller, Callers, CompiledMode, CompiledRule};
use crate::pattern::{Spellings, TextSet};
use crate::token::{KindId, TagInfo, TagTable};

/// Texts that are each held against the rules, to see which kinds can have them.
const MOST_TEXTS: usize = 128;

/// The spellings, whose first sets are those of `passes`; the classes; and each rule's questions.
pub(super) fn classify<'g>(
    grammar: &'g Grammar<KindId>,
    mut texts: Vec<TextSet<'g>>,
    most_classes: usize,
) -> (Spellings, PreviousClasses, Vec<Vec<Question>>) {
    let (mut kinds, mut next_text): (Vec<&[KindId]>, usize) = (Vec::new(), texts.len());
    for rule in &grammar.rules {
        for condition in &rule.conditions {
            match condition {
                Condition::AfterKind { kinds: own, .. } => kinds.push(own),
                Condition::AfterText { texts: own, .. } => texts.push((own, rule.plain.ignores_case)),
                _ => {}
            }
        }
    }
    let spellings = Spellings::new(&texts);
    let (mut classes, groups) = PreviousClasses::new(&kinds, spellings.count());
    let mut groups = groups.into_iter();
    let mut question = |condition: &Condition<KindId>| match *condition {
        Condition::AfterKind { wanted, .. } => Some(Question { is_about_text: false, members: groups.next()?, wanted }),
        Condition::AfterText { wanted, .. } => {
            next_text += 1;
            Some(Question {
                is_about_text: true,
                members: spellings.members(next_text - 1).iter().map(|own| own.0).collect(),
                wanted,
            })
        }
        _ => None,
    };
    let questions: Vec<Vec<Question>> =
        grammar.rules.iter().map(|rule| rule.conditions.iter().filter_map(&mut question).collect()).collect();
    let asked: Vec<&[Question]> = questions.iter().filter(|own| !own.is_empty()).map(Vec::as_slice).collect();
    let is_unknown = spellings.texts.len() > MOST_TEXTS || may_cut_tokens(grammar);
    classes.merge(&asked, most_classes, |classes, group, spelling| {
        let texts = || spellings.texts.iter().filter(|(_, own)| *own == spelling).map(|(text, _)| text);
        let mut rules =
            grammar.rules.iter().filter(|rule| seen_kinds(rule).any(|kind| classes.group_of(kind) == group));
        is_unknown || rules.any(|rule| texts().any(|text| rule.plain.pattern.may_match(text)))
    });
    (spellings, classes, questions)
}

/// Whether a token may be only the start of its rule's match.
pub(super) fn may_cut_tokens(grammar: &Grammar<KindId>) -> bool {
    grammar.rules.iter().any(|rule| rule.terminator.is_some())
}

/// The kinds as which conditions may see the tokens of `rule`.
fn seen_kinds(rule: &Rule<KindId>) -> impl Iterator<Item = KindId> {
    let renamed = rule
        .keywords
        .iter()
        .map(|keyword| keyword.kind)
        .chain(rule.refinements.iter().map(|refinement| refinement.kind));
    let kinds = [rule.kind].into_iter().chain(rule.malformed_kind).chain(renamed);
    kinds.map(|kind| rule.counts_as.unwrap_or(kind))
}

pub(super) fn roots(
    modes: &[CompiledMode],
    rules: &[CompiledRule],
    classes: &PreviousClasses,
    nfa: &mut NfaBuilder,
) -> Starts {
    let mut starts = Starts { roots: Vec::new(), classes: classes.count().unwrap_or(1) };
    for mode in modes {
        for previous in (0..starts.classes as u32).map(Previous) {
            let is_allowed =
                |&rule: &u32| classes.count().is_none() || classes.allows(previous, &rules[rule as usize].questions);
            starts
                .roots
                .push(nfa.root(&mode.rules.iter().copied().filter(is_allowed).collect::<Vec<u32>>(), mode.first_wins));
        }
    }
    starts
}

pub(super) fn compile_modes(grammar: &Grammar<KindId>, names: &[&str], tags: &mut TagTable) -> Vec<CompiledMode> {
    let error = |message: &str| TagInfo::of_kind(grammar.error).with_error(message);
    let no_rule = tags.add(TagInfo { foreign: true, ..error("no rule matches this text") });
    let compile = |(name, rules): (&&str, Vec<usize>)| {
        let settings = grammar.settings_of(name);
        let rules: Vec<u32> = rules.into_iter().map(|rule| rule as u32).collect();
        CompiledMode {
            name: settings.name,
            ranks: (!rules.is_sorted()).then(|| rules.iter().copied().zip(0..).collect()),
            rules,
            first_wins: settings.matching == Some(Matching::First),
            inherits: !settings.inherits.is_empty(),
            // A token of the error kind always has an error.
            unmatched: settings.unmatched.filter(|&kind| kind != grammar.error).map_or(no_rule, |kind| {
                tags.add(TagInfo { trivia: grammar.trivia.contains(&kind), ..TagInfo::of_kind(kind) })
            }),
            unclosed: settings.unclosed.map(|message| tags.add(error(&message))),
            callers: Callers::default(),
        }
    };
    names.iter().zip(grammar.rules_by_mode()).map(compile).collect()
}

pub(super) fn find_callers(dfa: &Dfa, nfa: &Nfa, starts: &Starts, modes: &mut [CompiledMode], rules: &[CompiledRule]) {
    /// Searching takes time, and a later mode is only slower without it.
    const MOST_MODES: usize = 64;
    let is_caller =
        |rule: u32| Some(&rules[rule as usize]).is_some_and(|rule| rule.parser.is_some() && !rule.has_conditions());
    let with_callers = modes.iter_mut().enumerate().filter(|(_, mode)| mode.rules.iter().any(|&rule| is_caller(rule)));
    for (index, mode) in with_callers.take(MOST_MODES) {
        let [root, ref others @ ..] = *starts.of_mode(ModeId::new(index)) else { continue };
        mode.callers = Callers::new(dfa, nfa, root, others, |index| {
            let (rule, rank) = (&rules[index as usize], mode.rank(index));
            let is_plain = rule.keywords.is_empty() && rule.refinements.is_empty();
            let (tag, wins_at_once) = (is_plain.then_some(rule.tag), mode.first_wins || rule.is_preferred);
            let parser = rule.parser.clone().filter(|_| is_caller(index))?;
            Some((rank, Caller::new(parser, index, tag, wins_at_once)))
        });
    }
}
