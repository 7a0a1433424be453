//! The table: one look-up a byte, and no branch.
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
//! The codes fall into three ranges. A low one is itself the token's tag. If a grammar has more tags
//! than that, the next ones say that the tag is that of the row. From `first_stop` on, a code is a
//! [`Stop`]: something must be done before going on, and the next row is only a guess.
//!
//! A character takes its step on its first byte, or on its second if the first does not decide. Every
//! other row stays where it is on a byte inside a character.
//!
//! Invariant: every cell names a row of this table, so a look-up needs no bounds check.

use super::outcome::Decision;
use super::shortcuts::Shortcut;
use crate::lexer::automaton::{Code, ModeId, Previous, Row};
use crate::token::Tag;

/// The first tags are those that the table's codes stand for.
pub(crate) const CODES: usize = 256;

/// The next row in the upper 24 bits and a code in the lower 8. So with a byte in place of the code, it is the next cell's index.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Packed(u32);

impl Packed {
    pub const MOST_ROWS: usize = 1 << 24;
    pub(super) const EMPTY: Packed = Packed(0);

    /// All that either has, where each of the row and the code is empty in one of them.
    #[inline(always)]
    pub(super) fn with(self, other: Packed) -> Packed {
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

/// A cell together with its table. Only a table makes one, so it always names a row of that table.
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
        // SAFETY: `packed` comes from `Table::at`, which checks its row, or from `cells`, all of whose
        // rows `Table::new` has checked. A row has a cell for each byte.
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

/// What to do about a code from `first_stop` on.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) enum Stop {
    /// The table cannot tell what the token is, nor where it ends.
    #[default]
    Unknown,
    /// The token has ended. Either it does more than the table can follow, or conditions or the mode decide what it is.
    /// There is one decision for all modes of the family, or one for each.
    Ended(Box<[Decision]>),
}

/// Where the table begins a token: a family of modes, by the first of them, and the class of the previous token.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Entry {
    pub mode: ModeId,
    pub previous: Previous,
}

/// Where each mode's tokens begin.
pub(super) struct Layout {
    pub classes: usize,
    /// For each mode and class, its start row and its index in `starts_nothing`.
    pub starts: Vec<(Row, usize)>,
    /// The bytes with which no token starts.
    pub starts_nothing: Vec<[bool; 256]>,
    /// For each mode, the first of its family, and its own place in that.
    pub heads: Vec<ModeId>,
    pub members: Vec<usize>,
    /// For each mode and stop, as far as there are any.
    pub shortcuts: Vec<Option<Shortcut>>,
}

impl Layout {
    #[inline(always)]
    pub fn index_of_shortcut(first_stop: Code, mode: ModeId, stop: Code) -> usize {
        mode.index() * (CODES - first_stop.index()) + (Code::LOST.index() - stop.index())
    }
}

/// What a table knows about its codes.
pub(super) struct Legend {
    pub first_by_row: Code,
    pub first_stop: Code,
    /// For each code, where the next token was begun, if one was.
    pub resumes: [Option<Entry>; CODES],
    pub stops: Vec<Stop>,
}

/// What a table knows about one row.
#[derive(Clone, Copy, Default)]
pub(super) struct RowFacts {
    /// The bytes on which it stays.
    pub stays: ByteSet,
    /// The code of its token if the text ends there.
    pub at_end: Code,
    /// The tag that a code by row stands for.
    pub tag: Tag,
}

pub(crate) struct Table {
    cells: Vec<Packed>,
    rows: Vec<RowFacts>,
    /// The tags of `rows` again, close together, if any code is by row.
    row_tags: Vec<Tag>,
    /// The rows that stay on some ASCII byte come last.
    first_looping: Row,
    legend: Legend,
    layout: Layout,
    /// The first code that is not [plain](Self::is_plain).
    first_unplain: Code,
}

impl Table {
    /// Asserts what the unchecked look-up relies on.
    pub(super) fn new(cells: Vec<Packed>, rows: Vec<RowFacts>, legend: Legend, layout: Layout) -> Table {
        let last_row = cells.iter().map(|cell| cell.0).max().map_or(0, |cell| Packed(cell).row().index());
        assert!(last_row < rows.len() && cells.len() == 256 * rows.len() && rows.len() <= Packed::MOST_ROWS);
        let first_looping = Row::new(rows.partition_point(|row| row.stays.is_empty()));
        let row_tags = rows.iter().filter(|_| legend.first_by_row < legend.first_stop).map(|row| row.tag).collect();
        let first_unplain = if layout.starts.len() == 1 { legend.first_by_row } else { Code::NONE };
        Table { cells, rows, row_tags, first_looping, legend, layout, first_unplain }
    }

    /// The entry of `mode` after a token of the class `previous`.
    #[inline(always)]
    pub fn entry(&self, mode: ModeId, previous: Previous) -> Entry {
        Entry { mode: self.head_of(mode), previous }
    }

    /// The first mode of the family of `mode`.
    #[inline(always)]
    pub fn head_of(&self, mode: ModeId) -> ModeId {
        self.layout.heads[mode.index()]
    }

