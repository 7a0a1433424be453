//! Makes the [`Table`] of a [`RowGraph`]: it assigns the codes, puts the rows that loop last, and writes each cell once.

use nomlex_compiler::automaton::PartitionId;
use nomlex_compiler::program::Compiled;
use nomlex_runtime::ids::Tag;
use smallvec::SmallVec;

use super::basis::Basis;
use super::byte_set::ByteSet;
use super::cells::{Cells, Packed};
use super::codes::{Assignment, RequestId, Signal};
use super::explore::explore;
use super::graph::{BySecondByte, Family, Move, RowGraph, Transitions};
use super::ids::{Code, Entry, Row};
use super::lookup::{Entries, RowFacts, Table};
use super::shortcuts::Shortcuts;
use super::utf8::Utf8Classes;

/// A row that stays on more ASCII bytes than this is taken to be the inside of a string or a comment.
const NEARLY_ALL_BYTES: u32 = 80;

type RowCells = [Packed; 256];

/// The table, and each code that is a tag with the tag that it stands for. `None` if the grammar is too large for one.
pub(crate) fn build_table(compiled: &Compiled) -> Option<(Table, Vec<(Code, Tag)>)> {
    compiled.classes.count()?;
    let basis = Basis::new(compiled, compiled.dfa.as_ref()?);
    let mut utf8 = Utf8Classes::new(&compiled.nfa.alphabet);
    let graph = explore(&basis, &mut utf8, compiled.spec.bounds.automaton_states.min(Packed::MOST_ROWS))?;
    let order = looping_last(&graph, &utf8);
    let writer = Writer::new(&graph, &utf8, &order);

    let mut is_start = vec![false; order.len()];
    for start in &graph.start_rows {
        is_start[start.row.index()] = true;
    }
    let mut cells: Vec<RowCells> = Vec::with_capacity(order.len());
    let mut facts: Vec<RowFacts> = Vec::with_capacity(order.len());
    for (place, &(row, loops)) in order.iter().enumerate() {
        // A row stays where it is on each byte that is not written, which are those inside a character.
        let staying = Packed::new(Row::new(place), Code::NONE);
        cells.push([staying; 256]);
        facts.push(writer.write_row(row, is_start[row.index()], &mut cells[place]));
        if loops {
            facts[place].stays = ByteSet::of(|byte| cells[place][usize::from(byte)] == staying);
        }
    }
    writer.aim_lost_lanes(&basis, &mut cells, &facts);
    let entries = writer.entries(&basis);
    let shortcuts = Shortcuts::new(&basis, &graph, &writer.assignment);
    let Assignment { book, aliases, .. } = writer.assignment;
    Some((Table::new(Cells::new(cells), facts, book, entries, shortcuts), aliases))
}

/// Each row with whether it stays on some ASCII byte, as in a string. Those come last, so a cell needs no flag to tell.
fn looping_last(graph: &RowGraph, utf8: &Utf8Classes) -> Vec<(Row, bool)> {
    // Classes are numbered in the order of their first characters.
    let last_ascii_class = utf8.alphabet.ascii.into_iter().max().unwrap_or(0);
    let mut order: Vec<(Row, bool)> = Vec::with_capacity(graph.rows.len());
    for (index, (_, transitions)) in graph.rows.iter().enumerate() {
        let row = Row::new(index);
        let loops = match *transitions {
            Transitions::ByGroup { partition, first_move, .. } => {
                let mut moves = graph.partitions.samples(partition).iter().zip(graph.moves_of(partition, first_move));
                moves.any(|(&class, &next)| class <= last_ascii_class && next == Move::Go(row))
            }
            Transitions::BySecondByte(_) => false,
        };
        order.push((row, loops));
    }
    order.sort_by_key(|&(_, loops)| loops);
    order
}

