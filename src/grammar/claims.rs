//! Which files a grammar is for.

#[derive(Clone, Debug, Default)]
pub(crate) struct Claims {
    pub file_names: Vec<String>,
    pub interpreters: Vec<String>,
    pub related: Vec<String>,
    pub signs: Option<Signs>,
}

/// Regexes that tell this grammar's files among those `of` another.
#[derive(Clone, Debug)]
pub(crate) struct Signs {
    pub of: String,
    pub regexes: Vec<String>,
    /// After one of these, the others no longer count.
    pub unless: Vec<String>,
}