    /// Where a token starts. Any mode of a family will do.
    #[inline(always)]
    pub fn start(&self, entry: Entry) -> Cell<'_> {
        self.at(self.layout_of(entry).0)
    }

    #[inline(always)]
    fn layout_of(&self, Entry { mode, previous }: Entry) -> (Row, usize) {
        self.layout.starts[mode.index() * self.layout.classes + previous.0 as usize]
    }

    /// Brings a mode and a class past a token with `code`, which is no stop.
    #[inline(always)]
    pub fn follow(&self, code: Code, at: &mut Entry) {
        if let Some(next) = self.resumes(code) {
            // Within a family, only a stop changes the mode.
            let mode = if self.head_of(at.mode) == next.mode { at.mode } else { next.mode };
            *at = Entry { mode, ..next };
        }
    }

    #[inline(always)]
    pub fn at(&self, row: Row) -> Cell<'_> {
        assert!(row.index() < self.rows.len());
        Cell { cells: &self.cells, packed: Packed::new(row, Code::NONE) }
    }

    /// The bytes on which the row of `cell` stays, if there are any.
    #[inline(always)]
    pub fn loop_of(&self, cell: Cell) -> Option<&ByteSet> {
        (cell.row() >= self.first_looping).then(|| &self.rows[cell.row().index()].stays)
    }

    /// The code of the token if the text ends in `row`, unless that would be a stop.
    #[inline(always)]
    pub fn code_at_end(&self, row: Row) -> Option<Code> {
        Some(self.rows[row.index()].at_end).filter(|&code| code != Code::NONE)
    }

    #[inline(always)]
    pub fn first_by_row(&self) -> Code {
        self.legend.first_by_row
    }

    #[inline(always)]
    pub fn first_stop(&self) -> Code {
        self.legend.first_stop
    }

    /// Whether `code` is its token's tag and leads to the table's only entry.
    #[inline(always)]
    pub fn is_plain(&self, code: Code) -> bool {
        code < self.first_unplain
    }

    /// Whether the tags of some tokens are those of their rows.
    #[inline(always)]
    pub fn is_wide(&self) -> bool {
        !self.row_tags.is_empty()
    }

    /// The tag of a token that ended in `row` with `code`, which is no stop.
    #[inline(always)]
    pub fn tag(&self, code: Code, row: Row) -> Tag {
        std::hint::select_unpredictable(code < self.legend.first_by_row, code.byte().into(), self.tag_of_row(row))
    }

    /// The tag that a code by row stands for in `row`.
    #[inline(always)]
    pub fn tag_of_row(&self, row: Row) -> Tag {
        self.row_tags.get(row.index()).copied().unwrap_or(0)
    }

    /// Where the token after `code` was begun, if one was.
    #[inline(always)]
    pub fn resumes(&self, code: Code) -> Option<Entry> {
        self.legend.resumes[code.index()]
    }

    /// What decides the token at the stop `code` in `mode`, if it has ended there.
    #[inline(always)]
    pub fn decision(&self, code: Code, mode: ModeId) -> Option<&Decision> {
        let Stop::Ended(decisions) = &self.legend.stops[code.index()] else { return None };
        Some(Decision::of_member(decisions, self.layout.members[mode.index()]))
    }

    #[inline(always)]
    pub fn has_shortcuts(&self) -> bool {
        !self.layout.shortcuts.is_empty()
    }

    /// All that the token at `stop` does in `mode`, if that is simple.
    #[inline(always)]
    pub fn shortcut(&self, stop: Code, mode: ModeId) -> Option<&Shortcut> {
        self.layout.shortcuts.get(Layout::index_of_shortcut(self.legend.first_stop, mode, stop))?.as_ref()
    }

    /// For each byte, whether no token starts with it.
    #[inline]
    pub fn starts_nothing(&self, entry: Entry) -> &[bool; 256] {
        &self.layout.starts_nothing[self.layout_of(entry).1]
    }
}

/// A set of bytes, laid out for a vector shuffle.
#[derive(Clone, Copy, Default)]
pub(crate) struct ByteSet {
    /// For each low nibble, a bit for each high nibble with which it makes an ASCII member.
    pub nibbles: [u8; 16],
    /// Whether all bytes beyond ASCII are members, or none.
    pub beyond_ascii: bool,
}

impl ByteSet {
    pub fn of(is_member: impl Fn(u8) -> bool) -> ByteSet {
        let mut set = ByteSet { nibbles: [0; 16], beyond_ascii: (0xc2..=0xf4).all(&is_member) };
        (0..0x80).filter(|&byte| is_member(byte)).for_each(|byte| set.nibbles[byte as usize & 15] |= 1 << (byte >> 4));
        set
    }

    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        if byte.is_ascii() { self.nibbles[byte as usize & 15] >> (byte >> 4) & 1 == 1 } else { self.beyond_ascii }
    }

    /// How many ASCII bytes are members.
    pub fn len(&self) -> u32 {
        u128::from_le_bytes(self.nibbles).count_ones()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}
