//! A set of bytes, laid out for a vector shuffle.

#[derive(Clone, Copy, Default)]
pub(crate) struct ByteSet {
    /// For each low nibble, a bit for each high nibble with which it makes an ASCII member.
    pub nibbles: [u8; 16],
    /// Either all bytes beyond ASCII are members, or none is.
    pub beyond_ascii: bool,
}

impl ByteSet {
    /// The bytes beyond ASCII are members if all that can start a character are.
    pub fn of(is_member: impl Fn(u8) -> bool) -> ByteSet {
        let mut set = ByteSet { nibbles: [0; 16], beyond_ascii: (0xc2..=0xf4).all(&is_member) };
        for byte in 0..0x80 {
            if is_member(byte) {
                set.nibbles[usize::from(byte & 15)] |= 1 << (byte >> 4);
            }
        }
        set
    }

    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        if byte.is_ascii() { self.nibbles[usize::from(byte & 15)] >> (byte >> 4) & 1 == 1 } else { self.beyond_ascii }
    }

    /// How many ASCII bytes are members.
    pub fn len(&self) -> u32 {
        u128::from_le_bytes(self.nibbles).count_ones()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}
