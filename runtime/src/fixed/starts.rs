//! Where the automaton starts, which may depend on the character before the token.

use crate::fixed::table::Table;

/// The number of contexts: the sorts of character that an assertion can tell apart.
pub const CONTEXT_COUNT: usize = 6;

pub trait Starts: Table {
    /// The start state of each root. If that depends on the character before, there is one for each context.
    const STARTS: &'static [u16];
    const STARTS_PER_ROOT: usize;

    #[inline(always)]
    fn start_state(bytes: &[u8], root: usize, at: usize) -> u16 {
        let context = if Self::STARTS_PER_ROOT > 1 { Self::context_before(bytes, at) } else { 0 };
        Self::STARTS[root * Self::STARTS_PER_ROOT + context]
    }

    /// The context of the character before `at`. The start of the text has that of its end.
    fn context_before(bytes: &[u8], at: usize) -> usize {
        let before = bytes[..at].iter().rposition(|byte| !Self::IS_UTF8 || byte & 0xc0 != 0x80);
        let class = before.map_or(Self::WIDTH - 1, |before| Self::class_at(bytes, before).0);
        Self::CONTEXTS[class].into()
    }

    /// One number for the contexts on both sides of `at`.
    fn contexts_at(bytes: &[u8], at: usize) -> usize {
        let (after, _) = Self::class_at(bytes, at);
        CONTEXT_COUNT * Self::context_before(bytes, at) + usize::from(Self::CONTEXTS[after])
    }
}
