//! For a mode with the user's own parsers: which of them to call on each first byte, where that is all there is to do.

use rustc_hash::FxHashSet;

use crate::lexer::automaton::{Context, Dfa, Edge, Nfa, Root, StateId, Verdict};
use crate::pattern::Erased;
use crate::token::Tag;

/// States that are searched for each first byte. Real prefixes have a few.
const MOST_STATES: usize = 32;

/// A chain of callers for each byte. The first of each stands at that byte's index, as each load before a call
/// adds to what a mispredicted one costs. Most modes have none.
#[derive(Default)]
pub(crate) struct Callers(Vec<Option<Caller>>);

/// A rule that is a user's parser without conditions, with all that calling it needs close at hand.
pub(crate) struct Caller {
    pub parser: Erased,
    pub rule: u32,
    /// That of a good match, unless the text decides it.
    pub tag: Option<Tag>,
    pub wins_at_once: bool,
    next: u32,
}

impl Caller {
    pub fn new(parser: Erased, rule: u32, tag: Option<Tag>, wins_at_once: bool) -> Caller {
        Caller { parser, rule, tag, wins_at_once, next: u32::MAX }
    }
}

impl Callers {
    /// The mode's `other` roots are those after other classes of token. `ranked` gives a rule's rank and its caller, if it has one.
    pub fn new(
        dfa: &Dfa,
        nfa: &Nfa,
        root: Root,
        others: &[Root],
        ranked: impl Fn(u32) -> Option<(u32, Caller)>,
    ) -> Callers {
        let first =
            |root: Root, byte: u8| dfa.edge(dfa.start(root, Context::Other), nfa.alphabet.class_of(byte.into()));
        let on = |byte: u8| {
            let is_alike = |&other: &Root| !dfa.looks_behind(other) && first(other, byte) == first(root, byte);
            let rules = sure_hand_overs(dfa, first(root, byte)).filter(|_| others.iter().all(is_alike))?;
            let mut callers: Vec<(u32, Caller)> = rules.into_iter().map(&ranked).collect::<Option<_>>()?;
            callers.sort_by_key(|&(rank, _)| rank);
            Some(callers)
        };
        let mut links: Vec<Option<Caller>> = (0..=u8::MAX).map(|_| None).collect();
        for byte in (0..0x80).filter(|_| !dfa.looks_behind(root)) {
            let mut link = usize::from(byte);
            for (_, caller) in on(byte).unwrap_or_default() {
                let next = links.len();
                links.push(None);
                links[std::mem::replace(&mut link, next)] = Some(Caller { next: next as u32, ..caller });
            }
        }
        Callers(links)
    }

    /// The first rule to call; none if the automaton has to decide.
    #[inline(always)]
    pub fn first_on(&self, byte: u8) -> Option<&Caller> {
        self.0.get(usize::from(byte))?.as_ref()
    }

    #[inline(always)]
    pub fn after(&self, caller: &Caller) -> Option<&Caller> {
        self.0.get(caller.next as usize)?.as_ref()
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(Option::is_none)
    }
}

/// The rules that are handed over whatever follows the edge `first`, if nothing else can match.
fn sure_hand_overs(dfa: &Dfa, first: Edge) -> Option<Vec<u32>> {
    let hits = |edge: Edge| dfa.accepts_on(edge).hits();
    let second = dfa.edges(first.next).by_group;
    let at_once = second.iter().all(|edge| edge.accepts == second[0].accepts).then_some(second[0]);
    let sure: FxHashSet<_> = hits(first).chain(at_once.into_iter().flat_map(hits)).collect();
    let (mut known, mut searched): (Vec<StateId>, usize) = (vec![first.next], 0);
    while let Some(&state) = known.get(searched) {
        for &edge in dfa.edges(state).by_group {
            (known.len() <= MOST_STATES && hits(edge).all(|hit| sure.contains(hit))).then_some(())?;
            known.extend(Some(edge.next).filter(|next| !known.contains(next)));
        }
        searched += 1;
    }
    sure.into_iter().map(|hit| (hit.verdict == Verdict::Handover).then_some(hit.rule)).collect()
}
