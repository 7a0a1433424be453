//! Makes the [`RowGraph`] of an automaton: a row for each state that a family of modes can reach, breadth first.
//!
//! This is a subset construction. A row gets its number, by its [`RowKey`], when a move first leads to it, and its own moves later.
//! Where a token ends, its cell will go on with that byte as the first of the next token, at the [`Entry`] that the token leads to.
//! With `[a-z]+` (name), ` +` (trivia), and a rule `/[a-z]/` that has `not_after = "name"`:
//!
//! | Row                        | Byte | Code  | Next row                                    |
//! |----------------------------|------|-------|---------------------------------------------|
//! | in a name                  | ` `  | name  | in space, after a name                      |
//! | in space, after a name     | `/`  | space | the first of the rules that may follow one  |
//! | in space, after other text | `/`  | space | the first of all rules, so inside `/[a-z]/` |
//!
//! So a row remembers the class of the previous token only for as long as its own token may be trivia.
//!
//! Invariant: a move that requests a tag is right for every mode of its family.

use std::rc::Rc;

use nomlex_compiler::automaton::{Context, Edges, PartitionId};
use nomlex_compiler::program::{Decision, Forward};
use nomlex_runtime::ids::{ModeId, Previous, StateId};
use nomlex_runtime::state::effect::ModeChange;
use smallvec::SmallVec;

use super::basis::{Basis, Consequences};
use super::codes::{Decisions, Frequency, Requests, Signal, Stop};
use super::families::families;
use super::graph::{Family, Move, RowGraph, StartRow, Transitions};
use super::ids::{Entry, FamilyId, Row};
use super::rows::{RowKey, Rows, StateList, collapse};
use super::utf8::Utf8Classes;

/// A family that inherits repeats the rows of every keyword. Once such families would have this many rows, each further one is
/// *capped*: it gets only [`ROWS_PER_CAPPED_MODE`], and only the codes that are left over.
const MANY_REPEATED_ROWS: usize = 512;
const ROWS_PER_CAPPED_MODE: usize = 64;

/// `None` if the graph would have more than `most_rows`.
pub(super) fn explore(basis: &Basis, utf8: &mut Utf8Classes, most_rows: usize) -> Option<RowGraph> {
    let mut explorer = Explorer::new(basis, utf8);
    for family in (0..explorer.graph.families.len()).map(FamilyId::new) {
        for previous in basis.classes() {
            explorer.add_start_row(family, previous);
            if explorer.rows.keys.len() > most_rows {
                return None;
            }
        }
    }
    while let Some((family, key)) = explorer.rows.keys.get(explorer.graph.rows.len()).cloned() {
        let transitions = explorer.transitions_of(family, key);
        explorer.graph.rows.push((family, transitions));
        if explorer.rows.keys.len() > most_rows {
            return None;
        }
    }
    Some(explorer.graph)
}

/// What a token's first character leads to.
#[derive(Clone, Copy, PartialEq)]
enum First {
    /// Some rule matches, whatever follows.
    Match(Row),
    /// Some rule may match.
    Maybe(Row),
    /// No rule matches.
    Nothing,
    /// The table cannot follow it.
    Unclear,
}

/// What each group of first characters leads to, at one entry.
#[derive(Clone)]
struct Firsts {
    partition: PartitionId,
    by_group: Rc<[First]>,
}

struct Explorer<'e, 'a> {
    basis: &'e Basis<'e>,
    utf8: &'e mut Utf8Classes<'a>,
    graph: RowGraph,
    rows: Rows,
    /// This is by family.
    is_capped: Vec<bool>,
    /// These two are by state of the DFA, and are empty where the answer makes no difference.
    may_fail: Vec<bool>,
    may_be_trivia: Vec<bool>,
    /// These are in the order of the graph's start rows.
    firsts: Vec<Firsts>,
}

