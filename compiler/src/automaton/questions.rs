//! What the linter and `explain` ask about a regex. Where the automaton would be too large, each answer is the one that is no finding.

use std::collections::VecDeque;

use nomlex_runtime::ids::{Root, StateId, Tag};
use nomlex_runtime::scan::automaton::{Hit, Verdict};
use regex_syntax::hir::Hir;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, Determinizer, Dfa, Nfa, NfaBuilder, Standing};
use crate::pattern::{Ending, Form};

const MOST_STATES: usize = 5_000;
const MOST_NODES: usize = 1_000_000;
const MOST_PAIRS: usize = 20_000;
const MOST_WORK: usize = 10_000_000;

/// For each of `arms`, whether it gives the match of their alternation on some text.
pub fn winning_arms(arms: &[Hir]) -> Vec<bool> {
    // Each arm ends with its index as its error, and has that as its tag.
    let endings = (0..).map(|index: usize| Ending::Malformed(index.to_string().into()));
    let verdict =
        |ending: &Ending| ending.error().and_then(|index| index.parse().ok()).map_or(Verdict::Classify, Verdict::Tag);
    let mut nfa = NfaBuilder::default();
    nfa.rule(&Form::of(arms.iter().cloned().zip(endings)), Standing::default(), verdict);
    let Some(verdicts) = verdicts(nfa) else { return vec![true; arms.len()] };
    let wins = |index: usize| Tag::try_from(index).ok().is_none_or(|tag| verdicts.contains(&Verdict::Tag(tag)));
    (0..arms.len()).map(wins).collect()
}

/// Whether on some text the match of `hir` goes through its group with the number `group`.
pub fn passes_through(hir: &Hir, group: u32) -> bool {
    let mut nfa = NfaBuilder::default();
    nfa.rule_through(hir, group, Verdict::Classify);
    verdicts(nfa).is_none_or(|all| all.contains(&Verdict::Classify))
}

/// A shortest text that `wanted` can match as a whole, and that `hir` does not take as a whole.
pub fn cut_short(hir: &Hir, wanted: &Hir) -> Option<String> {
    let mut nfa = NfaBuilder::default();
    let first = add_rule(&mut nfa, &Form::regular(hir.clone()));
    let longest = add_rule(&mut nfa, &Form { is_longest: true, ..Form::regular(wanted.clone()) });
    let root = nfa.root(&[first, longest], false);
    let nfa = nfa.finish(MOST_NODES)?;
    search(&Determinizer::complete(&nfa, MOST_STATES)?, &nfa, root, |hit| hit.rule == longest)
}

/// The automaton of a look-ahead, on its way.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Follower {
    state: StateId,
    has_matched: bool,
}

/// Whether on some text `ahead` matches, or with `wanted` off does not, where the match of `token` ends.
pub fn can_follow(token: &Form, ahead: &Form, wanted: bool) -> bool {
    let mut nfa = NfaBuilder::default();
    let rules = [token, ahead].map(|form| add_rule(&mut nfa, form));
    let [token, ahead] = rules.map(|rule| nfa.root(&[rule], false));
    let Some(dfa) = complete(nfa) else { return true };
    let starts = |root: Root| Context::ALL.map(|before| dfa.start(root, before));
    // Each pair is the token's state, and the look-ahead that has begun where the token has matched for the last time.
    let mut open: Vec<(StateId, Option<Follower>)> = starts(token).map(|state| (state, None)).into();
    let mut seen: FxHashSet<(StateId, Option<Follower>)> = FxHashSet::default();
    while let Some((state, begun)) = open.pop() {
        if !seen.insert((state, begun)) {
            continue;
        }
        let end_of_text = dfa.edges(state).by_class().len() - 1;
        for (class, edge) in dfa.edges(state).by_class().enumerate() {
            let token_matches = dfa.accepts_on(edge).plain.is_some();
            let followers: Vec<Follower> = match begun {
                None if token_matches => starts(ahead).map(|state| Follower { state, has_matched: false }).into(),
                Some(follower) if !token_matches => vec![follower],
                _ => Vec::new(),
            };
            for follower in followers {
                let step = dfa.edges(follower.state)[class];
                let has_matched = follower.has_matched || dfa.accepts_on(step).plain.is_some();
                if (class == end_of_text && has_matched == wanted) || seen.len() > MOST_PAIRS {
                    return true;
                }
                if class != end_of_text {
                    open.push((edge.next, Some(Follower { state: step.next, has_matched })));
                }
            }
            if begun.is_none() {
                open.push((edge.next, None));
            }
        }
    }
    false
}

