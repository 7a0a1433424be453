//! The lexer: the reference, the compiled automaton with its scanners, and the ways to feed them.

mod analysis;
mod as_parser;
mod automaton;
mod build;
mod parallel;
mod program;
mod reader;
mod run;
mod scan;
mod steer;
mod stream;
mod tokens;

use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

pub use reader::Reader;
pub use steer::{State, SteerError};
pub use stream::Stream;
pub use tokens::Tokens;

use crate::token::{Entry, Excerpt, Segments, TokenKind, TokenList};
use program::Program;
use run::Run;
use scan::Job;

/// A compiled [`Grammar`](crate::Grammar). It is immutable, cheap to clone, `Send` and `Sync`.
///
/// Lexing never fails and loses nothing: the tokens' texts, in order, are the input. Time and
/// memory grow in step with the input.
pub struct Lexer<K = &'static str> {
    compiled: Arc<Compiled<K>>,
    /// Tells the saved states of this lexer and its clones from those of others.
    id: u64,
    engine: Engine,
    /// A token that the table decides changes nothing but the mode.
    table_suffices: bool,
    /// No marker can follow the text.
    ends_plainly: bool,
}

struct Compiled<K> {
    program: Program,
    entries: Vec<Entry<K>>,
}

/// One of the ways of scanning, which all give the same tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(test), allow(dead_code, reason = "only tests force a way of scanning"))]
pub(crate) enum Engine {
    Auto,
    Reference,
    Exact,
    Skip { portable: bool },
    Lanes { portable: bool },
}

impl Engine {
    #[cfg(target_arch = "x86_64")]
    fn is_portable(self) -> bool {
        cfg!(nomlex_portable) || matches!(self, Engine::Skip { portable: true } | Engine::Lanes { portable: true })
    }
}

impl<K: TokenKind> Lexer<K> {
    fn new(compiled: Compiled<K>) -> Self {
        static LEXERS: AtomicU64 = AtomicU64::new(0);
        let program = &compiled.program;
        Lexer {
            id: LEXERS.fetch_add(1, Ordering::Relaxed),
            engine: Engine::Auto,
            table_suffices: program.passes.is_empty() && !program.watches_previous() && !program.has_here_documents,
            ends_plainly: program.eof.is_none() && program.modes.iter().all(|mode| mode.unclosed.is_none()),
            compiled: Arc::new(compiled),
        }
    }

    /// The tokens of `text`, lazily. On a short text this allocates nothing, unless the grammar has passes.
    #[inline]
    pub fn tokens<'a>(&'a self, text: &'a str) -> Tokens<'a, K> {
        Tokens::new(self, text)
    }

    /// All tokens of `text`, on this thread. This is the fastest way to get them.
    pub fn tokenize<'a>(&'a self, text: &'a str) -> TokenList<'a, K> {
        self.tokenize_in_parts(text, 1)
    }

    /// The same tokens, from the threads of the current rayon pool if `text` is large.
    ///
    /// Call it inside `ThreadPool::install` to choose the threads. Passes run on one thread.
    pub fn tokenize_parallel<'a>(&'a self, text: &'a str) -> TokenList<'a, K> {
        self.tokenize_in_parts(text, parallel::parts_for(text.len()))
    }

    /// Lexes chunks of bytes that you push.
    pub fn stream(&self) -> Stream<'_, K> {
        Stream::new(self)
    }

    /// Lexes the bytes of `source` as they can be read.
    pub fn reader<R: std::io::Read>(&self, source: R) -> Reader<'_, R, K> {
        Reader::new(self.stream(), source)
    }

    pub(crate) fn tokenize_in_parts<'a>(&'a self, text: &'a str, parts: usize) -> TokenList<'a, K> {
        let (job, mut run) = (self.job(text), Run::new(self.program()));
        let (mut segments, mut tokens) = (Segments::default(), Vec::new());
        let outcome =
            if parts > 1 { run.drain_in_parts(job, parts, &mut segments) } else { run.drain(job, &mut tokens) };
        debug_assert!(outcome.is_ok(), "a complete text cannot stall");
        if tokens.capacity() > 4096 + 3 * tokens.len() / 2 {
            tokens.shrink_to_fit();
        }
        segments.append(tokens, 0);
        TokenList::new(&self.compiled.entries, Excerpt::whole(text), Cow::Owned(segments))
    }

    #[cfg(test)]
    pub(crate) fn with_engine(&self, engine: Engine) -> Self {
        Lexer { engine, table_suffices: self.table_suffices && engine == Engine::Auto, ..self.clone() }
    }

    fn program(&self) -> &Program {
        &self.compiled.program
    }

    fn job<'a>(&'a self, text: &'a str) -> Job<'a> {
        Job::whole(self.program(), self.engine, text)
    }
}

impl<K> Clone for Lexer<K> {
    fn clone(&self) -> Self {
        Lexer { compiled: self.compiled.clone(), ..*self }
    }
}

impl<K> std::fmt::Debug for Lexer<K> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let program = &self.compiled.program;
        f.debug_struct("Lexer")
            .field("rules", &program.rules.len())
            .field("modes", &program.modes.len())
            .finish_non_exhaustive()
    }
}
