//! For a mode with the user's own parsers: which of them to call on each first byte, where that is all there is to do.

use nomlex_compiler::automaton::{Context, Dfa, Edge};
use nomlex_compiler::program::Compiled;
use nomlex_runtime::ids::{ModeId, Root, RuleId, StateId};
use nomlex_runtime::scan::automaton::{Hit, Verdict};
use rustc_hash::FxHashSet;

use super::functions::RuleFunctions;
use crate::pattern::Erased;
use crate::token::Tag;

/// The states that are searched for each first byte. Real prefixes have a few.
const MOST_STATES: usize = 32;

/// Searching takes time, and a later mode is only slower without callers.
const MOST_MODES: usize = 64;

/// A linked list of callers for each byte. Most modes have none.
///
/// The first of each list stands at its byte's index, as each load before a call adds to what a mispredicted one costs.
#[derive(Default)]
pub(crate) struct Callers(Vec<Option<Caller>>);

/// A rule that is a user's parser without conditions, with all that calling it needs close at hand.
pub(crate) struct Caller {
    pub parser: Erased,
    pub rule: RuleId,
    /// The tag of a well-formed match, unless its text decides that.
    pub tag: Option<Tag>,
    pub wins_at_once: bool,
    /// The index of the next in its list.
    next: u32,
}

impl Callers {
    /// The callers of each mode.
    pub fn of_modes(compiled: &Compiled, functions: &[RuleFunctions]) -> Vec<Callers> {
        let mut all: Vec<Callers> = compiled.modes.iter().map(|_| Callers::default()).collect();
        let Some(dfa) = &compiled.dfa else { return all };
        let is_caller = |&rule: &RuleId| {
            functions[rule as usize].parser.is_some() && !compiled.rules[rule as usize].has_conditions()
        };
        let modes = (0..all.len()).filter(|&mode| compiled.modes[mode].rules.iter().any(is_caller));
        for mode in modes.take(MOST_MODES) {
            all[mode] = Callers::new(compiled, dfa, functions, ModeId::new(mode));
        }
        all
    }

    fn new(compiled: &Compiled, dfa: &Dfa, functions: &[RuleFunctions], id: ModeId) -> Callers {
        let mode = &compiled.modes[id.index()];
        let roots = compiled.roots.of_mode(id);
        if roots.iter().any(|&root| dfa.looks_behind(root)) {
            return Callers::default();
        }
        let caller = |rule: RuleId| {
            let own = &compiled.rules[rule as usize];
            if own.has_conditions() {
                return None;
            }
            let parser = functions[rule as usize].parser.clone()?;
            let tag = if own.renames() { None } else { Some(own.tag) };
            Some(Caller { parser, rule, tag, wins_at_once: mode.first_wins || own.is_preferred, next: 0 })
        };
        let mut links: Vec<Option<Caller>> = (0..=u8::MAX).map(|_| None).collect();
        for byte in 0..0x80u8 {
            let class = compiled.nfa.alphabet.class_of(byte.into());
            let first = |root: Root| dfa.edge(dfa.start(root, Context::Other), class);
            if roots.iter().any(|&root| first(root) != first(roots[0])) {
                continue;
            }
            let Some(mut rules) = sure_hand_overs(dfa, first(roots[0])) else { continue };
            rules.sort_by_key(|&rule| mode.rank(rule));
            let Some(callers) = rules.into_iter().map(caller).collect::<Option<Vec<Caller>>>() else { continue };
            let mut link = usize::from(byte);
            for caller in callers {
                let next = links.len();
                links.push(None);
                links[link] = Some(Caller { next: next as u32, ..caller });
                link = next;
            }
        }
        Callers(links)
    }

    /// The first rule to call. There is none if the automaton has to decide.
    #[inline(always)]
    pub fn first_on(&self, byte: u8) -> Option<&Caller> {
        self.0.get(usize::from(byte))?.as_ref()
    }

    /// `first` and the callers after it.
    #[inline(always)]
    pub fn from<'c>(&'c self, mut first: Option<&'c Caller>) -> impl Iterator<Item = &'c Caller> {
        // The first mostly wins, so unlike `successors` this looks for the next only when it is asked for.
        let mut last: Option<&Caller> = None;
        std::iter::from_fn(move || {
            last = match first.take() {
                Some(first) => Some(first),
                None => self.0.get(last?.next as usize)?.as_ref(),
            };
            last
        })
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(Option::is_none)
    }
}

/// The rules that are handed over whatever follows the edge `first`, if nothing else can match.
fn sure_hand_overs(dfa: &Dfa, first: Edge) -> Option<Vec<RuleId>> {
    let hits = |edge: Edge| dfa.accepts_on(edge).hits();
    let mut sure: FxHashSet<&Hit> = hits(first).collect();
    let second = dfa.edges(first.next).by_group;
    if second.iter().all(|edge| edge.accepts == second[0].accepts) {
        sure.extend(hits(second[0]));
    }
    if sure.iter().any(|hit| hit.verdict != Verdict::Handover) {
        return None;
    }
    let mut reached: Vec<StateId> = vec![first.next];
    let mut searched = 0;
    while let Some(&state) = reached.get(searched) {
        for &edge in dfa.edges(state).by_group {
            if reached.len() > MOST_STATES || !hits(edge).all(|hit| sure.contains(hit)) {
                return None;
            }
            if !reached.contains(&edge.next) {
                reached.push(edge.next);
            }
        }
        searched += 1;
    }
    Some(sure.into_iter().map(|hit| hit.rule).collect())
}
