//! The automaton, with what a scan that never goes back makes of each edge.

use nomlex_runtime::fixed::table::{ENDED, UNKNOWN};
use nomlex_runtime::ids::{ModeId, Root, StateId};
use nomlex_runtime::scan::automaton::Verdict;
use rustc_hash::FxHashMap;

use crate::automaton::{Accepts, Context, Dfa};
use crate::program::{Compiled, Forward, Won};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cell {
    Go(StateId),
    /// The token has ended, and is the ending with this index.
    End(usize),
    /// Only a scan that can go back can tell, and it goes on in this state.
    Unknown(StateId),
}

impl Cell {
    /// The cell as it stands in the table.
    pub fn bits(self) -> usize {
        match self {
            Cell::Go(state) => state.index(),
            Cell::End(ending) => usize::from(ENDED) | ending,
            Cell::Unknown(state) => usize::from(UNKNOWN) | state.index(),
        }
    }
}

pub(super) struct Cells<'c> {
    pub compiled: &'c Compiled,
    pub dfa: &'c Dfa,
    /// Each byte is a character, and not a part of UTF-8.
    pub is_bytes: bool,
    /// For each state, its cell for each class and for the end of the text.
    rows: Vec<Vec<Cell>>,
    /// Each token that the automaton can tell by itself.
    pub endings: Vec<Won>,
    ending_indices: FxHashMap<Won, usize>,
    /// The states in which tokens start, in order.
    pub starts: Vec<StateId>,
    /// The classes of the characters beyond ASCII, in order.
    pub wide_classes: Vec<u32>,
}

impl<'c> Cells<'c> {
    /// `None` if the automaton is too large.
    pub fn new(compiled: &'c Compiled, is_bytes: bool) -> Option<Self> {
        let dfa = compiled.dfa.as_ref()?;
        if dfa.states() >= usize::from(ENDED) || compiled.classes.count().is_none() {
            return None;
        }
        let mut starts = start_states(dfa, &compiled.roots.all);
        starts.sort_unstable();
        starts.dedup();
        let wide_classes = compiled.nfa.alphabet.classes_beyond_ascii();
        let ending_indices = FxHashMap::default();
        let mut cells = Cells {
            compiled,
            dfa,
            is_bytes,
            rows: Vec::new(),
            endings: Vec::new(),
            ending_indices,
            starts,
            wide_classes,
        };
        for accepts in dfa.all_accepts() {
            for hit in accepts.hits().filter(|hit| (hit.rule as usize) < compiled.rules.len()) {
                if let Verdict::Tag(tag) = hit.verdict {
                    cells.endings.push(Won { tag, spelling: accepts.spelling });
                }
            }
        }
        cells.endings.sort_unstable_by_key(|won| (won.tag, won.spelling));
        cells.endings.dedup();
        if cells.endings.len() >= usize::from(ENDED) {
            return None;
        }
        cells.ending_indices = cells.endings.iter().copied().zip(0..).collect();
        let modes = modes_of_states(compiled, dfa);
        cells.rows = dfa.state_ids().map(|state| cells.row_of(state, modes[state.index()])).collect();
        Some(cells)
    }

    /// A state that belongs to no `mode` is one of a look-ahead.
    fn row_of(&self, state: StateId, mode: Option<ModeId>) -> Vec<Cell> {
        let mut row: Vec<Cell> = Vec::new();
        for (class, edge) in (0..).zip(self.dfa.edges(state).by_class()) {
            row.push(match mode.map(|mode| self.compiled.forward(self.dfa, mode, edge, class)) {
                Some(Forward::Go(next)) if next != StateId::DEAD => Cell::Go(next),
                Some(Forward::End(decision)) => match decision.sure() {
                    Some(won) => Cell::End(self.ending_of(won)),
                    None => Cell::Unknown(StateId::DEAD),
                },
                _ => Cell::Unknown(edge.next),
            });
        }
        row
    }

