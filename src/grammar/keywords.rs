use crate::pattern::{CharSet, Pattern};
use crate::source::Origin;

/// A word that gives a whole match another kind.
#[derive(Clone, Debug)]
pub(crate) struct Keyword<K> {
    pub word: String,
    pub kind: K,
    pub origin: Option<Origin>,
}

/// A pattern that does so.
#[derive(Clone, Debug)]
pub(crate) struct Refinement<K> {
    pub pattern: Pattern,
    pub kind: K,
    pub needs_value: bool,
    pub error: Option<String>,
}

/// The characters that stand for `c` in a keyword of any case.
///
/// ASCII and other letters never stand for each other, so `ſelect` and a Kelvin sign make no keyword.
pub(crate) fn keyword_cases(c: char) -> Vec<char> {
    if c.is_ascii() {
        return vec![c.to_ascii_uppercase(), c.to_ascii_lowercase()];
    }
    CharSet::any_case(c)
        .class()
        .iter()
        .flat_map(|range| range.start()..=range.end())
        .filter(|case| !case.is_ascii())
        .collect()
}

/// One spelling for all the cases of a keyword.
pub(crate) fn fold_keyword(word: &str) -> String {
    word.chars().map(|c| if c.is_ascii() { c.to_ascii_uppercase() } else { keyword_cases(c)[0] }).collect()
}
