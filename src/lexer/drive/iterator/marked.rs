//! Tokens with two places among them, which only move forward.

use crate::token::Raw;

/// ```text
/// tokens    a b c d e f g
///               ^     ^
///          behind     marked
/// ```
///
/// Invariant: `behind <= marked <= tokens.len()`, while the tokens are not lent.
#[derive(Clone, Default)]
pub(super) struct Marked {
    /// More may be appended at any time.
    pub tokens: Vec<Raw>,
    behind: usize,
    marked: usize,
}

impl Marked {
    /// How many lie behind the caller, and can be dropped.
    pub fn behind(&self) -> usize {
        self.behind
    }

    /// How many the mark has got past.
    pub fn marked(&self) -> usize {
        self.marked
    }

    pub fn last_behind(&self) -> Option<Raw> {
        self.tokens[..self.behind].last().copied()
    }

    /// Those that the mark has got past, and the caller has not.
    pub fn between(&self) -> &[Raw] {
        &self.tokens[self.behind..self.marked]
    }

    /// Moves the mark past `count` more, or all that there are, and returns them.
    pub fn mark(&mut self, count: usize) -> &[Raw] {
        let from = self.marked;
        self.marked = from.saturating_add(count).min(self.tokens.len());
        &self.tokens[from..self.marked]
    }

    /// Puts the first `count` behind the caller, as far as they are marked.
    pub fn leave_behind(&mut self, count: usize) {
        self.behind = count.clamp(self.behind, self.marked);
    }

    pub fn drop_behind(&mut self) {
        self.tokens.drain(..self.behind);
        (self.behind, self.marked) = (0, self.marked - self.behind);
    }

    pub fn drop_unmarked(&mut self) {
        self.tokens.truncate(self.marked);
    }

    pub fn clear(&mut self) {
        self.tokens.clear();
        (self.behind, self.marked) = (0, 0);
    }
}
