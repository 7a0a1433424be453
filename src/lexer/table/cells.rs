//! The table's transitions: one look-up a byte, and no branch.
//!
//! A row has a cell for each byte, and a cell holds the next row and a code. A code says that a token
//! ended *before* this byte, and the row is then already the one after the next token's first byte.
//! With the rules `[a-z]+` (name) and `=` (equals), the text `ab=c` goes:
//!
//! | Row     | Byte | Next row | Code   |
//! |---------|------|----------|--------|
//! | start   | `a`  | in name  | none   |
//! | in name | `b`  | in name  | none   |
//! | in name | `=`  | after =  | name   |
//! | after = | `c`  | in name  | equals |
//!
//! A character takes its step on its first byte, or on its second if the first does not decide. Every
//! other row stays where it is on a byte inside a character.
//!
//! Invariant: every cell names a row of this table, so a look-up needs no bounds check.

use super::ids::{Code, Row};

/// The cells of all rows.
pub(super) struct Cells(Vec<Packed>);

impl Cells {
    /// Asserts what the unchecked look-up relies on.
    pub fn new(rows: Vec<[Packed; 256]>) -> Cells {
        let last_named =
            rows.as_flattened().iter().map(|cell| cell.0).max().map_or(0, |cell| Packed(cell).row().index());
        assert!(last_named < rows.len() && rows.len() <= Packed::MOST_ROWS);
        Cells(rows.into_flattened())
    }

    /// A cell that leads to `row`.
    #[inline(always)]
    pub fn at(&self, row: Row) -> Cell<'_> {
        assert!(row.index() < self.0.len() / 256);
        Cell { cells: &self.0, packed: Packed::new(row, Code::NONE) }
    }
}

/// The next row in the upper 24 bits and a code in the lower 8. So with a byte in place of the code, it is the next cell's index.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Packed(u32);

impl Packed {
    pub const MOST_ROWS: usize = 1 << 24;
    pub(super) const EMPTY: Packed = Packed(0);

    /// The row and the code of both, of which at most one may have a row and at most one a code.
    #[inline(always)]
    pub(super) fn with(self, other: Packed) -> Packed {
        debug_assert!(self.0 & other.0 == 0);
        Packed(self.0 | other.0)
    }

    #[inline(always)]
    pub fn new(row: Row, code: Code) -> Packed {
        Packed((row.index() as u32) << 8 | u32::from(code.byte()))
    }

    #[inline(always)]
    pub fn row(self) -> Row {
        Row::new(self.0 as usize >> 8)
    }

    #[inline(always)]
    pub fn code(self) -> Code {
        Code::of_byte(self.0 as u8)
    }

    #[inline(always)]
    fn index_on(self, byte: u8) -> usize {
        (self.0 & !0xff | u32::from(byte)) as usize
    }
}

/// A cell together with its table. Only [`Cells`] makes one, so it always names a row of that table.
#[derive(Clone, Copy)]
pub(crate) struct Cell<'t> {
    cells: &'t [Packed],
    packed: Packed,
}

impl<'t> Cell<'t> {
    /// The cell that follows on `byte`.
    #[inline(always)]
    pub fn next(self, byte: u8) -> Cell<'t> {
        let index = self.packed.index_on(byte);
        debug_assert!(index < self.cells.len());
        // SAFETY: `packed` comes from `Cells::at`, which checks its row, or from `cells`, all of whose
        // rows `Cells::new` has checked. A row has a cell for each byte.
        Cell { packed: unsafe { *self.cells.get_unchecked(index) }, ..self }
    }

    /// The safe twin of [`next`](Self::next).
    #[cfg(test)]
    pub fn next_checked(self, byte: u8) -> Cell<'t> {
        Cell { packed: self.cells[self.packed.index_on(byte)], ..self }
    }

    #[inline(always)]
    pub fn row(self) -> Row {
        self.packed.row()
    }

    #[inline(always)]
    pub fn code(self) -> Code {
        self.packed.code()
    }

    #[inline(always)]
    pub fn packed(self) -> Packed {
        self.packed
    }

    /// Whether `byte` leads back to this row, within one token.
    #[inline(always)]
    pub fn stays_on(self, byte: u8) -> bool {
        self.next(byte).packed == Packed::new(self.row(), Code::NONE)
    }

    /// The address of the table's cells and the bits of this one, for a kernel that does [`next`](Self::next) by hand.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub fn into_raw(self) -> (*const u32, u32) {
        (self.cells.as_ptr().cast(), self.packed.0)
    }
}