impl<'e, 'a> Explorer<'e, 'a> {
    fn new(basis: &'e Basis<'e>, utf8: &'e mut Utf8Classes<'a>) -> Self {
        let all_members = families(basis);
        let mut rows = Rows::new(all_members.len(), basis.dfa.states());
        let mut graph = RowGraph {
            rows: Vec::new(),
            moves: Vec::new(),
            partitions: basis.dfa.partitions.clone(),
            families: Vec::new(),
            family_of: vec![FamilyId::default(); basis.compiled.modes.len()],
            start_rows: Vec::new(),
            requests: Requests::default(),
            stops: Default::default(),
        };
        let mut is_capped: Vec<bool> = Vec::new();
        let mut repeated_rows = 0;
        for (index, members) in all_members.into_iter().enumerate() {
            let id = FamilyId::new(index);
            for member in &members {
                graph.family_of[member.index()] = id;
            }
            let head = members[0];
            let repeats_rows = basis.inherits(head) && head != ModeId::MAIN;
            if repeats_rows {
                repeated_rows += basis.dfa.states();
            }
            is_capped.push(repeats_rows && repeated_rows >= MANY_REPEATED_ROWS);
            let frequency = if index == 0 { Frequency::Common } else { Frequency::Seldom };
            let unknown =
                graph.requests.add(Signal::Stop(Stop::Unknown), Entry { mode: head, ..Entry::default() }, frequency);
            let recovery = rows.intern(id, RowKey::Recovery);
            graph.families.push(Family { members, recovery, unknown, switches_without_stop: false });
        }
        let may_fail = basis.states_that_may_fail();
        let may_be_trivia = basis.states_that_may_be_trivia();
        Explorer { basis, utf8, graph, rows, is_capped, may_fail, may_be_trivia, firsts: Vec::new() }
    }

    fn head(&self, family: FamilyId) -> ModeId {
        self.graph.family(family).members[0]
    }

    fn size(&self, family: FamilyId) -> usize {
        self.graph.family(family).members.len()
    }

    /// Adds the start row of an entry, and works out its first characters.
    fn add_start_row(&mut self, family: FamilyId, previous: Previous) {
        let dfa = self.basis.dfa;
        let row = self.rows.intern(family, RowKey::Start(previous));
        let starts = self.start_states(family, previous);
        let partition = self.graph.partitions.meet(starts.iter().map(|&start| dfa.edges(start).partition));
        let mut by_group: Vec<First> = Vec::new();
        for group in 0..self.graph.partitions.samples(partition).len() {
            let class = self.graph.partitions.samples(partition)[group];
            by_group.push(self.first(family, &starts, class, previous));
        }
        let group_of = self.graph.partitions.groups(partition);
        let starts_nothing = self.utf8.by_byte(|class| by_group[group_of[class as usize] as usize] == First::Nothing);
        self.graph.start_rows.push(StartRow { row, starts_nothing });
        self.firsts.push(Firsts { partition, by_group: by_group.into() });
    }

    fn start_states(&self, family: FamilyId, previous: Previous) -> StateList {
        let Basis { compiled, dfa, .. } = self.basis;
        let roots = self.graph.family(family).members.iter().map(|&mode| compiled.roots.root(mode, previous));
        let looks_behind = roots.clone().any(|root| dfa.looks_behind(root));
        let contexts = if looks_behind { &Context::ALL[..] } else { &[Context::Other] };
        let mut starts = StateList::new();
        for root in roots {
            starts.extend(contexts.iter().map(|&before| dfa.start(root, before)));
        }
        collapse(&mut starts, self.size(family));
        starts
    }

    /// What a first character of `class` leads to from `starts`.
    fn first(&mut self, family: FamilyId, starts: &StateList, class: u32, previous: Previous) -> First {
        let mut states = StateList::new();
        for &start in starts {
            let edge = self.basis.dfa.edge(start, class);
            // What matches before the first character is a hand-over with no prefix.
            if edge.accepts != 0 {
                return First::Unclear;
            }
            states.push(edge.next);
        }
        collapse(&mut states, self.size(family));
        if states.contains(&StateId::DEAD) {
            return if states.len() == 1 { First::Nothing } else { First::Unclear };
        }
        let is_sure = states.iter().all(|state| self.may_fail.get(state.index()) == Some(&false));
        let row = self.rows.intern(family, self.token_key(states, previous));
        if is_sure { First::Match(row) } else { First::Maybe(row) }
    }

    fn token_key(&self, states: StateList, previous: Previous) -> RowKey {
        let keeps_class = states.iter().any(|state| self.may_be_trivia.get(state.index()) == Some(&true));
        RowKey::Token(states, if keeps_class { previous } else { Previous::default() })
    }

