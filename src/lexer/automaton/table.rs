/// The bits of an entry that are the offset of the next row.
pub(crate) const ROW: u32 = !0xff;

/// The first tags are those that the table's codes stand for.
pub(crate) const CODES: usize = 256;

/// The automaton over bytes: 256 entries a row, each the next row and a *code* in the low byte.
///
/// A code other than 0 says that a token ended before this byte, and the row is then already the
/// one after the next token's first byte. A code below `special` is that token's tag. From
/// `special` on, the token changes the mode stack, or the table cannot tell and the row is a guess.
///
/// The first byte of a character takes the step for all of it, and every row stays where it is on
/// the others. Where the first byte does not decide, the code is special.
pub(crate) struct Table {
    /// Row `n` is where a token of mode `n` starts. Every entry's row is inside the table.
    pub(super) entries: Vec<u32>,
    /// For each row, the bytes on which it stays.
    pub(super) loops: Vec<ByteSet>,
    /// The offset from which on the rows have such bytes.
    pub(super) first_looping: u32,
    /// For each row, the tag of its token if the text ends there, or 0.
    pub(super) at_end: Vec<u8>,
    /// For each code, the mode in which the next token was begun, if one was.
    pub(super) resumes: [Option<u16>; CODES],
    /// For each special code, whether it is the tag of a token that pushes or pops.
    pub(super) acts: [bool; CODES],
    pub special: u8,
    /// Codes below this one leave the mode as it is.
    pub plain: u8,
    /// For each mode, the bytes with which no token starts.
    pub(super) starts_nothing: Vec<[bool; 256]>,
}

impl Table {
    /// Asserts what the unchecked look-up relies on.
    pub(super) fn checked(self) -> Table {
        let last_row = self.entries.iter().map(|entry| entry & ROW).max().unwrap_or(0) as usize;
        assert!(self.entries.len() >= (last_row + 256).max(256 * self.starts_nothing.len()));
        self
    }

    #[inline(always)]
    pub fn entries(&self) -> &[u32] {
        &self.entries
    }

    #[inline(always)]
    pub fn start(&self, mode: u16) -> u32 {
        assert!((mode as usize) < self.starts_nothing.len());
        u32::from(mode) << 8
    }

    /// The bytes on which the row of `entry` stays, if there are any.
    #[inline(always)]
    pub fn loop_of(&self, entry: u32) -> Option<&ByteSet> {
        (entry >= self.first_looping).then(|| &self.loops[entry as usize >> 8])
    }

    #[inline(always)]
    pub fn code_at_end(&self, entry: u32) -> u8 {
        self.at_end[(entry & ROW) as usize >> 8]
    }

    #[inline(always)]
    pub fn resumes(&self, code: u8) -> Option<u16> {
        self.resumes[code as usize]
    }

    #[inline(always)]
    pub fn acts(&self, code: u8) -> bool {
        self.acts[code as usize]
    }

    #[inline]
    pub fn starts_nothing(&self, mode: u16, byte: u8) -> bool {
        self.starts_nothing[mode as usize][byte as usize]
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
}
