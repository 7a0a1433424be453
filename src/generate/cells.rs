//! The engine's automaton, with what a scan that never goes back makes of each edge.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::lexer::Program;
use crate::lexer::automaton::{Accepts, Context, Dfa, ModeId, Root, StateId, Verdict};
use crate::lexer::table::{Outcome, Won};

/// The bits of a cell, as in `runtime/shapes.rs`. States and endings are fewer than the first.
const ENDED: usize = 0x4000;
const UNKNOWN: usize = 0x8000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cell {
    Go(usize),
    /// With an index into the endings.
    End(usize),
    /// With the state in which the exact scan goes on.
    Unknown(usize),
}

impl Cell {
    pub fn bits(self) -> usize {
        match self {
            Cell::Go(state) => state,
            Cell::End(ending) => ENDED | ending,
            Cell::Unknown(state) => UNKNOWN | state,
        }
    }
}

pub(super) struct Cells<'p> {
    pub program: &'p Program,
    pub dfa: &'p Dfa,
    /// For each state, its cell for each class and for the end of the text.
    pub rows: Vec<Vec<Cell>>,
    pub endings: Vec<Won>,
    /// The states in which tokens start.
    pub starts: Vec<usize>,
}

impl<'p> Cells<'p> {
    /// `None` if the automaton is too large.
    pub fn new(program: &'p Program) -> Option<Self> {
        let dfa = program.dfa.as_ref().filter(|dfa| dfa.states() < ENDED && program.classes.count().is_some())?;
        let starts_of =
            |roots: &'p [Root]| roots.iter().flat_map(|&root| Context::ALL.map(|before| dfa.start(root, before)));
        // A state that several modes share is decided as in one where the first match wins, which leaves more to the exact scan.
        let mut modes: Vec<ModeId> = (0..program.modes.len()).map(ModeId::new).collect();
        modes.sort_by_key(|mode| !program.modes[mode.index()].first_wins);
        let mut mode_of: Vec<Option<ModeId>> = vec![None; dfa.states()];
        for mode in modes {
            let mut open: Vec<StateId> = starts_of(program.starts.of_mode(mode)).collect();
            while let Some(state) = open.pop() {
                if mode_of[state.index()].is_none() {
                    mode_of[state.index()] = Some(mode);
                    open.extend(dfa.edges(state).by_group.iter().map(|edge| edge.next));
                }
            }
        }
        let mut starts: Vec<usize> = starts_of(&program.starts.roots).map(StateId::index).collect();
        starts.sort_unstable();
        starts.dedup();

        let (plan, mut endings, mut known) = (program.plan(dfa), Vec::new(), FxHashMap::default());
        let mut row = |(state, mode): (usize, Option<ModeId>)| {
            let cell = |(class, edge)| match mode.map(|mode| plan.outcome(mode, edge, class)) {
                Some(Outcome::Go(next)) => Cell::Go(next.index()),
                Some(Outcome::End(decision)) => decision.sure().map_or(Cell::Unknown(0), |won| {
                    Cell::End(*known.entry(won).or_insert_with(|| {
                        endings.push(won);
                        endings.len() - 1
                    }))
                }),
                _ => Cell::Unknown(edge.next.index()),
            };
            dfa.edges(StateId::new(state)).by_class().enumerate().map(cell).collect()
        };
        let rows = mode_of.into_iter().enumerate().map(&mut row).collect();
        let fits = endings.len() < ENDED && program.classes.pairs() < ENDED && program.tags.infos.len() < UNKNOWN;
        fits.then_some(Cells { program, dfa, rows, endings, starts })
    }

    /// The cell of `state` for the character with the number `byte`.
    pub fn on(&self, state: usize, byte: u8) -> Cell {
        self.rows[state][self.program.nfa.alphabet.class_of(byte.into()) as usize]
    }

    /// The classes of the characters beyond ASCII, some more than once.
    pub fn wide_classes(&self) -> impl Iterator<Item = usize> {
        let alphabet = &self.program.nfa.alphabet;
        let later = alphabet.intervals.iter().filter(|(first, _)| !first.is_ascii()).map(|&(_, class)| class);
        [alphabet.class_of('\u{80}')].into_iter().chain(later).map(|class| class as usize)
    }

    /// What matches in `state` before a character of each context.
    pub fn accepts(&self, state: usize) -> [&'p Accepts; 6] {
        let (edges, contexts) = (self.dfa.edges(StateId::new(state)), &self.program.nfa.alphabet.contexts);
        let class_of = |wanted| {
            if wanted == Context::Edge {
                contexts.len()
            } else {
                contexts.iter().position(|&own| own == wanted).unwrap_or(0)
            }
        };
        Context::ALL.map(|after| self.dfa.accepts_on(edges[class_of(after)]))
    }

    /// How many different special matches one walk can meet.
    pub fn most_special(&self) -> usize {
        let hits = |state: usize| self.accepts(state).into_iter().flat_map(|accepts| &accepts.special);
        let nexts = |state: usize| self.dfa.edges(StateId::new(state)).by_group.iter().map(|edge| edge.next.index());
        let count = |(start, first): (usize, usize)| {
            let (mut seen, mut open): (FxHashSet<usize>, Vec<usize>) = ([first].into_iter().collect(), vec![first]);
            while let Some(state) = open.pop() {
                open.extend(nexts(state).filter(|&next| seen.insert(next)));
            }
            let met = seen.into_iter().chain([start]).flat_map(hits);
            met.map(|hit| (hit.rule, hit.verdict == Verdict::Handover)).collect::<FxHashSet<_>>().len()
        };
        // What a start itself accepts matters only where it is a hand-over with no prefix.
        let key = |start: usize| if hits(start).next().is_some() { start } else { 0 };
        let firsts: FxHashSet<(usize, usize)> =
            self.starts.iter().flat_map(|&start| nexts(start).map(move |first| (key(start), first))).collect();
        firsts.into_iter().map(count).max().unwrap_or(0)
    }
}
