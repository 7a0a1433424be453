use crate::pattern::Pattern;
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
