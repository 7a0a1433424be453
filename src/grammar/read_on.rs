//! What a rule with [`read_on`](super::Rule::read_on) is made of, so that later settings can still change its pattern.

use std::fmt;
use std::sync::Arc;

use crate::pattern::{Length, Pattern, read_on};

type Read = dyn Fn(&str, &str) -> Result<usize, usize> + Send + Sync;

#[derive(Clone)]
pub(super) struct ReadOn {
    /// The rule's own pattern.
    pub written: Pattern,
    pub is_longest: bool,
    read: Arc<Read>,
}

impl ReadOn {
    pub fn new<L: Length>(
        written: Pattern,
        is_longest: bool,
        read: impl Fn(&str, &str) -> L + Send + Sync + 'static,
    ) -> ReadOn {
        ReadOn { written, is_longest, read: Arc::new(move |matched, rest| read(matched, rest).length()) }
    }

    /// The pattern that the function reads on from.
    pub fn head(&self) -> Pattern {
        let longest = if self.is_longest { self.written.longest() } else { None };
        longest.unwrap_or_else(|| self.written.clone())
    }

    /// The pattern of the whole token.
    pub fn after(&self, head: Pattern) -> Pattern {
        let read = self.read.clone();
        read_on(head, move |matched, rest| read(matched, rest))
    }
}

impl fmt::Debug for ReadOn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a function")
    }
}
