//! Keywords in any case.

use crate::pattern::CharSet;

/// The characters that stand for `c` in a keyword of any case.
///
/// ASCII and other letters never stand for each other, so `ſelect` and a Kelvin sign make no keyword.
pub fn keyword_cases(c: char) -> Vec<char> {
    if c.is_ascii() {
        return vec![c.to_ascii_uppercase(), c.to_ascii_lowercase()];
    }
    CharSet::any_case(c).chars().filter(|case| !case.is_ascii()).collect()
}

/// One spelling for all the cases of a keyword.
pub fn fold_keyword(word: &str) -> String {
    word.chars().map(|c| if c.is_ascii() { c.to_ascii_uppercase() } else { keyword_cases(c)[0] }).collect()
}
