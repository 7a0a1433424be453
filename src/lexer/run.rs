//! One run over an input: the scanner, and the passes behind it.

use super::parallel;
use super::program::Program;
use super::scan::{Job, Scanner, Stall};
use crate::pass::Pipeline;
use crate::token::{Raw, Segments};

/// Bytes scanned at a time where something works on the tokens afterwards, so that they are still in the cache.
pub(super) const BATCH: usize = 15 << 10;

pub(super) struct Run {
    pub scanner: Scanner,
    pub pipeline: Pipeline,
    /// Tokens on their way to the passes.
    scanned: Vec<Raw>,
    /// Empty vectors from the last batch, as fresh memory costs about as much as lexing.
    pub spare: Vec<Vec<Raw>>,
}

impl Run {
    pub fn new(program: &Program) -> Run {
        Run::resumed(Scanner::default(), Pipeline::new(&program.passes, 0))
    }

    pub fn resumed(scanner: Scanner, pipeline: Pipeline) -> Run {
        Run { scanner, pipeline, scanned: Vec::new(), spare: Vec::new() }
    }

    pub fn is_done(&self) -> bool {
        self.scanner.state.is_done()
    }

    /// Scans to `until` or a little beyond, and to the very end if that is the end of the input.
    pub fn advance(&mut self, job: Job, until: usize, out: &mut Vec<Raw>) -> Result<(), Stall> {
        self.through_passes(job, out, |scanner, out| {
            scanner.scan(job, until, out)?;
            while job.is_complete && scanner.at == job.text.len() && !scanner.state.is_done() {
                out.extend(scanner.step(job)?);
            }
            Ok(())
        })
    }

    /// Scans one token. Passes may make none or several of it.
    pub fn step(&mut self, job: Job, out: &mut Vec<Raw>) -> Result<(), Stall> {
        self.through_passes(job, out, |scanner, out| scanner.step(job).map(|token| out.extend(token)))
    }

    /// Scans all of the text at hand.
    pub fn drain(&mut self, job: Job, out: &mut Vec<Raw>) -> Result<(), Stall> {
        let start = self.scanner.at;
        self.advance(job, start + BATCH, out)?;
        reserve_like(out, self.scanner.at - start, job.text.len() - self.scanner.at);
        while self.scanner.at < job.text.len() {
            self.advance(job, if job.program.passes.is_empty() { usize::MAX } else { self.scanner.at + BATCH }, out)?;
        }
        Ok(())
    }

    /// The same on the threads of the current rayon pool, in `parts`.
    pub fn drain_in_parts(&mut self, job: Job, parts: usize, out: &mut Segments) -> Result<(), Stall> {
        let mut last = if job.program.passes.is_empty() { Vec::new() } else { self.largest_spare() };
        let mut scanned = Segments::default();
        self.take_byte_order_mark(job, &mut last)?;
        let outcome = if job.program.passes.is_empty() {
            out.append(std::mem::take(&mut last), 0);
            parallel::scan(&mut self.scanner, job, parts, &mut self.spare, out)
        } else {
            parallel::scan(&mut self.scanner, job, parts, &mut self.spare, &mut scanned)
        };
        for tokens in scanned.runs() {
            self.through_passes(job, &mut last, |_, out| {
                out.extend_from_slice(tokens);
                Ok(())
            })?;
        }
        self.spare.extend(scanned.into_buffers());
        let outcome = outcome.and_then(|()| self.advance(job, usize::MAX, &mut last));
        out.append(last, 0);
        outcome
    }

    pub fn largest_spare(&mut self) -> Vec<Raw> {
        self.spare.sort_by_key(Vec::capacity);
        self.spare.pop().unwrap_or_default()
    }

    fn through_passes(
        &mut self,
        job: Job,
        out: &mut Vec<Raw>,
        scan: impl FnOnce(&mut Scanner, &mut Vec<Raw>) -> Result<(), Stall>,
    ) -> Result<(), Stall> {
        if job.program.passes.is_empty() {
            return scan(&mut self.scanner, out);
        }
        self.take_byte_order_mark(job, out)?;
        let was_done = self.is_done();
        let outcome = scan(&mut self.scanner, &mut self.scanned);
        let at_end = self.is_done() && !was_done;
        self.pipeline.run(&job.program.passes, job.text, &mut self.scanned, at_end, out);
        out.extend(job.program.eof.filter(|_| at_end).map(|eof| Raw::new(job.text.len(), eof)));
        outcome
    }

    /// The mark is no part of the text, so no pass sees it.
    fn take_byte_order_mark(&mut self, job: Job, out: &mut Vec<Raw>) -> Result<(), Stall> {
        if self.scanner.at < job.floor {
            out.extend(self.scanner.step(job)?);
            self.pipeline.shift(0, job.floor);
        }
        Ok(())
    }
}

/// Makes room for the tokens of `remaining` bytes, if they are like the `seen` bytes whose tokens are in `out`.
pub(super) fn reserve_like(out: &mut Vec<Raw>, seen: usize, remaining: usize) {
    if remaining > 0 {
        let expected = (out.len() as f64 / seen.max(1) as f64 * 1.25 * remaining as f64) as usize;
        // It is only an estimate, so it is no matter if there is not that much memory.
        let _ = out.try_reserve(expected.min(remaining) + 4096);
    }
}