    fn transitions_of(&mut self, family: FamilyId, key: RowKey) -> Transitions {
        let first_move = self.graph.moves.len();
        let partition = match key {
            RowKey::Second(rows) => return Transitions::BySecondByte(rows),
            RowKey::Start(previous) => self.add_start_moves(family, previous),
            RowKey::Unmatched(previous) => self.add_unmatched_moves(family, previous),
            RowKey::Token(states, previous) => self.add_token_moves(family, &states, previous),
            RowKey::Recovery => {
                self.graph.moves.push(Move::Unknown);
                PartitionId::WHOLE
            }
        };
        debug_assert_eq!(self.graph.moves.len() - first_move, self.graph.partitions.samples(partition).len());
        if self.is_capped[family.index()] {
            return Transitions::ByGroup { partition, first_move, second_rows: None };
        }
        let moves = &self.graph.moves[first_move..];
        let group_of = self.graph.partitions.groups(partition);
        let next = |class: u32| moves[group_of[class as usize] as usize].row();
        let second_rows = self.utf8.second_rows(next, |transitions| {
            if !self.rows.has_room_for_second_row(family) {
                return None;
            }
            let rows = transitions();
            if rows == [None; 64] { None } else { Some(self.rows.intern(family, RowKey::Second(Rc::new(rows)))) }
        });
        Transitions::ByGroup { partition, first_move, second_rows }
    }

    fn firsts_of(&self, family: FamilyId, previous: Previous) -> Firsts {
        self.firsts[self.graph.start_index(Entry { mode: self.head(family), previous })].clone()
    }

    fn add_start_moves(&mut self, family: FamilyId, previous: Previous) -> PartitionId {
        let firsts = self.firsts_of(family, previous);
        let into_unmatched = match self.basis.unmatched(self.head(family)) {
            Some(won) => {
                let class = self.basis.consequences(won).class.unwrap_or(previous);
                Move::Go(self.rows.intern(family, RowKey::Unmatched(class)))
            }
            None => Move::Unknown,
        };
        self.graph.moves.extend(firsts.by_group.iter().map(|first| match *first {
            First::Match(row) | First::Maybe(row) => Move::Go(row),
            First::Nothing => into_unmatched,
            First::Unclear => Move::Unknown,
        }));
        firsts.partition
    }

    fn add_unmatched_moves(&mut self, family: FamilyId, previous: Previous) -> PartitionId {
        let firsts = self.firsts_of(family, previous);
        let own_row = Row::new(self.graph.rows.len());
        let decision = Decision { rules: Vec::new(), otherwise: self.basis.unmatched(self.head(family)) };
        let end = self.end(family, previous, &[decision]);
        // The end of the text starts nothing either, but it ends the unmatched text. So it needs a group of its own.
        let end_of_text = self.utf8.alphabet.end();
        let mut labels: Vec<u32> = (0..=end_of_text).map(|class| u32::from(class == end_of_text)).collect();
        let RowGraph { partitions, moves, .. } = &mut self.graph;
        let end_apart = partitions.of_labels(&mut labels);
        let partition = partitions.meet([firsts.partition, end_apart]);
        for &class in partitions.samples(partition) {
            moves.push(match firsts.by_group[partitions.group_of(firsts.partition, class)] {
                _ if class == end_of_text => end,
                First::Nothing => Move::Go(own_row),
                First::Match(_) => end,
                First::Maybe(_) | First::Unclear => Move::Unknown,
            });
        }
        partition
    }

    fn add_token_moves(&mut self, family: FamilyId, states: &StateList, previous: Previous) -> PartitionId {
        let Basis { compiled, dfa, .. } = self.basis;
        let edges: SmallVec<[Edges; 2]> = states.iter().map(|&state| dfa.edges(state)).collect();
        let mut partitions: SmallVec<[PartitionId; 8]> = edges.iter().map(|edges| edges.partition).collect();
        // The first character of a look-ahead may decide it, so the row tells apart what that does.
        for alike in edges.iter().flat_map(|edges| edges.by_group.chunk_by(|one, next| one.accepts == next.accepts)) {
            for hit in &dfa.accepts_on(alike[0]).special {
                for ahead in &compiled.rules[hit.rule as usize].look_aheads {
                    partitions.push(dfa.edges(dfa.start(ahead.root, Context::Other)).partition);
                }
            }
        }
        let partition = self.graph.partitions.meet(partitions);
        for group in 0..self.graph.partitions.samples(partition).len() {
            let class = self.graph.partitions.samples(partition)[group];
            let next = self.common_move(family, &edges, class, previous);
            self.graph.moves.push(next);
        }
        partition
    }

