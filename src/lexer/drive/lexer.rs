//! The compiled lexer, from which every way of lexing starts.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::lexer::compiled::Program;
use crate::lexer::scan::{Engine, Job};
use crate::token::{Meaning, TokenKind};

/// A compiled [`Grammar`](crate::Grammar). It is immutable, cheap to clone, `Send` and `Sync`.
///
/// Lexing never fails and loses nothing: the tokens' texts, in order, are the input. Time and
/// memory grow in step with the input.
pub struct Lexer<K = &'static str> {
    program: Arc<Program>,
    meanings: Arc<[Meaning<K>]>,
    /// Tells the saved states of this lexer and its clones from those of others.
    pub(super) id: u64,
    engine: Engine,
    /// No pass changes a token that the table has decided.
    pub(super) table_suffices: bool,
    /// No marker can follow the text.
    pub(super) ends_plainly: bool,
}

impl<K: TokenKind> Lexer<K> {
    /// The same lexer with kinds of another type, such as those of a syntax tree. It compiles nothing.
    pub fn map_kinds<L: TokenKind>(&self, mut map: impl FnMut(K) -> L) -> Lexer<L> {
        self.map_meanings(|Meaning { kind, info }| Meaning { kind: map(*kind), info: info.clone() })
    }
}

impl<K> Lexer<K> {
    pub(in crate::lexer) fn new(program: Program, meanings: Vec<Meaning<K>>) -> Self {
        static LEXERS: AtomicU64 = AtomicU64::new(0);
        Lexer {
            id: LEXERS.fetch_add(1, Ordering::Relaxed),
            engine: Engine::Auto,
            table_suffices: program.passes.is_empty(),
            ends_plainly: !program.has_markers(),
            program: Arc::new(program),
            meanings: meanings.into(),
        }
    }

    pub(crate) fn map_meanings<L>(&self, map: impl FnMut(&Meaning<K>) -> Meaning<L>) -> Lexer<L> {
        let Lexer { id, engine, table_suffices, ends_plainly, .. } = *self;
        let meanings = self.meanings.iter().map(map).collect();
        Lexer { program: self.program.clone(), meanings, id, engine, table_suffices, ends_plainly }
    }

    #[cfg(test)]
    pub(crate) fn with_engine(&self, engine: Engine) -> Self {
        Lexer { engine, table_suffices: self.table_suffices && engine == Engine::Auto, ..self.clone() }
    }

    #[inline(always)]
    pub(crate) fn program(&self) -> &Program {
        &self.program
    }

    #[inline(always)]
    pub(crate) fn meanings(&self) -> &[Meaning<K>] {
        &self.meanings
    }

    #[inline]
    pub(crate) fn job<'a>(&'a self, text: &'a str) -> Job<'a> {
        Job::whole(self.program(), self.engine, text)
    }
}

impl<K> Clone for Lexer<K> {
    fn clone(&self) -> Self {
        Lexer { program: self.program.clone(), meanings: self.meanings.clone(), ..*self }
    }
}

impl<K> std::fmt::Debug for Lexer<K> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let program = self.program();
        f.debug_struct("Lexer")
            .field("rules", &program.rules.len())
            .field("modes", &program.modes.len())
            .finish_non_exhaustive()
    }
}
