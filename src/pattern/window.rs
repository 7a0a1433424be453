use std::sync::OnceLock;

/// The text at hand, where more may follow.
#[derive(Clone, Copy)]
pub(crate) struct Window<'a> {
    pub text: &'a str,
    /// Room for a copy of the text with a made-up sequel, on which to try a user's parser.
    /// Without it, such a parser is taken to depend on the sequel unless it promises otherwise.
    pub trial: Option<&'a OnceLock<String>>,
}

impl<'a> Window<'a> {
    /// The text and `sequel`, which is the same at each call.
    pub(super) fn followed_by(self, sequel: &str) -> Option<&'a str> {
        Some(self.trial?.get_or_init(|| [self.text, sequel].concat()))
    }
}
