//! The numbers by which a lexer names things.

/// Stands for all about a token but its place: its kind, its rule, its error and its decoder.
pub type Tag = u16;

/// The index of a rule in its grammar.
pub type RuleId = u32;

macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident($integer:ty);)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub $integer);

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

indices! {
    /// A mode of one lexer.
    ModeId(u16);
    /// A place to start the automaton from: the rules that a mode allows after some token, or one look-ahead.
    Root(u32);
    /// A state of the automaton over characters.
    StateId(u32);
    /// The class of the last token that was not trivia. Tokens of one class allow the same rules after them.
    /// The default is the class of no token.
    Previous(u32);
    /// Which of the texts that conditions and passes ask about a token is.
    Spelling(u32);
}

impl ModeId {
    /// The mode in which lexing starts.
    pub const MAIN: ModeId = ModeId(0);
}

impl StateId {
    /// The state in which no rule can match any more.
    pub const DEAD: StateId = StateId(0);
}

impl Spelling {
    /// The spelling of a text that nothing asks about.
    pub const OTHER: Spelling = Spelling(0);
}
