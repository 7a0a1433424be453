//! The batch of an iterator that hides trivia.
//!
//! A token stores only its end, so each token that is shown is paired with the token before it, which ends at its start:
//!
//! ```text
//! tokens    if · a :
//! pairs     (start, if) (·, a) (a, :)
//! ```

use crate::token::Raw;

/// Replaces `batch` by the pairs of `tokens`, the first of which begins at `start`. `is_shown` is indexed by tag.
#[inline]
pub(super) fn fill(batch: &mut Vec<Raw>, start: usize, tokens: &[Raw], is_shown: &[bool]) {
    batch.resize(2 * tokens.len(), Raw::new(0, 0));
    let (pairs, _) = batch.as_chunks_mut();
    let count = write_all(Raw::new(start, 0), tokens, is_shown, pairs);
    batch.truncate(2 * count);
}

/// Returns the number of pairs.
#[inline(never)]
fn write_all(mut before: Raw, tokens: &[Raw], is_shown: &[bool], pairs: &mut [[Raw; 2]]) -> usize {
    // In a group of a known size, the compiler sees that no index is out of bounds.
    let (groups, rest) = tokens.as_chunks::<8>();
    let mut count = 0;
    for group in groups {
        count += write_group(&mut before, group, is_shown, &mut pairs[count..count + 8]);
    }
    count + write_group(&mut before, rest, is_shown, &mut pairs[count..])
}

#[inline(always)]
fn write_group(before: &mut Raw, tokens: &[Raw], is_shown: &[bool], pairs: &mut [[Raw; 2]]) -> usize {
    let mut count = 0;
    for &raw in tokens {
        // A hidden token is written too, and then overwritten, so that there is no branch to mispredict.
        pairs[count] = [*before, raw];
        count += usize::from(is_shown[raw.tag() as usize]);
        *before = raw;
    }
    count
}
