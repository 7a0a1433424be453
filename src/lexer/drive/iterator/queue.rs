//! Tokens that were scanned ahead, with how far the caller and the replay have got among them.

use crate::token::Raw;

/// ```text
/// tokens    a b c d e f g
///               ^     ^
///        consumed     replayed
/// ```
///
/// Invariant: `consumed <= replayed <= tokens.len()`, except while the tokens are lent to the iterator.
#[derive(Clone, Default)]
pub(super) struct TokenQueue {
    /// More tokens may be appended at any time.
    pub tokens: Vec<Raw>,
    consumed: usize,
    replayed: usize,
}

impl TokenQueue {
    /// The number of tokens that the caller is past. They can be dropped.
    pub fn consumed(&self) -> usize {
        self.consumed
    }

    /// The number of tokens that the replay is past.
    pub fn replayed(&self) -> usize {
        self.replayed
    }

    pub fn last_consumed(&self) -> Option<Raw> {
        self.tokens[..self.consumed].last().copied()
    }

    /// The tokens that the replay is past, and the caller is not.
    pub fn replayed_only(&self) -> &[Raw] {
        &self.tokens[self.consumed..self.replayed]
    }

    /// Moves the replay past `count` more tokens, or all that are left, and returns them.
    pub fn replay(&mut self, count: usize) -> &[Raw] {
        self.check();
        let first = self.replayed;
        self.replayed = first.saturating_add(count).min(self.tokens.len());
        &self.tokens[first..self.replayed]
    }

    /// Moves the caller past the first `count` tokens, but no further than the replay.
    pub fn consume_up_to(&mut self, count: usize) {
        self.check();
        self.consumed = count.clamp(self.consumed, self.replayed);
    }

    pub fn drop_consumed(&mut self) {
        self.check();
        self.tokens.drain(..self.consumed);
        self.replayed -= self.consumed;
        self.consumed = 0;
    }

    pub fn drop_unreplayed(&mut self) {
        self.check();
        self.tokens.truncate(self.replayed);
    }

    pub fn clear(&mut self) {
        self.tokens.clear();
        self.consumed = 0;
        self.replayed = 0;
    }

    fn check(&self) {
        debug_assert!(self.consumed <= self.replayed && self.replayed <= self.tokens.len());
    }
}
