//! Builds the lexer of an enum, with each kind's variant noted, and keeps it.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::LexError;
use crate::grammar::{Grammar, GrammarError};
use crate::lexer::Lexer;
use crate::token::{Meaning, TagInfo, Token};

pub(super) const NO_VARIANT: u16 = u16::MAX;

/// Where a [`Lex`](crate::Lex) keeps its lexer.
#[derive(Debug, Default)]
pub struct LexerCell(pub(super) OnceLock<Lexer>);

impl LexerCell {
    /// An empty one, for a `static`.
    pub const fn new() -> Self {
        LexerCell(OnceLock::new())
    }
}

#[cold]
pub(super) fn build(grammar: Grammar, kinds: &[&str]) -> Result<Lexer, GrammarError> {
    let variants: FxHashMap<&str, u16> = kinds.iter().copied().zip(0..NO_VARIANT).collect();
    Ok(grammar.build()?.map_meanings(|Meaning { kind, info }| {
        let variant = match variants.get(kind) {
            Some(&variant) if info.error.is_none() => variant,
            _ => NO_VARIANT,
        };
        Meaning { kind: *kind, info: TagInfo { variant, ..info.clone() } }
    }))
}

/// Why `token` has no variant.
#[cold]
pub(super) fn fault(token: Token<'_>) -> LexError {
    LexError::of(token).unwrap_or_else(|| LexError::new(token, no_variant(token.kind())))
}

pub(super) fn no_variant(kind: &str) -> String {
    format!("the kind `{kind}` has no variant")
}
