//! For a mode with the user's own parsers: which of them to call on each first byte, where that is all there is to do.

use rustc_hash::FxHashSet;

use super::automaton::{Context, Dfa, Edge, ModeId, Nfa, StateId, Verdict};
use crate::pattern::NomParser;
use crate::token::Tag;

/// States that are searched for each first byte. Real prefixes have a few.
const MOST_STATES: usize = 32;

/// Most modes have none.
#[derive(Default)]
pub(crate) struct Callers(Vec<Box<[Caller]>>);

/// A rule that is a user's parser without conditions, with all that calling it needs close at hand.
pub(crate) struct Caller {
    pub parser: NomParser,
    pub rule: u32,
    pub rank: u32,
    /// That of a good match, unless the text decides it.
    pub tag: Option<Tag>,
    pub wins_at_once: bool,
}

impl Callers {
    pub fn new(dfa: &Dfa, nfa: &Nfa, mode: ModeId, caller: impl Fn(u32) -> Option<Caller>) -> Callers {
        let firsts = dfa.edges(dfa.start(mode.root(), Context::Other));
        let on = |byte: u8| {
            let rules = sure_hand_overs(dfa, firsts[nfa.alphabet.class_of(byte.into()) as usize])?;
            let mut callers: Vec<Caller> = rules.into_iter().map(&caller).collect::<Option<_>>()?;
            callers.sort_by_key(|caller| caller.rank);
            Some(callers)
        };
        let bytes = (0..0x80).filter(|_| !dfa.looks_behind(mode.root()));
        Callers(bytes.map(|byte| on(byte).unwrap_or_default().into()).collect())
    }

    /// The rules to call, in order; none if the automaton has to decide.
    #[inline(always)]
    pub fn on(&self, byte: u8) -> &[Caller] {
        self.0.get(usize::from(byte)).map_or(&[], |rules| rules)
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|rules| rules.is_empty())
    }
}

/// The rules that are handed over whatever follows the edge `first`, if nothing else can match.
fn sure_hand_overs(dfa: &Dfa, first: Edge) -> Option<Vec<u32>> {
    let hits = |edge: Edge| dfa.accepts_on(edge).special.iter().chain(&dfa.accepts_on(edge).plain);
    let second = dfa.edges(first.next);
    let at_once = second.iter().all(|edge| edge.accepts == second[0].accepts).then_some(second[0]);
    let sure: FxHashSet<_> = hits(first).chain(at_once.into_iter().flat_map(hits)).collect();
    let (mut known, mut searched): (Vec<StateId>, usize) = (vec![first.next], 0);
    while let Some(&state) = known.get(searched) {
        for same in dfa.edges(state).chunk_by(|a, b| a == b) {
            (known.len() <= MOST_STATES && hits(same[0]).all(|hit| sure.contains(hit))).then_some(())?;
            known.extend(Some(same[0].next).filter(|next| !known.contains(next)));
        }
        searched += 1;
    }
    sure.into_iter().map(|hit| (hit.verdict == Verdict::Handover).then_some(hit.rule)).collect()
}
