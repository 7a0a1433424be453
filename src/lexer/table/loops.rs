//! Finds the rows that stay where they are on some bytes, as in a string, so that a scan can skip through them.

use super::cells::{ByteSet, Packed, RowFacts};
use crate::lexer::automaton::{Code, Row};

pub(super) fn mark(cells: &[Packed], rows: &mut [RowFacts]) {
    for (index, (cells, facts)) in cells.chunks_exact(256).zip(rows).enumerate() {
        let staying = Packed::new(Row::new(index), Code::NONE);
        // `fold` compiles to vectors, and `contains` does not.
        if cells[..0x80].iter().fold(false, |stays, &cell| stays | (cell == staying)) {
            facts.stays = ByteSet::of(|byte| cells[byte as usize] == staying);
        }
    }
}

/// So that a cell needs no flag to tell that its row loops. Returns where each row has gone.
pub(super) fn move_last(cells: &mut [Packed], rows: &mut [RowFacts]) -> Vec<Row> {
    let (mut order, looping): (Vec<usize>, Vec<usize>) = (0..rows.len()).partition(|&row| rows[row].stays.is_empty());
    // Each looping row that is not yet among the last trades places with one there that does not loop.
    let first_looping = order.len();
    order.retain(|&row| row >= first_looping);
    let mut moved: Vec<Row> = (0..rows.len()).map(Row::new).collect();
    for (early, late) in looping.into_iter().zip(order) {
        cells.as_chunks_mut::<256>().0.swap(early, late);
        rows.swap(early, late);
        moved.swap(early, late);
    }
    cells.iter_mut().for_each(|cell| *cell = Packed::new(moved[cell.row().index()], cell.code()));
    moved
}
