//! All tokens of a text at once.

use std::borrow::Cow;

use super::lexer::Lexer;
use super::run::Run;
use super::threads;
use crate::token::{Excerpt, Raw, Segments, TokenKind, TokenList};

impl<K: TokenKind> Lexer<K> {
    /// All tokens of `text`, on this thread. This is the fastest way to get them.
    pub fn tokenize<'a>(&'a self, text: &'a str) -> TokenList<'a, K> {
        self.tokenize_in_parts(text, 1)
    }

    /// The same tokens, from the threads of the current rayon pool if `text` is large.
    ///
    /// Call it inside `ThreadPool::install` to choose the threads. Passes run on one thread.
    pub fn tokenize_parallel<'a>(&'a self, text: &'a str) -> TokenList<'a, K> {
        self.tokenize_in_parts(text, threads::parts_for(text.len()))
    }

    pub(crate) fn tokenize_in_parts<'a>(&'a self, text: &'a str, parts: usize) -> TokenList<'a, K> {
        let job = self.job(text);
        let mut run = Run::new(self.program());
        let mut segments = Segments::default();
        let mut tokens: Vec<Raw> = Vec::new();
        let result =
            if parts > 1 { run.drain_in_parts(&job, parts, &mut segments) } else { run.drain(&job, &mut tokens) };
        debug_assert!(result.is_ok(), "a complete text cannot stall");
        // The room was reserved by an estimate, and the list may be kept for long.
        if tokens.capacity() > 4096 + 3 * tokens.len() / 2 {
            tokens.shrink_to_fit();
        }
        segments.append(tokens, 0);
        TokenList::new(self.meanings(), Excerpt::whole(text), Cow::Owned(segments))
    }
}
