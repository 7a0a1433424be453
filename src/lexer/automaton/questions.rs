//! What the linter and `explain` ask about a regex. Where the automaton would be too large, each answer is the one that is no finding.

use std::collections::VecDeque;

use regex_syntax::hir::Hir;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, Determinizer, Dfa, Edge, Hit, Nfa, NfaBuilder, Root, Standing, StateId, Verdict};
use crate::pattern::{Ending, Form};

const MOST_STATES: usize = 5_000;
const MOST_NODES: usize = 1_000_000;
const MOST_PAIRS: usize = 20_000;
const MOST_WORK: usize = 10_000_000;

/// For each of `arms`, whether it gives the match of their alternation on some text.
pub(crate) fn winning_arms(arms: &[Hir]) -> Vec<bool> {
    let endings = (0..).map(|index: usize| Ending::Malformed(index.to_string().into()));
    let verdict =
        |ending: &Ending| ending.error().and_then(|index| index.parse().ok()).map_or(Verdict::Classify, Verdict::Tag);
    let mut nfa = NfaBuilder::default();
    nfa.rule(&Form::of(arms.iter().cloned().zip(endings)), Standing::default(), verdict);
    let verdicts = verdicts(nfa);
    let wins = |index: usize| {
        verdicts.as_ref().zip(index.try_into().ok()).is_none_or(|(all, tag)| all.contains(&Verdict::Tag(tag)))
    };
    (0..arms.len()).map(wins).collect()
}

/// Whether on some text the match of `hir` goes through its group with the number `group`.
pub(crate) fn passes_through(hir: &Hir, group: u32) -> bool {
    let mut nfa = NfaBuilder::default();
    nfa.rule_through(hir, group, Verdict::Classify);
    verdicts(nfa).is_none_or(|all| all.contains(&Verdict::Classify))
}

/// A shortest text that `wanted` can match as a whole, and that `hir` does not take as a whole.
pub(crate) fn cut_short(hir: &Hir, wanted: &Hir) -> Option<String> {
    let (mut nfa, first) = (NfaBuilder::default(), Form::regular(hir.clone()));
    let longest = Form { is_longest: true, ..Form::regular(wanted.clone()) };
    let rules = [first, longest].map(|form| nfa.rule(&form, Standing::default(), |_| Verdict::Tag(0)));
    let root = nfa.root(&rules, false);
    let nfa = nfa.finish(MOST_NODES)?;
    search(&Determinizer::complete(&nfa, MOST_STATES)?, &nfa, root, |hit| hit.rule == rules[1])
}

/// Whether on some text `ahead` matches, or with `wanted` off does not, where the match of `token` ends.
pub(crate) fn can_follow(token: &Form, ahead: &Form, wanted: bool) -> bool {
    let mut nfa = NfaBuilder::default();
    let rules = [token, ahead].map(|form| nfa.rule(form, Standing::default(), |_| Verdict::Tag(0)));
    let [token, ahead] = rules.map(|rule| nfa.root(&[rule], false));
    let Some(dfa) = complete(nfa) else { return true };
    let accepts = |edge: Edge| dfa.accepts_on(edge).plain.is_some();
    let starts = |root: Root| Context::ALL.map(|before| dfa.start(root, before));
    // The token's state, and once it has matched for the last time, that of `ahead` and whether that has matched.
    let mut open: Vec<(StateId, Option<(StateId, bool)>)> = starts(token).map(|state| (state, None)).into();
    let mut seen = FxHashSet::default();
    while let Some((state, after)) = open.pop() {
        if !seen.insert((state, after)) {
            continue;
        }
        let classes = dfa.edges(state).by_class().len();
        for (class, edge) in dfa.edges(state).by_class().enumerate() {
            let followers: Vec<(StateId, bool)> = match after {
                None if accepts(edge) => starts(ahead).map(|state| (state, false)).into(),
                Some(follower) if !accepts(edge) => vec![follower],
                _ => Vec::new(),
            };
            for (follower, has_matched) in followers {
                let step = dfa.edges(follower)[class];
                let has_matched = has_matched || accepts(step);
                if (class + 1 == classes && has_matched == wanted) || seen.len() > MOST_PAIRS {
                    return true;
                }
                open.extend((class + 1 < classes).then_some((edge.next, Some((step.next, has_matched)))));
            }
            open.extend(after.is_none().then_some((edge.next, None)));
        }
    }
    false
}

fn complete(nfa: NfaBuilder) -> Option<Dfa> {
    Determinizer::complete(&nfa.finish(MOST_NODES)?, MOST_STATES)
}

/// All that the builder's one rule can match as.
fn verdicts(mut nfa: NfaBuilder) -> Option<FxHashSet<Verdict>> {
    nfa.root(&[0], false);
    Some(complete(nfa)?.accepts.iter().filter_map(|accepts| Some(accepts.plain?.verdict)).collect())
}

/// For each of `forms`, how many bytes of `text` a well-formed match could start with. `before` stands before the text.
pub(crate) fn reaches(forms: &[&Form], text: &str, before: Option<char>) -> Vec<usize> {
    let mut nfa = NfaBuilder::default();
    let root_of = |form: &&Form| {
        let good = form.branches.iter().filter(|branch| branch.ending.error().is_none());
        let good = Form::of(good.map(|branch| (branch.hir.clone(), Ending::Token)));
        let rule = nfa.rule(&good, Standing::default(), |_| Verdict::Tag(0));
        nfa.root(&[rule], false)
    };
    let roots: Vec<Root> = forms.iter().map(root_of).collect();
    let Some(nfa) = nfa.finish(MOST_NODES) else { return vec![0; forms.len()] };
    let mut automaton = Determinizer::new(&nfa);
    let reach = |root: Root| {
        let mut state = automaton.dfa.start(root, before.map_or(Context::Edge, Context::of));
        let stops_at = |c: char| {
            automaton.expand(&nfa, state);
            state = automaton.dfa.edge(state, nfa.alphabet.class_of(c)).next;
            state == StateId::DEAD || automaton.work > MOST_WORK
        };
        text.find(stops_at).unwrap_or(text.len())
    };
    roots.into_iter().map(reach).collect()
}

/// Visits the matches that can be reached from `root`, shortest first, and returns the text of the first that is `wanted`.
pub(crate) fn search(dfa: &Dfa, nfa: &Nfa, root: Root, mut wanted: impl FnMut(&Hit) -> bool) -> Option<String> {
    let mut queue: VecDeque<StateId> =
        [Context::Edge].iter().chain(&Context::ALL).map(|&before| dfa.start(root, before)).collect();
    let mut reached_from: FxHashMap<StateId, Option<(StateId, char)>> =
        queue.iter().chain([&StateId::DEAD]).map(|&state| (state, None)).collect();
    while let Some(state) = queue.pop_front() {
        let edges = dfa.edges(state);
        for (&class, &edge) in dfa.partitions.samples(edges.partition).iter().zip(edges.by_group) {
            let accepts = dfa.accepts_on(edge);
            if accepts.plain.iter().chain(&accepts.special).any(&mut wanted) {
                let steps: Vec<_> =
                    std::iter::successors(reached_from[&state], |(from, _)| reached_from[from]).collect();
                return Some(steps.iter().rev().map(|step| step.1).collect());
            }
            reached_from.entry(edge.next).or_insert_with(|| {
                queue.push_back(edge.next);
                Some((state, nfa.alphabet.samples[class as usize]))
            });
        }
    }
    None
}
