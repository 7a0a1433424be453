//! Tokens as one line of text. The program that runs generated lexers holds this file too.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::{format, string::String};

/// The tokens that are shown in full.
const SHOWN: usize = 500;

/// Each token is its range, its kind, whether it is trivia, and its error.
pub fn summary<'t>(tokens: impl Iterator<Item = (Range<usize>, &'t str, bool, Option<&'t str>)>) -> String {
    let mut shown = String::new();
    let mut hasher = DefaultHasher::new();
    let mut count = 0;
    let mut last_error = None;
    for token in tokens {
        if count < SHOWN {
            shown += &format!("{token:?}");
        }
        token.hash(&mut hasher);
        count += 1;
        last_error = token.3.or(last_error);
    }
    format!("{count} tokens, last error {last_error:?}, hash {:x}: {shown}", hasher.finish())
}