    pub fn ending_of(&self, won: Won) -> usize {
        self.ending_indices[&won]
    }

    pub fn row(&self, state: StateId) -> &[Cell] {
        &self.rows[state.index()]
    }

    pub fn all(&self) -> impl Iterator<Item = Cell> {
        self.rows.iter().flatten().copied()
    }

    /// The cell of `state` for the character with the number `byte`.
    pub fn on(&self, state: StateId, byte: u8) -> Cell {
        self.row(state)[self.compiled.nfa.alphabet.class_of(byte.into()) as usize]
    }

    /// The state in which the token goes on after the character with the number `byte`, if it does.
    pub fn next(&self, state: StateId, byte: u8) -> Option<StateId> {
        match self.on(state, byte) {
            Cell::Go(next) => Some(next),
            Cell::End(_) | Cell::Unknown(_) => None,
        }
    }

    /// The bytes of `text` in the input, if that can hold it.
    pub fn encoded(&self, text: &str) -> Option<Vec<u8>> {
        if self.is_bytes { text.chars().map(|c| u8::try_from(c).ok()).collect() } else { Some(text.into()) }
    }

    /// The bytes that are a whole character.
    pub fn narrow_bytes(&self) -> std::ops::RangeInclusive<u8> {
        0..=if self.is_bytes { u8::MAX } else { 0x7f }
    }

    /// The cell for each byte. For a byte beyond ASCII in UTF-8 it is the cell of all such characters, if they have the same.
    pub fn by_byte(&self, state: StateId) -> [Option<Cell>; 256] {
        let row = self.row(state);
        let first = row[self.wide_classes[0] as usize];
        let is_alike = self.wide_classes.iter().all(|&class| row[class as usize] == first);
        let mut cells = [if is_alike { Some(first) } else { None }; 256];
        for byte in self.narrow_bytes() {
            cells[usize::from(byte)] = Some(self.on(state, byte));
        }
        cells
    }

    /// The bytes on which `state` stays, in order.
    pub fn staying(&self, state: StateId) -> Vec<u8> {
        let cells = self.by_byte(state);
        (0..=u8::MAX).filter(|&byte| cells[usize::from(byte)] == Some(Cell::Go(state))).collect()
    }

    /// What matches in `state` before a character of each context.
    pub fn accepts(&self, state: StateId) -> [&'c Accepts; 6] {
        let alphabet = &self.compiled.nfa.alphabet;
        Context::ALL.map(|after| {
            // Any class will do for a context that none has.
            let class = (0..=alphabet.end()).find(|&class| alphabet.context_of(class) == after).unwrap_or(0);
            self.dfa.accepts_on(self.dfa.edge(state, class))
        })
    }
}

/// The states in which `roots` start, some more than once.
fn start_states(dfa: &Dfa, roots: &[Root]) -> Vec<StateId> {
    roots.iter().flat_map(|&root| Context::ALL.map(|before| dfa.start(root, before))).collect()
}

/// The mode as which each state is decided.
///
/// A state that several modes share is decided as in one where the first match wins, which leaves more to the exact scan.
fn modes_of_states(compiled: &Compiled, dfa: &Dfa) -> Vec<Option<ModeId>> {
    let mut modes: Vec<ModeId> = (0..compiled.modes.len()).map(ModeId::new).collect();
    modes.sort_by_key(|mode| !compiled.modes[mode.index()].first_wins);
    let mut modes_of_states: Vec<Option<ModeId>> = vec![None; dfa.states()];
    for mode in modes {
        let mut open = start_states(dfa, compiled.roots.of_mode(mode));
        while let Some(state) = open.pop() {
            if modes_of_states[state.index()].is_none() {
                modes_of_states[state.index()] = Some(mode);
                open.extend(dfa.edges(state).by_group.iter().map(|edge| edge.next));
            }
        }
    }
    modes_of_states
}
