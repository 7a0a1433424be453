//! What a built-in pass is to whoever runs it.

use crate::ids::Tag;

/// A pass that remembers an `S` between tokens. The input starts with the default.
pub trait Rewriter<S> {
    /// Takes one token, and gives any number.
    fn step(&self, state: &mut S, token: &mut impl Current);

    /// Takes the end of the input, as an empty token that is not to be given.
    fn finish(&self, state: &mut S, end: &mut impl Current);

    /// If `step` would just give a token of `tag` as it is, this may do to the state what `step` would, and return `true`.
    #[inline(always)]
    fn pass_over(&self, _state: &mut S, _tag: Tag) -> bool {
        false
    }
}

/// The token that a pass is at, and the way to give tokens to the next.
///
/// What a pass does not give is part of the next token that it gives, which is how tokens are joined.
pub trait Current {
    fn tag(&self) -> Tag;

    fn bytes(&self) -> &[u8];

    fn byte_before(&self) -> Option<u8>;

    /// Gives a token that ends where this one does.
    fn give(&mut self, tag: Tag);

    /// Gives a token that ends where this one starts: all that has been held back, or else an empty marker.
    fn give_before(&mut self, tag: Tag);
}
