use crate::source::Origin;
use crate::token::TokenKind;

/// The mode in which lexing starts, and to which a rule belongs unless it says otherwise.
pub(crate) const MAIN: &str = "main";

/// How the rules of a mode compete.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Matching {
    /// The longest match wins, and the earlier rule wins a tie.
    #[default]
    Longest,
    /// The first rule that matches wins.
    First,
}

/// The settings of one mode, for [`Grammar::mode`](super::Grammar::mode).
///
/// A mode needs none to exist: naming it in a rule is enough.
#[derive(Clone, Debug)]
pub struct Mode<K> {
    pub(crate) name: String,
    pub(crate) matching: Option<Matching>,
    pub(crate) unmatched: Option<K>,
    pub(crate) unclosed: Option<String>,
    pub(crate) inherits: Vec<String>,
    pub(crate) origin: Option<Origin>,
}

impl<K: TokenKind> Mode<K> {
    /// The mode `name`, with the grammar's own settings.
    pub fn new(name: impl Into<String>) -> Self {
        Mode { name: name.into(), matching: None, unmatched: None, unclosed: None, inherits: Vec::new(), origin: None }
    }

    /// How rules compete in this mode.
    pub fn matching(self, matching: Matching) -> Self {
        Mode { matching: Some(matching), ..self }
    }

    /// The kind of text that no rule of this mode matches, which then is no error.
    pub fn unmatched(self, kind: K) -> Self {
        Mode { unmatched: Some(kind), ..self }
    }

    /// Makes it an error for the input to end inside this mode: an empty token with `message`.
    pub fn must_close(self, message: impl Into<String>) -> Self {
        Mode { unclosed: Some(message.into()), ..self }
    }

    /// Gives the mode all the rules of `other`, after its own. Settings such as `must_close` do not come along.
    pub fn inherits(mut self, other: impl Into<String>) -> Self {
        self.inherits.push(other.into());
        self
    }

    /// Takes from `base` what is not set here.
    pub(super) fn fill_from(&mut self, base: Mode<K>) {
        self.matching = self.matching.or(base.matching);
        self.unmatched = self.unmatched.or(base.unmatched);
        self.unclosed = self.unclosed.take().or(base.unclosed);
        if self.inherits.is_empty() {
            self.inherits = base.inherits;
        }
    }

    pub(super) fn map_kinds<L>(self, map: &mut impl FnMut(K) -> L) -> Mode<L> {
        Mode {
            name: self.name,
            matching: self.matching,
            unmatched: self.unmatched.map(map),
            unclosed: self.unclosed,
            inherits: self.inherits,
            origin: self.origin,
        }
    }
}
