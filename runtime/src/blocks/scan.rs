//! What a block is tried on, and what comes of it.

/// The text that a block is tried on, and what else it has to know.
pub struct Window<'a, T: ?Sized> {
    pub text: &'a T,
    /// The word that has been captured.
    pub word: Option<&'a T>,
    /// The bytes that may be read in all. A scan that has read more may give any answer.
    pub allowance: usize,
    /// If more text may follow, the bytes from its start that a parser without a `lookahead` waits for.
    pub patience: Option<usize>,
}

impl<T: ?Sized> Clone for Window<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Window<'_, T> {}

impl<'a, T: ?Sized> Window<'a, T> {
    /// All of an input.
    #[inline]
    pub fn whole(text: &'a T) -> Self {
        Window { text, word: None, allowance: usize::MAX, patience: None }
    }
}

/// The result of trying a block at one place. `E` names the error of a malformed token.
#[derive(Clone, Copy)]
pub struct Scan<E> {
    pub found: Option<Match<E>>,
    /// Text beyond this offset cannot change the result. A stream waits for the text up to it.
    pub horizon: usize,
    /// The bytes that have been read, each as often as it was.
    pub work: usize,
}

#[derive(Clone, Copy)]
pub struct Match<E> {
    pub end: usize,
    pub error: Option<E>,
}

impl<E> Scan<E> {
    pub const NOTHING: Self = Scan { found: None, horizon: 0, work: 0 };

    /// The answer of a block that has to wait for more text.
    pub const UNDECIDED: Self = Scan { found: None, horizon: usize::MAX, work: 0 };

    /// The answer of a block that cannot tell its match with the means at hand. It uses up the budget.
    pub const OVERWORKED: Self = Scan { found: None, horizon: usize::MAX, work: usize::MAX };

    /// The result of `next`, which took this scan to get to.
    #[inline]
    pub fn then<F>(self, next: Scan<F>) -> Scan<F> {
        Scan { found: next.found, horizon: self.horizon.max(next.horizon), work: self.work.saturating_add(next.work) }
    }
}
