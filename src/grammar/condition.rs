use std::fmt;
use std::sync::Arc;

use crate::pattern::Pattern;

/// Something that must hold around a match for it to count.
#[derive(Clone, Debug)]
pub(crate) enum Condition<K> {
    LineStart,
    FollowedBy { pattern: Pattern, wanted: bool },
    AfterKind { kinds: Vec<K>, wanted: bool },
    AfterText { texts: Vec<String>, wanted: bool },
    StartsWhere(CharTest),
}

/// A test of a token's first character and the one before it.
#[derive(Clone)]
pub(crate) struct CharTest(pub Arc<dyn Fn(char, Option<char>) -> bool + Send + Sync>);

impl fmt::Debug for CharTest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a predicate")
    }
}

impl<K> Condition<K> {
    pub(super) fn map_kinds<L>(self, map: &mut impl FnMut(K) -> L) -> Condition<L> {
        match self {
            Condition::LineStart => Condition::LineStart,
            Condition::FollowedBy { pattern, wanted } => Condition::FollowedBy { pattern, wanted },
            Condition::AfterKind { kinds, wanted } => {
                Condition::AfterKind { kinds: kinds.into_iter().map(map).collect(), wanted }
            }
            Condition::AfterText { texts, wanted } => Condition::AfterText { texts, wanted },
            Condition::StartsWhere(test) => Condition::StartsWhere(test),
        }
    }
}
