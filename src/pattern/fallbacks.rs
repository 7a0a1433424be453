//! The search of Knuth, Morris and Pratt, which takes its text an item at a time and never goes back.

/// For each start of one wanted text, the longest shorter start that it ends with.
///
/// They are worked out only as far as a match has got, so a long text costs nothing until it nearly matches.
#[derive(Clone, Default)]
pub(crate) struct Fallbacks(Vec<usize>);

impl Fallbacks {
    /// How many items of `wanted` match after `next`, where `matched` did before it. That must be fewer than all.
    #[inline]
    pub fn advance<T: PartialEq>(&mut self, wanted: &[T], mut matched: usize, next: &T) -> usize {
        while matched > 0 && wanted[matched] != *next {
            matched = self.shorten(wanted, matched);
        }
        matched + usize::from(wanted[matched] == *next)
    }

    /// The next shorter match that ends where one of `matched` items does. That must be at least one.
    pub fn shorten<T: PartialEq>(&mut self, wanted: &[T], matched: usize) -> usize {
        while self.0.len() < matched {
            let fallback = match self.0.last() {
                Some(&last) => self.advance(wanted, last, &wanted[self.0.len()]),
                None => 0,
            };
            self.0.push(fallback);
        }
        self.0[matched - 1]
    }
}