/// For each of `forms`, how many bytes of `text` a well-formed match could start with. `before` stands before the text.
pub fn reaches(forms: &[&Form], text: &str, before: Option<char>) -> Vec<usize> {
    let mut nfa = NfaBuilder::default();
    let mut roots: Vec<Root> = Vec::new();
    for form in forms {
        let good = form.branches.iter().filter(|branch| branch.ending.error().is_none());
        let rule = add_rule(&mut nfa, &Form::of(good.map(|branch| (branch.hir.clone(), Ending::Token))));
        roots.push(nfa.root(&[rule], false));
    }
    let Some(nfa) = nfa.finish(MOST_NODES) else { return vec![0; forms.len()] };
    let mut automaton = Determinizer::new(&nfa);
    let before = before.map_or(Context::Edge, Context::of);
    roots.into_iter().map(|root| reach(&nfa, &mut automaton, root, before, text)).collect()
}

fn reach(nfa: &Nfa, automaton: &mut Determinizer, root: Root, before: Context, text: &str) -> usize {
    let mut state = automaton.dfa.start(root, before);
    for (at, c) in text.char_indices() {
        automaton.expand(nfa, state);
        state = automaton.dfa.edge(state, nfa.alphabet.class_of(c)).next;
        if state == StateId::DEAD || automaton.work > MOST_WORK {
            return at;
        }
    }
    text.len()
}

/// A shortest text that `form` matches as a well-formed token, or that it starts with.
pub fn sample(form: &Form, most_nodes: usize, most_states: usize) -> Option<String> {
    // The verdict only tells well-formed tokens from the rest, which make worse samples.
    let verdict = |ending: &Ending| if ending.error().is_some() { Verdict::Classify } else { Verdict::Tag(0) };
    let mut nfa = NfaBuilder::default();
    let rule = nfa.rule(form, Standing::default(), verdict);
    let root = nfa.root(&[rule], false);
    let nfa = nfa.finish(most_nodes)?;
    search(&Determinizer::complete(&nfa, most_states)?, &nfa, root, |hit| hit.verdict != Verdict::Classify)
}

/// Visits the matches that can be reached from `root`, shortest first, and returns the text of the first that is `wanted`.
pub fn search(dfa: &Dfa, nfa: &Nfa, root: Root, mut wanted: impl FnMut(&Hit) -> bool) -> Option<String> {
    let contexts = [Context::Edge].into_iter().chain(Context::ALL);
    let mut queue: VecDeque<StateId> = contexts.map(|before| dfa.start(root, before)).collect();
    // For each state that has been reached, this has the state and the character before it.
    let mut reached_from: FxHashMap<StateId, Option<(StateId, char)>> =
        queue.iter().map(|&start| (start, None)).collect();
    reached_from.insert(StateId::DEAD, None);
    while let Some(state) = queue.pop_front() {
        let edges = dfa.edges(state);
        for (&class, &edge) in dfa.partitions.samples(edges.partition).iter().zip(edges.by_group) {
            let accepts = dfa.accepts_on(edge);
            if accepts.plain.iter().chain(&accepts.special).any(&mut wanted) {
                let steps: Vec<(StateId, char)> =
                    std::iter::successors(reached_from[&state], |(from, _)| reached_from[from]).collect();
                return Some(steps.iter().rev().map(|&(_, c)| c).collect());
            }
            reached_from.entry(edge.next).or_insert_with(|| {
                queue.push_back(edge.next);
                Some((state, nfa.alphabet.samples[class as usize]))
            });
        }
    }
    None
}

/// Adds a rule whose tag does not matter.
fn add_rule(nfa: &mut NfaBuilder, form: &Form) -> u32 {
    nfa.rule(form, Standing::default(), |_| Verdict::Tag(0))
}

fn complete(nfa: NfaBuilder) -> Option<Dfa> {
    Determinizer::complete(&nfa.finish(MOST_NODES)?, MOST_STATES)
}

/// All that the builder's one rule can match as.
fn verdicts(mut nfa: NfaBuilder) -> Option<FxHashSet<Verdict>> {
    nfa.root(&[0], false);
    let dfa = complete(nfa)?;
    Some(dfa.all_accepts().iter().filter_map(|accepts| accepts.plain).map(|hit| hit.verdict).collect())
}
