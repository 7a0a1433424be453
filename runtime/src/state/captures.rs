//! The words that rules have captured for their modes.

use crate::stack::Stack;

/// A word of the type `W`, with the number of modes that were pushed when it was captured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Captured<W> {
    depth: usize,
    word: W,
}

/// Invariant: the depths rise, so there is at most one more word than there are modes pushed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Captures<S>(S);

impl<S> Captures<S> {
    /// The word that the rules see: that of the innermost mode which has one.
    #[inline]
    pub fn current<'c, W: 'c>(&'c self) -> Option<&'c W>
    where
        S: Stack<Captured<W>>,
    {
        self.0.last().map(|captured| &captured.word)
    }

    /// Gives `word` to the mode that has `depth` modes pushed below it.
    pub fn capture<W>(&mut self, depth: usize, word: W)
    where
        S: Stack<Captured<W>>,
    {
        self.drop_from(depth);
        let has_room = self.0.try_push(Captured { depth, word });
        debug_assert!(has_room, "there is room for a word at each depth");
    }

    /// Drops the words of the modes from `depth` on.
    #[inline]
    pub fn drop_from<W>(&mut self, depth: usize)
    where
        S: Stack<Captured<W>>,
    {
        while self.0.last().is_some_and(|captured| captured.depth >= depth) {
            self.0.drop_last();
        }
    }
}
