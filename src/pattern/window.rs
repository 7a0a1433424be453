/// The text that a pattern is tried on, and what else it has to know.
#[derive(Clone, Copy)]
pub(crate) struct Window<'a> {
    pub text: &'a str,
    /// If more text may follow, the bytes from its start that a parser without a `lookahead` waits for.
    pub patience: Option<usize>,

    /// The word that has been captured.
    pub word: Option<&'a str>,
    /// The bytes that may be read in all. A scan that has read more may give any answer.
    pub allowance: usize,
}

impl<'a> Window<'a> {
    /// All of an input.
    pub fn whole(text: &'a str) -> Self {
        Window { text, patience: None, word: None, allowance: usize::MAX }
    }
}
