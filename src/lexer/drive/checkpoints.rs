//! Lexing a text a section at a time, so that after an edit one section can be lexed again by itself.
//!
//! Each section is scanned in a window that ends a little after it, as a stream's chunk would be. If a token
//! stalls, the window grows. A section therefore depends on nothing past its window.

use std::hash::{Hash, Hasher};

use super::lexer::Lexer;
use super::run::Run;
use crate::lexer::scan::{Place, Scanner, Stall};
use crate::pass::Pipeline;
use crate::token::Raw;

/// All that a run knows between two sections, in offsets from there.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Checkpoint {
    /// The scanner is ahead of the checkpoint where passes hold tokens back.
    place: Place,
    pipeline: Pipeline,
}

/// Why a window is not enough.
#[derive(PartialEq)]
pub(crate) enum Shortfall {
    MoreText,
    AllText,
}

/// A run over a window that starts `base` bytes into the text and may grow.
pub(crate) struct SectionRun<'l, K> {
    lexer: &'l Lexer<K>,
    run: Run,
    base: usize,
}

impl Checkpoint {
    pub fn first<K>(lexer: &Lexer<K>) -> Checkpoint {
        Checkpoint { place: Place::default(), pipeline: Pipeline::new(&lexer.program().passes) }
    }

    /// The bytes that have been scanned beyond the checkpoint.
    pub fn lead(&self) -> usize {
        self.place.at
    }

    /// About how many bytes the checkpoint holds, counted by hashing it.
    pub fn size(&self) -> usize {
        struct Counter(usize);

        impl Hasher for Counter {
            fn write(&mut self, bytes: &[u8]) {
                self.0 += bytes.len();
            }

            fn finish(&self) -> u64 {
                self.0 as u64
            }
        }

        let mut counter = Counter(0);
        self.hash(&mut counter);
        counter.0
    }
}

impl<'l, K> SectionRun<'l, K> {
    /// Goes on from `checkpoint`, which is at the offset `at` of the window.
    pub fn new(lexer: &'l Lexer<K>, base: usize, at: usize, checkpoint: &Checkpoint) -> Self {
        let scanner = Scanner::new(Place { at: at + checkpoint.place.at, state: checkpoint.place.state.clone() });
        let mut run = Run { scanner, is_compared: true, ..Run::default() };
        run.passes.pipeline.clone_from(&checkpoint.pipeline);
        run.passes.pipeline.shift(0, at);
        SectionRun { lexer, run, base }
    }

    pub fn scanned_to(&self) -> usize {
        self.run.at()
    }

    pub fn is_done(&self) -> bool {
        self.run.is_done()
    }

    /// Scans up to the first token that ends at `until` or later. The tokens are the same whichever scanner found them.
    pub fn advance(
        &mut self,
        window: &str,
        is_complete: bool,
        until: usize,
        out: &mut Vec<Raw>,
    ) -> Result<(), Shortfall> {
        let job = self.lexer.job(window).window(self.base, is_complete);
        let first = out.len();
        let mut result = self.run.advance(&job, until, out);
        // A checkpoint cannot hold a debt, so the section goes on to the end of one.
        while result.is_ok() && self.run.scanner.is_in_debt() {
            result = self.run.advance(&job, self.run.at() + 1, out);
        }
        for raw in &mut out[first..] {
            *raw = job.program.canonical(*raw);
        }
        match result {
            Ok(()) if is_complete || self.run.at() < window.len() => Ok(()),
            Err(Stall::Overworked) => Err(Shortfall::AllText),
            _ => Err(Shortfall::MoreText),
        }
    }

    /// The checkpoint at `at`, where the last token ended.
    pub fn checkpoint(&self, at: usize) -> Checkpoint {
        let mut pipeline = self.run.passes.pipeline.clone();
        pipeline.shift(at, 0);
        Checkpoint { place: Place { at: self.run.at() - at, state: self.run.scanner.place.state.clone() }, pipeline }
    }
}

impl<K> Lexer<K> {
    /// Whether some token's parser may be run again, and then look past the token.
    pub(crate) fn calls_user(&self) -> bool {
        self.program().functions.iter().any(|rule| rule.pattern.calls_user())
    }
}