    /// The move that all modes of the family can make together, from states with these `edges`.
    fn common_move(&mut self, family: FamilyId, edges: &[Edges], class: u32, previous: Previous) -> Move {
        let modes = self.size(family);
        let mut states = StateList::new();
        let mut decisions: SmallVec<[Decision; 1]> = SmallVec::new();
        for edges in edges {
            match self.basis.forward(self.head(family), edges[class as usize], class) {
                Forward::Go(state) if decisions.is_empty() => states.push(state),
                Forward::End(decision) if states.is_empty() => decisions.push(decision),
                _ => return Move::Unknown,
            }
        }
        if states.is_empty() {
            collapse(&mut decisions, modes);
            // The scan knows its mode at a stop, but not what stood before the token.
            return if decisions.len() <= modes { self.end(family, previous, &decisions) } else { Move::Unknown };
        }
        collapse(&mut states, modes);
        let most_rows = if self.is_capped[family.index()] { ROWS_PER_CAPPED_MODE * modes } else { usize::MAX };
        let key = self.token_key(states, previous);
        self.rows.intern_within(most_rows, family, key).map_or(Move::Unknown, Move::Go)
    }

    /// The move that ends a token, by one decision for all modes of the family or by one for each.
    fn end(&mut self, family: FamilyId, previous: Previous, decisions: &[Decision]) -> Move {
        debug_assert!(decisions.len() == 1 || decisions.len() == self.size(family));
        let Some(token) = self.likeliest(decisions) else { return Move::Unknown };
        let next_family = token.change.map_or(family, |change| self.likely_family_after(family, change));
        let next = Entry { mode: self.head(next_family), previous: token.class.unwrap_or(previous) };
        let frequency = if token.is_error {
            Frequency::Error
        } else if self.is_capped[family.index()] {
            Frequency::Seldom
        } else {
            Frequency::Common
        };
        let is_sure = matches!(decisions, [only] if only.sure().is_some());
        // An entry names a family, so the table can follow a switch only to a mode that is alone in its own.
        let can_follow = token.change.is_none_or(|change| !change.uses_stack() && self.size(next_family) == 1);
        if is_sure && can_follow && !token.leaves_word {
            self.graph.families[family.index()].switches_without_stop |= next_family != family;
            return Move::End(self.graph.requests.add(Signal::Tag(token.tag), next, frequency));
        }
        let request = self.graph.requests.add(Signal::Stop(Stop::Ended(Decisions(decisions.into()))), next, frequency);
        self.graph.stops.insert((request, family));
        Move::End(request)
    }

    /// The token that the lanes are to expect.
    ///
    /// A token that pops is likelier than one that has nothing to close. Among those, the head counts most, and then the majority.
    fn likeliest(&self, decisions: &[Decision]) -> Option<Consequences> {
        if let [only] = decisions {
            return only.likely().map(|won| self.basis.consequences(won));
        }
        let tokens = decisions.iter().filter_map(Decision::likely).map(|won| self.basis.consequences(won));
        let tokens: SmallVec<[Consequences; 8]> = tokens.collect();
        let odds = |index: usize| {
            let pops = tokens[index].change.is_some_and(|change| change.pops > 0);
            let alike = tokens.iter().filter(|other| other.class == tokens[index].class).count();
            (pops, pops && index == 0, alike)
        };
        // Of equal odds the last wins, so this goes backwards.
        (0..tokens.len()).rev().max_by_key(|&index| odds(index)).map(|index| tokens[index])
    }

    fn likely_family_after(&self, family: FamilyId, change: ModeChange<ModeId>) -> FamilyId {
        let head = self.head(family);
        let mode = if let Some(&entered) = change.pushed().or(change.switch.as_ref()) {
            entered
        } else if change.pops > 0 && head != ModeId::MAIN {
            self.basis.parents[head.index()].first().copied().unwrap_or(head)
        } else {
            head
        };
        self.graph.family_of[mode.index()]
    }
}