struct Writer<'w> {
    graph: &'w RowGraph,
    utf8: &'w Utf8Classes<'w>,
    assignment: Assignment,
    /// The number that each row of the graph has in the table.
    places: Vec<Row>,
    /// The cells of each start row, which a token's end goes on with.
    start_cells: Vec<RowCells>,
}

/// How to make the cells of one move. A move that goes on has its row in `fixed`. One that ends a token has its code there, and
/// takes the row for each byte from the next token's start.
#[derive(Clone, Copy)]
struct CellTemplate<'t> {
    fixed: Packed,
    by_byte: &'t RowCells,
}

impl CellTemplate<'_> {
    #[inline(always)]
    fn cell(&self, byte: u8) -> Packed {
        self.fixed.with(self.by_byte[usize::from(byte)])
    }
}

impl<'w> Writer<'w> {
    fn new(graph: &'w RowGraph, utf8: &'w Utf8Classes, order: &[(Row, bool)]) -> Self {
        let mut places = vec![Row::default(); order.len()];
        for (place, (row, _)) in order.iter().enumerate() {
            places[row.index()] = Row::new(place);
        }
        let mut writer = Writer { graph, utf8, assignment: graph.requests.assign(), places, start_cells: Vec::new() };
        // A start row ends no token, so it needs no other row's cells.
        let mut start_cells = vec![[Packed::EMPTY; 256]; graph.start_rows.len()];
        for (start, cells) in graph.start_rows.iter().zip(&mut start_cells) {
            writer.write_row(start.row, true, cells);
        }
        writer.start_cells = start_cells;
        writer
    }

    /// The cell that leads to a `row` of the graph with `code`.
    fn cell_to(&self, row: Row, code: Code) -> Packed {
        Packed::new(self.places[row.index()], code)
    }

