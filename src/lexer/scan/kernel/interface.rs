use crate::lexer::table::Code;
use crate::lexer::table::{ByteSet, Cell, Entry, Packed, Table};
use crate::token::{Raw, Tag};

/// Codes that are looked at together. As many may be read, though not used, after those of a lane.
pub(super) const SLACK: usize = 64;

pub(in crate::lexer::scan) const LANES: usize = 8;

/// Bytes that a lane covers at most. Not a power of two, so that the lanes use different cache sets.
pub(in crate::lexer::scan) const STRIDE: usize = 2048 + 64;

pub(in crate::lexer::scan) const STRETCHES: usize = LANES * STRIDE + SLACK;

/// The bytes of each lane, and later their codes.
pub(in crate::lexer::scan) type Stretches = [u8; STRETCHES];

pub(in crate::lexer::scan) trait Kernel: Copy {
    /// Does `work`, which is inlined, with the kernel's instructions at the compiler's disposal.
    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn next(self, cell: Cell<'_>, byte: u8) -> Cell<'_> {
        cell.next(byte)
    }

    /// Replaces at least the first `length` bytes of each of the first `N` lanes, which starts at its entry, by their codes.
    #[inline(always)]
    fn encode<const N: usize>(self, table: &Table, entries: [Entry; LANES], stretches: &mut Stretches, length: usize) {
        interleave::<N>(table, entries, length, |index, cell| {
            let next = self.next(cell, stretches[index]);
            stretches[index] = next.code().byte();
            next
        });
    }

    /// Runs all lanes through the table, and notes the cell of each byte as well as its code.
    #[inline(always)]
    fn encode_with_cells(
        self,
        table: &Table,
        entries: [Entry; LANES],
        stretches: &mut Stretches,
        cells: &mut [Packed; STRETCHES],
        length: usize,
    ) {
        interleave::<LANES>(table, entries, length, |index, cell| {
            let next = self.next(cell, stretches[index]);
            cells[index] = next.packed();
            next
        });
        for (codes, cells) in stretches.chunks_exact_mut(STRIDE).zip(cells.chunks_exact(STRIDE)) {
            for (code, cell) in codes.iter_mut().zip(&cells[..length]) {
                *code = cell.code().byte();
            }
        }
    }

    /// The offset from `at` on of the first byte on which `cell` does not stay, or of the end. It may stop sooner.
    /// `set` is the cell's loop.
    fn skip(self, cell: Cell, set: &ByteSet, bytes: &[u8], at: usize) -> usize;

    /// A bit for each of `codes` that is not [`Code::NONE`], and one for each that is `least` or more.
    fn marks(self, codes: &[u8; SLACK], least: Code) -> (u64, u64);

    /// Pushes a token for each of `codes` whose bit is set in `ends`. The first code is for the offset `base`.
    #[inline(always)]
    fn push_marked(self, codes: &[u8; SLACK], mut ends: u64, base: usize, out: &mut Vec<Raw>) {
        // Whole eights are written and the surplus is dropped, as the end of an exact loop would be mispredicted.
        let length = out.len() + ends.count_ones() as usize;
        let first = Raw::new(base, 0);
        while out.len() < length {
            out.extend((0..8).map(|_| {
                let index = (ends | 1 << 63).trailing_zeros() as usize;
                ends &= ends.wrapping_sub(1);
                first.plus(index, codes[index].into())
            }));
        }
        out.truncate(length);
    }

    /// Pushes a token for each code among the first `length` of `codes`, of which the first is for the offset `base`.
    /// [`SLACK`] more codes must follow the `length`.
    ///
    /// `on_stop` is given the code and the end of each stop, and gives its token's tag if it can. If not, this ends before
    /// that token, and returns them.
    #[inline(always)]
    fn extract(
        self,
        codes: &[u8],
        length: usize,
        base: usize,
        first_stop: Code,
        out: &mut Vec<Raw>,
        mut on_stop: impl FnMut(Code, usize) -> Option<Tag>,
    ) -> Option<(Code, usize)> {
        for (group_index, group) in codes[..length + SLACK - 1].as_chunks::<SLACK>().0.iter().enumerate() {
            let first = SLACK * group_index;
            let count = out.len();
            let within = u64::MAX >> SLACK.saturating_sub(length - first);
            let (ends, stops) = self.marks(group, first_stop);
            self.push_marked(group, ends & within, base + first, out);
            let mut stops = stops & within;
            let tokens = &mut out[count..];
            while stops != 0 {
                let index = stops.trailing_zeros() as usize % SLACK;
                let code = Code::of_byte(group[index]);
                let end = base + first + index;
                let earlier = (ends & !(u64::MAX << index)).count_ones() as usize;
                let Some(tag) = on_stop(code, end) else {
                    out.truncate(count + earlier);
                    return Some((code, end));
                };
                tokens[earlier] = Raw::new(end, tag);
                stops &= stops - 1;
            }
        }
        None
    }
}

#[inline(always)]
fn interleave<'t, const N: usize>(
    table: &'t Table,
    entries: [Entry; LANES],
    length: usize,
    mut step: impl FnMut(usize, Cell<'t>) -> Cell<'t>,
) {
    let mut cells: [Cell; N] = std::array::from_fn(|lane| table.start(entries[lane]));
    for at in 0..length.min(STRIDE) {
        for (lane, cell) in cells.iter_mut().enumerate() {
            *cell = step(lane * STRIDE + at, *cell);
        }
    }
}
