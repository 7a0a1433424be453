//! Compares and searches for a text, in its own case or in any, with no memory to speak of.
//!
//! A needle may come from the input, and be as long as that. So the search is that of Rabin and Karp: a hash of the last so many
//! characters rolls through the text, and only where it is the needle's are they compared. A text that is made to have that hash
//! again and again costs time, which is counted, and never gives a wrong answer.

use crate::blocks::search::{Comparison, Search};
use crate::text::Text;

/// An odd number whose bits are well mixed.
const FACTOR: u64 = 0x9e37_79b9_7f4a_7c15;

/// Gives one character that stands for all the cases of another.
pub type Fold = fn(char) -> char;

/// The characters to look for.
pub struct Needle<C> {
    pub characters: C,
    /// There is one if they may be in any case.
    pub fold: Option<Fold>,
}

impl<C: Iterator<Item = char> + Clone> Needle<C> {
    /// How far the text from `at` agrees with the needle.
    #[inline]
    pub fn compare<T: Text + ?Sized>(&self, text: &T, mut at: usize) -> Comparison {
        for wanted in self.characters.clone() {
            match text.char_at(at) {
                Some((c, after)) if c == wanted || self.folded(c) == self.folded(wanted) => at = after,
                _ => return Comparison { end: at, is_whole: false },
            }
        }
        Comparison { end: at, is_whole: true }
    }

    /// The end of the needle, if it stands at `at`.
    #[inline]
    pub fn end_at<T: Text + ?Sized>(&self, text: &T, at: usize) -> Option<usize> {
        let comparison = self.compare(text, at);
        if comparison.is_whole { Some(comparison.end) } else { None }
    }

    /// The first place from `from` on where the needle stands. It gives up once it has read more than `allowance`.
    pub fn find<T: Text + ?Sized>(&self, text: &T, from: usize, allowance: usize) -> Search {
        let mut wanted: u64 = 0;
        let mut hash: u64 = 0;
        // This is what a character counts for in the hash by the time that it drops out.
        let mut weight: u64 = 1;
        let mut start = from;
        let mut end = from;
        for c in self.characters.clone() {
            let Some((next, after)) = text.char_at(end) else { return Search { found: None, work: end - from } };
            wanted = self.rolled(wanted, c);
            hash = self.rolled(hash, next);
            weight = weight.wrapping_mul(FACTOR);
            end = after;
        }
        let mut compared_in_vain: usize = 0;
        while compared_in_vain <= allowance {
            if hash == wanted {
                let comparison = self.compare(text, start);
                if comparison.is_whole {
                    return Search { found: Some(start..end), work: end - from + compared_in_vain };
                }
                compared_in_vain += comparison.end - start;
            }
            let Some((first, second)) = text.char_at(start) else { break };
            let Some((next, after)) = text.char_at(end) else { break };
            hash = self.rolled(hash, next).wrapping_sub(self.rolled(0, first).wrapping_mul(weight));
            start = second;
            end = after;
        }
        Search { found: None, work: end - from + compared_in_vain }
    }

    #[inline(always)]
    fn folded(&self, c: char) -> char {
        self.fold.map_or(c, |fold| fold(c))
    }

    #[inline(always)]
    fn rolled(&self, hash: u64, next: char) -> u64 {
        hash.wrapping_mul(FACTOR).wrapping_add(u64::from(self.folded(next)))
    }
}

/// What `c` is folded to. `beyond_ascii` has the pairs for the other characters, in order.
pub fn fold_by(beyond_ascii: &[(char, char)], c: char) -> char {
    if c.is_ascii() {
        return c.to_ascii_uppercase();
    }
    match beyond_ascii.binary_search_by_key(&c, |pair| pair.0) {
        Ok(index) => beyond_ascii[index].1,
        Err(_) => c,
    }
}
