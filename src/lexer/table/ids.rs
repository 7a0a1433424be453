//! The numbers by which the table names things.

use nomlex_runtime::ids::{ModeId, Previous};

/// The number of codes. As many of the first tags are reserved, so that a code can be its token's tag.
pub(crate) const CODES: usize = 256;

/// A state of the table, which has a cell for each byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Row(u32);

/// What the table says about a byte: nothing, or that a token ended before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Code(u8);

/// A set of modes that share their rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct FamilyId(u16);

/// Where the table starts a token: in a mode, and after a class of token.
///
/// The table itself knows only the family of the mode, and names that by its first mode, which is its *head*.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Entry {
    pub mode: ModeId,
    pub previous: Previous,
}

impl Row {
    #[inline(always)]
    pub const fn new(index: usize) -> Row {
        debug_assert!(index <= u32::MAX as usize);
        Row(index as u32)
    }

    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

impl Code {
    /// The token goes on.
    pub const NONE: Code = Code(0);
    /// The table cannot tell the token, and what follows is no token's start.
    pub const LOST: Code = Code(u8::MAX);

    #[inline(always)]
    pub const fn new(index: usize) -> Code {
        debug_assert!(index < CODES);
        Code(index as u8)
    }

    #[inline(always)]
    pub const fn of_byte(byte: u8) -> Code {
        Code(byte)
    }

    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    pub const fn byte(self) -> u8 {
        self.0
    }
}

impl FamilyId {
    pub fn new(index: usize) -> FamilyId {
        debug_assert!(index <= u16::MAX as usize);
        FamilyId(index as u16)
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
