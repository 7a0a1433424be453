//! The state of the lazy iterator, as a value that can be kept and compared.

use crate::lexer::scan::{Place, Settlement};
use crate::pass::Pipeline;
use crate::token::Raw;

/// What a lexer knows at one place in a text, without the place itself.
///
/// If two states are equal and the same text follows them, so do the same tokens. A state holds all that a
/// rule can see behind it, any text that a pass has read ahead, and where rules are reading far in vain, how the limit
/// [`backtracking`](crate::Limits::backtracking) will decide. To keep the tokens of a text that is
/// edited, use a [`Document`](crate::Document), which also knows how far each token depends on what follows it.
///
/// ```
/// let lexer = nomlex::Registry::new().grammar("xml")?.build()?;
/// let text = "<a b='c'>";
/// let mut tokens = lexer.tokens(text);
/// tokens.nth(1);
/// let (offset, state) = (tokens.offset(), tokens.save());
/// assert!(lexer.resume(text, offset, &state)?.eq(tokens));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    pub(super) lexer: u64,
    /// The character before the place, or one that no rule can tell from it.
    pub(super) behind: Option<char>,
    /// A byte-order mark follows, which anywhere else would be a character like any other.
    pub(super) is_before_mark: bool,
    pub(super) progress: Progress,
}

/// How far a run has got, in offsets from the end of the last token that it has given.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Progress {
    /// Where scanning starts again.
    pub place: Place,
    /// The tokens from `place` on that passes have already read. Scanning must find them again.
    pub read: Vec<Raw>,
    /// How the debt ends that `place` is in, if it is in one.
    pub settlement: Option<Settlement>,
    /// The text up to the end of `read`.
    pub text: String,
    /// Passes have been told that the input ends after `read`.
    pub is_done: bool,
    pub pipeline: Pipeline,
    /// The tokens that passes have made, and the caller has not yet taken.
    pub ready: Vec<Raw>,
}
