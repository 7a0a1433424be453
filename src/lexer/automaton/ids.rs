//! The numbers by which the engine names things. `docs/architecture.md` has the glossary.

macro_rules! numbers {
    ($($(#[$doc:meta])* $name:ident($integer:ty);)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name($integer);

        impl $name {
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                debug_assert!(index <= <$integer>::MAX as usize);
                $name(index as $integer)
            }

            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

numbers! {
    /// A mode of one lexer.
    ModeId(u16);
    /// Modes that share their rows.
    FamilyId(u16);
    /// A place to start the automaton from: the rules that a mode allows after some token, or one look-ahead.
    Root(u32);
    /// A state of the automaton over characters.
    StateId(u32);
    /// A way to sort the classes into groups.
    PartitionId(u32);
    /// A row of the table over bytes.
    Row(u32);
    /// What the table says about a byte: nothing, or that a token ended before it.
    Code(u8);
}

impl ModeId {
    pub const MAIN: ModeId = ModeId(0);
}

impl StateId {
    /// The state in which no rule can match any more.
    pub const DEAD: StateId = StateId(0);
}

impl PartitionId {
    /// All classes are one group.
    pub const WHOLE: PartitionId = PartitionId(0);
}

impl Code {
    /// The token goes on.
    pub const NONE: Code = Code(0);
    /// The table cannot tell, and what follows is no token's start.
    pub const LOST: Code = Code(u8::MAX);

    #[inline(always)]
    pub const fn of_byte(byte: u8) -> Code {
        Code(byte)
    }

    #[inline(always)]
    pub const fn byte(self) -> u8 {
        self.0
    }
}
