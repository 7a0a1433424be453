//! The finished table, and all that a scan asks of it.

use nomlex_compiler::program::Decision;
use nomlex_runtime::ids::{ModeId, Previous, Tag};

use super::byte_set::ByteSet;
use super::cells::{Cell, Cells};
use super::codes::{CodeBook, Stop};
use super::ids::{Code, Entry, Row};
use super::shortcuts::{Shortcut, Shortcuts};

pub(crate) struct Table {
    cells: Cells,
    rows: Vec<RowFacts>,
    /// The tags of `rows` again, close together. It is empty unless some code takes its tag from the row.
    row_tags: Vec<Tag>,
    /// The rows that stay on some ASCII byte come last, from this one on.
    first_looping: Row,
    codes: CodeBook,
    entries: Entries,
    shortcuts: Shortcuts,
    /// The first code that is not [plain](Self::is_plain).
    first_unplain: Code,
}

/// What a table knows about one row.
#[derive(Clone, Copy, Default)]
pub(super) struct RowFacts {
    /// The bytes on which it stays.
    pub stays: ByteSet,
    /// The code of its token if the text ends there.
    pub at_end: Code,
    /// The tag of a token that ends there with a code by row, or 0.
    pub tag: Tag,
}

/// Where the tokens of each mode start.
pub(super) struct Entries {
    /// The number of classes of previous token.
    pub classes: usize,
    /// For each mode and class, its start row and its index in `starts_nothing`.
    pub starts: Vec<(Row, usize)>,
    /// For each byte, whether no token starts with it.
    pub starts_nothing: Vec<[bool; 256]>,
    /// For each mode, the head of its family, and its own index in that.
    pub heads: Vec<ModeId>,
    pub members: Vec<usize>,
}

impl Table {
    pub(super) fn new(
        cells: Cells,
        rows: Vec<RowFacts>,
        codes: CodeBook,
        entries: Entries,
        shortcuts: Shortcuts,
    ) -> Table {
        debug_assert!(rows.is_sorted_by_key(|row| !row.stays.is_empty()), "the rows that loop come last");
        let first_looping = Row::new(rows.partition_point(|row| row.stays.is_empty()));
        let has_codes_by_row = codes.first_by_row < codes.first_stop;
        let row_tags = if has_codes_by_row { rows.iter().map(|row| row.tag).collect() } else { Vec::new() };
        let first_unplain = if entries.starts.len() == 1 { codes.first_by_row } else { Code::NONE };
        Table { cells, rows, row_tags, first_looping, codes, entries, shortcuts, first_unplain }
    }

    /// The entry of the family of `mode`, after a token of the class `previous`.
    #[inline(always)]
    pub fn entry(&self, mode: ModeId, previous: Previous) -> Entry {
        Entry { mode: self.head_of(mode), previous }
    }

    /// The first mode of the family of `mode`.
    #[inline(always)]
    pub fn head_of(&self, mode: ModeId) -> ModeId {
        self.entries.heads[mode.index()]
    }

    /// Where a token starts. Any mode of a family will do.
    #[inline(always)]
    pub fn start(&self, entry: Entry) -> Cell<'_> {
        self.at(self.start_of(entry).0)
    }

    /// For each byte, whether no token starts with it.
    #[inline]
    pub fn starts_nothing(&self, entry: Entry) -> &[bool; 256] {
        &self.entries.starts_nothing[self.start_of(entry).1]
    }

    #[inline(always)]
    fn start_of(&self, entry: Entry) -> (Row, usize) {
        self.entries.starts[entry.mode.index() * self.entries.classes + entry.previous.index()]
    }

    /// Brings `entry` past a token with `code`, which is no stop.
    #[inline(always)]
    pub fn follow(&self, code: Code, entry: &mut Entry) {
        let Some(next) = self.next_entry(code) else { return };
        // Within a family, only a stop changes the mode.
        let mode = if self.head_of(entry.mode) == next.mode { entry.mode } else { next.mode };
        *entry = Entry { mode, ..next };
    }

    /// A cell that leads to `row`.
    #[inline(always)]
    pub fn at(&self, row: Row) -> Cell<'_> {
        self.cells.at(row)
    }

    /// The bytes on which the row of `cell` stays, if there are any.
    #[inline(always)]
    pub fn loop_of(&self, cell: Cell) -> Option<&ByteSet> {
        if cell.row() >= self.first_looping { Some(&self.rows[cell.row().index()].stays) } else { None }
    }

    /// The code of the token if the text ends in `row`, unless that would be a stop.
    #[inline(always)]
    pub fn code_at_end(&self, row: Row) -> Option<Code> {
        let code = self.rows[row.index()].at_end;
        if code == Code::NONE { None } else { Some(code) }
    }

    #[inline(always)]
    pub fn first_by_row(&self) -> Code {
        self.codes.first_by_row
    }

    #[inline(always)]
    pub fn first_stop(&self) -> Code {
        self.codes.first_stop
    }

    /// Whether `code` is its token's tag and leads to the table's only entry.
    #[inline(always)]
    pub fn is_plain(&self, code: Code) -> bool {
        code < self.first_unplain
    }

    /// Whether some tokens have the tags of the rows in which they end.
    #[inline(always)]
    pub fn has_tags_by_row(&self) -> bool {
        !self.row_tags.is_empty()
    }

    /// The tag of a token that ended in `row` with `code`, which is no stop.
    #[inline(always)]
    pub fn tag(&self, code: Code, row: Row) -> Tag {
        debug_assert!(code != Code::NONE && code < self.codes.first_stop);
        std::hint::select_unpredictable(code < self.codes.first_by_row, code.byte().into(), self.tag_of_row(row))
    }

    /// The tag of a token that ends in `row` with a code by row.
    #[inline(always)]
    pub fn tag_of_row(&self, row: Row) -> Tag {
        self.row_tags.get(row.index()).copied().unwrap_or(0)
    }

    /// The entry at which the table has started the token after `code`, if it has started one.
    #[inline(always)]
    pub fn next_entry(&self, code: Code) -> Option<Entry> {
        self.codes.next_entries[code.index()]
    }

    /// What decides the token at the stop `code` in `mode`, if it has ended there.
    #[inline(always)]
    pub fn decision(&self, code: Code, mode: ModeId) -> Option<&Decision> {
        match &self.codes.stops[code.index()] {
            Stop::Ended(decisions) => Some(decisions.of_member(self.entries.members[mode.index()])),
            Stop::Unknown => None,
        }
    }

    #[inline(always)]
    pub fn has_shortcuts(&self) -> bool {
        !self.shortcuts.is_empty()
    }

    /// All that the token at `stop` does in `mode`, if that is only to change modes.
    #[inline(always)]
    pub fn shortcut(&self, stop: Code, mode: ModeId) -> Option<&Shortcut> {
        self.shortcuts.get(self.codes.first_stop, mode, stop)
    }
}