    fn going_to(&self, row: Row) -> CellTemplate<'_> {
        CellTemplate { fixed: self.cell_to(row, Code::NONE), by_byte: &[Packed::EMPTY; 256] }
    }

    /// A token ends with `code`, and its byte is the first of a token at `next`.
    fn ending(&self, code: Code, next: Entry) -> CellTemplate<'_> {
        CellTemplate {
            fixed: Packed::new(Row::default(), code),
            by_byte: &self.start_cells[self.graph.start_index(next)],
        }
    }

    /// Writes the cells of `row` for the bytes that can start a character.
    fn write_row(&self, row: Row, is_start: bool, cells: &mut RowCells) -> RowFacts {
        let (family, transitions) = &self.graph.rows[row.index()];
        let family = self.graph.family(*family);
        match transitions {
            Transitions::ByGroup { partition, first_move, second_rows } => {
                let facts = self.write_moves(family, *partition, *first_move, is_start, cells);
                for &(lead, second) in second_rows.as_deref().unwrap_or_default() {
                    cells[usize::from(lead)] = self.cell_to(second, Code::NONE);
                }
                facts
            }
            Transitions::BySecondByte(rows) => {
                self.write_second_bytes(family, rows, cells);
                RowFacts::default()
            }
        }
    }

    fn write_second_bytes(&self, family: &Family, rows: &BySecondByte, cells: &mut RowCells) {
        cells.fill(self.cell_to(family.recovery, Code::LOST));
        for (cell, row) in cells[0x80..].iter_mut().zip(rows) {
            if let Some(row) = *row {
                *cell = self.cell_to(row, Code::NONE);
            }
        }
    }

    fn write_moves(
        &self,
        family: &Family,
        partition: PartitionId,
        first_move: usize,
        is_start: bool,
        cells: &mut RowCells,
    ) -> RowFacts {
        let unknown = if is_start {
            // No token can end before it has begun, so the stop comes a byte later.
            self.going_to(family.recovery)
        } else {
            let code = self.assignment.code_of(family.unknown).unwrap_or(Code::LOST);
            self.ending(code, self.graph.requests.get(family.unknown).next)
        };
        let moves = self.graph.moves_of(partition, first_move);
        let mut facts = RowFacts::default();
        let mut templates: SmallVec<[CellTemplate; 16]> = SmallVec::with_capacity(moves.len());
        for &next in moves {
            templates.push(match next {
                Move::Go(row) => self.going_to(row),
                Move::End(request) => self.end(request, &mut facts).unwrap_or(unknown),
                Move::Unknown => unknown,
            });
        }
        let templates = &templates[..];
        let group_of = self.graph.partitions.groups(partition);
        let group = |class: u32| group_of[class as usize] as usize;

        for (byte, &class) in (0..).zip(&self.utf8.alphabet.ascii) {
            cells[usize::from(byte)] = templates[group(class)].cell(byte);
        }
        for run in &self.utf8.lead_runs {
            let is_decided = run.agrees_on(|class| moves[group(class)]);
            let template = if is_decided { templates[group(run.first_class())] } else { unknown };
            for lead in run.bytes.clone() {
                cells[usize::from(lead)] = template.cell(lead);
            }
        }
        let at_end = templates[group(self.utf8.alphabet.end())].fixed.code();
        if at_end < self.assignment.book.first_stop {
            facts.at_end = at_end;
        }
        facts
    }

    /// The template of a move that ends a token in the row with these `facts`, if it has a code.
    fn end(&self, id: RequestId, facts: &mut RowFacts) -> Option<CellTemplate<'_>> {
        let code = self.assignment.code_of(id)?;
        let request = self.graph.requests.get(id);
        if let Signal::Tag(tag) = request.signal
            && code >= self.assignment.book.first_by_row
        {
            // A row has only one tag for its codes by row.
            if facts.tag != 0 && facts.tag != tag {
                return None;
            }
            facts.tag = tag;
        }
        Some(self.ending(code, request.next))
    }

    /// Improves the guess of a lane that meets bytes with which no token starts.
    ///
    /// Such a lane has most likely begun inside a string, and would take each closing quote for an opening one from then on. So it
    /// goes on in the first row of its family that takes nearly any text up to the end of a line.
    fn aim_lost_lanes(&self, basis: &Basis, cells: &mut [RowCells], facts: &[RowFacts]) {
        // Where unmatched text is a token, such bytes are no sign of anything.
        let mut is_done: Vec<bool> =
            self.graph.families.iter().map(|family| basis.unmatched(family.members[0]).is_some()).collect();
        for (&(id, _), &place) in self.graph.rows.iter().zip(&self.places) {
            let stays = &facts[place.index()].stays;
            if is_done[id.index()] || stays.len() <= NEARLY_ALL_BYTES || stays.contains(b'\n') {
                continue;
            }
            is_done[id.index()] = true;
            let family = self.graph.family(id);
            let start =
                &self.graph.start_rows[self.graph.start_index(Entry { mode: family.members[0], ..Entry::default() })];
            let recovery = &mut cells[self.places[family.recovery.index()].index()];
            for byte in 0..=u8::MAX {
                if stays.contains(byte) && start.starts_nothing[usize::from(byte)] {
                    recovery[usize::from(byte)] = Packed::new(place, Code::LOST);
                }
            }
        }
    }

    fn entries(&self, basis: &Basis) -> Entries {
        let mut entries = Entries {
            classes: basis.compiled.roots.classes,
            starts: Vec::new(),
            starts_nothing: self.graph.start_rows.iter().map(|start| start.starts_nothing).collect(),
            heads: Vec::new(),
            members: Vec::new(),
        };
        for mode in basis.modes() {
            let members = &self.graph.family(self.graph.family_of[mode.index()]).members;
            entries.heads.push(members[0]);
            entries.members.push(members.iter().take_while(|&&member| member != mode).count());
            for previous in basis.classes() {
                let index = self.graph.start_index(Entry { mode, previous });
                entries.starts.push((self.places[self.graph.start_rows[index].row.index()], index));
            }
        }
        entries
    }
}
