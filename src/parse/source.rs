use std::cell::RefCell;

use super::expected::Notes;
use super::negation::Site;
use crate::source::Diagnostic;
use crate::token::{TokenKind, TokenList};
use crate::typed::LexError;

/// Tokens that are being parsed. `T` is the enum of [typed tokens](super::typed).
///
/// It notes how far parsers got and what they wanted there, even inside `opt` and `many0`, which drop their errors.
pub struct Source<'a, K = &'static str, T = ()> {
    pub(super) tokens: TokenList<'a, K>,
    /// For typed tokens, what each token has become, unless it is passed over.
    pub(super) variants: Vec<Option<Result<T, LexError>>>,
    pub(super) notes: RefCell<Notes<K>>,
    pub(super) negation: Site,
}

impl<'a, K: TokenKind> Source<'a, K> {
    /// Gets `tokens` ready for parsing.
    pub fn new(tokens: TokenList<'a, K>) -> Self {
        Source::with_variants(tokens, Vec::new())
    }
}

impl<'a, K: TokenKind, T> Source<'a, K, T> {
    pub(super) fn with_variants(tokens: TokenList<'a, K>, variants: Vec<Option<Result<T, LexError>>>) -> Self {
        Source { tokens: tokens.contiguous(), variants, notes: RefCell::new(Notes::new()), negation: Site::of_not() }
    }

    /// The tokens, trivia included.
    pub fn tokens(&self) -> &TokenList<'a, K> {
        &self.tokens
    }

    /// Whether the token at `index` is trivia, or its conversion has said to skip it.
    #[inline(always)]
    pub(super) fn is_passed_over(&self, index: usize) -> bool {
        self.tokens.is_trivia(index) || matches!(self.variants.get(index), Some(None))
    }

    /// The report of what is wrong with the token at `index` itself, if anything is.
    pub(super) fn fault_at(&self, index: usize) -> Option<Diagnostic> {
        match (self.tokens.get(index)?, self.variants.get(index)) {
            (token, _) if token.error().is_some() => Some(self.tokens.report(&token)),
            (token, Some(Some(Err(error)))) => Some(self.tokens.diagnostic(error.message(), token.range())),
            _ => None,
        }
    }
}

impl<K: TokenKind, T> std::fmt::Debug for Source<'_, K, T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.tokens.fmt(f)
    }
}
