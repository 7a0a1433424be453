//! Lexing a text a section at a time, so that one can be done again by itself.
//!
//! Each section is scanned in a window that ends a little after it, as a stream's chunk would be. If a token
//! stalls, the window grows. So what a section depends on is known, and not guessed: nothing past its window.

use std::hash::{Hash, Hasher};

use super::lexer::Lexer;
use super::run::Run;
use crate::lexer::scan::{Place, Scanner, Stall};
use crate::pass::Pipeline;
use crate::token::Raw;

/// All that a run knows between two sections, in offsets from there.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Checkpoint {
    /// With passes that hold tokens back, the scanner is ahead.
    place: Place,
    pipeline: Pipeline,
}

/// Why a window is not enough.
#[derive(PartialEq)]
pub(crate) enum Needs {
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

    /// The bytes that have been scanned beyond it.
    pub fn lead(&self) -> usize {
        self.place.at
    }

    /// About how many bytes it holds.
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
    pub fn advance(&mut self, window: &str, is_complete: bool, until: usize, out: &mut Vec<Raw>) -> Result<(), Needs> {
        let (job, first) = (self.lexer.job(window).window(self.base, is_complete), out.len());
        let mut outcome = self.run.advance(&job, until, out);
        // A checkpoint knows of no debt, so a section ends in none.
        while outcome.is_ok() && self.run.scanner.is_in_debt() {
            outcome = self.run.advance(&job, self.run.at() + 1, out);
        }
        out[first..].iter_mut().for_each(|raw| *raw = job.program.canonical(*raw));
        match outcome {
            Ok(()) if is_complete || self.run.at() < window.len() => Ok(()),
            Err(Stall::Overworked) => Err(Needs::AllText),
            _ => Err(Needs::MoreText),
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
