//! One run over an input: the scanner, and the passes behind it.

use super::sizing::{BATCH, reserve_like};
use super::threads;
use crate::lexer::compiled::Program;
use crate::lexer::scan::{Job, Scanner, Stall};
use crate::pass::Pipeline;
use crate::token::{Raw, Segments};

#[derive(Clone, Default)]
pub(super) struct Run {
    pub scanner: Scanner,
    pub passes: Passes,
    /// The passes' states will be compared. Passes are then given canonical tags, which are the same from every scanner.
    pub is_compared: bool,
    /// The tokens that the passes were last given.
    pub scanned: Vec<Raw>,
    /// Empty vectors from the last batch, as fresh memory costs about as much as lexing.
    pub spare: Vec<Vec<Raw>>,
}

/// A pipeline, with room to work in.
#[derive(Clone, Default)]
pub(super) struct Passes {
    pub pipeline: Pipeline,
    between: [Vec<Raw>; 2],
}

impl Passes {
    /// Appends what the passes make of the `scanned` tokens, and of the end of the input if that is `at_end`.
    pub fn feed(&mut self, job: &Job, mut scanned: &[Raw], at_end: bool, out: &mut Vec<Raw>) {
        // A byte-order mark is no part of the text, so no pass sees it.
        if let [first, rest @ ..] = scanned
            && first.tag() == job.program.byte_order_mark
        {
            out.push(*first);
            self.pipeline.shift(0, job.floor);
            scanned = rest;
        }
        self.pipeline.run(&job.program.passes, (job.text, scanned, at_end), &mut self.between, out);
        if at_end && let Some(eof) = job.program.eof {
            out.push(Raw::new(job.text.len(), eof));
        }
    }
}

impl Run {
    pub fn new(program: &Program) -> Run {
        Run { passes: Passes { pipeline: Pipeline::new(&program.passes), ..Passes::default() }, ..Run::default() }
    }

    #[inline]
    pub fn at(&self) -> usize {
        self.scanner.place.at
    }

    #[inline]
    pub fn is_done(&self) -> bool {
        self.scanner.place.state.is_done()
    }

    /// Scans up to the first token that ends at `until` or later, and to the very end if that is the end of the input.
    pub fn advance(&mut self, job: &Job, until: usize, out: &mut Vec<Raw>) -> Result<(), Stall> {
        self.through_passes(job, out, |scanner, out| {
            scanner.scan(job, until, out)?;
            while job.is_complete && scanner.place.at == job.text.len() && !scanner.place.state.is_done() {
                out.extend(scanner.step(job)?);
            }
            Ok(())
        })
    }

    /// Scans one token. Passes may make none or several of it.
    pub fn step(&mut self, job: &Job, out: &mut Vec<Raw>) -> Result<(), Stall> {
        self.through_passes(job, out, |scanner, out| {
            out.extend(scanner.step(job)?);
            Ok(())
        })
    }

    /// Scans all of the text at hand.
    pub fn drain(&mut self, job: &Job, out: &mut Vec<Raw>) -> Result<(), Stall> {
        let start = self.at();
        // The first batch gets room for a token every three bytes, and shows how much the rest will need.
        out.reserve((job.text.len() - start).min(BATCH) / 3 + 64);
        self.advance(job, start + BATCH, out)?;
        reserve_like(out, self.at() - start, job.text.len() - self.at());
        while self.at() < job.text.len() {
            let until = if job.program.passes.is_empty() { usize::MAX } else { self.at() + BATCH };
            self.advance(job, until, out)?;
        }
        Ok(())
    }

    /// Scans all of the text at hand in `parts`, on the threads of the current rayon pool.
    pub fn drain_in_parts(&mut self, job: &Job, parts: usize, out: &mut Segments) -> Result<(), Stall> {
        // The tokens that are made on this thread: all that passes make, and the markers at the end.
        let mut last: Vec<Raw> = Vec::new();
        let mut result;
        if job.program.passes.is_empty() {
            result = threads::scan(&mut self.scanner, job, parts, &mut self.spare, out);
        } else {
            last = self.largest_spare();
            let mut scanned = Segments::default();
            result = threads::scan(&mut self.scanner, job, parts, &mut self.spare, &mut scanned);
            for tokens in scanned.runs() {
                self.passes.feed(job, tokens, false, &mut last);
            }
            self.spare.extend(scanned.into_buffers());
        }
        if result.is_ok() {
            result = self.advance(job, usize::MAX, &mut last);
        }
        out.append(last, 0);
        result
    }

    pub fn largest_spare(&mut self) -> Vec<Raw> {
        self.spare.sort_by_key(Vec::capacity);
        self.spare.pop().unwrap_or_default()
    }

    #[inline(always)]
    fn through_passes(
        &mut self,
        job: &Job,
        out: &mut Vec<Raw>,
        scan: impl FnOnce(&mut Scanner, &mut Vec<Raw>) -> Result<(), Stall>,
    ) -> Result<(), Stall> {
        if job.program.passes.is_empty() {
            return scan(&mut self.scanner, out);
        }
        let was_done = self.is_done();
        self.scanned.clear();
        let result = scan(&mut self.scanner, &mut self.scanned);
        let at_end = self.is_done() && !was_done;
        if self.is_compared {
            for raw in &mut self.scanned {
                *raw = job.program.canonical(*raw);
            }
        }
        self.passes.feed(job, &self.scanned, at_end, out);
        result
    }
}
