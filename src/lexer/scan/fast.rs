//! Drives the table's two scanners, and chooses between them as the input goes.

use super::kernel::{Kernel, LANES, Portable};
use super::lanes::{LONGEST_BLOCK, Lanes, SHORTEST_BLOCK};
use super::skip::{self, Stop};
use super::{Found, Job, Previous, Scanner, Stall, Suspended};
use crate::lexer::Engine;
use crate::lexer::automaton::Table;
use crate::token::Raw;

/// The mean length of a token from which skipping beats the lanes.
const LONG_TOKEN: usize = 24;

/// Blocks that the lanes sit out at most, after guessing badly again and again.
const LONGEST_REST: u32 = 32;

#[derive(Default)]
pub(super) struct Tuning {
    lanes: Option<Box<Lanes>>,
    has_long_tokens: bool,
    /// Blocks that the lanes still sit out, and how many they did last time.
    rest: u32,
    last_rest: u32,
}

impl Scanner {
    /// Pushes the tokens of the text until one ends at `until` or later.
    pub fn scan(&mut self, job: Job, until: usize, out: &mut Vec<Raw>) -> Result<(), Stall> {
        let until = until.min(job.text.len());
        match (&job.program.table, job.engine) {
            (None, _) | (_, Engine::Reference | Engine::Exact) => {
                while self.at < until {
                    out.extend(self.step(job)?);
                }
                Ok(())
            }
            (Some(table), engine) => {
                #[cfg(target_arch = "x86_64")]
                if let Some(kernel) = super::avx2::Avx2::detect().filter(|_| !engine.is_portable()) {
                    return kernel.scan(self, job, table, until, out);
                }
                let _ = engine;
                self.scan_with(Portable, job, table, until, out)
            }
        }
    }

    #[inline(always)]
    pub(super) fn scan_with(
        &mut self,
        kernel: impl Kernel,
        job: Job,
        table: &Table,
        until: usize,
        out: &mut Vec<Raw>,
    ) -> Result<(), Stall> {
        while self.at < until {
            let (start, count) = (self.at, out.len());
            let uses_lanes = match job.engine {
                Engine::Lanes { .. } => true,
                Engine::Skip { .. } => false,
                _ => until - start >= SHORTEST_BLOCK && self.tuning.rest == 0 && !self.tuning.has_long_tokens,
            };
            if uses_lanes {
                let mut lanes = self.tuning.lanes.take().unwrap_or_else(Lanes::new);
                let taken = self.through_lanes(kernel, job, table, &mut lanes, until, out);
                self.tuning.lanes = Some(lanes);
                let paid = 2 * taken? >= self.at - start;
                self.tuning.last_rest = if paid { 0 } else { (2 * self.tuning.last_rest + 1).min(LONGEST_REST) };
                self.tuning.rest = self.tuning.last_rest / 2;
            } else {
                self.skip_to(kernel, job, table, until.min(start + LONGEST_BLOCK), out)?;
                self.tuning.rest = self.tuning.rest.saturating_sub(1);
            }
            self.tuning.has_long_tokens = self.at - start > LONG_TOKEN * (out.len() - count);
        }
        Ok(())
    }

    /// Scans one block, and returns how many of its bytes the lanes got right.
    #[inline(always)]
    fn through_lanes(
        &mut self,
        kernel: impl Kernel,
        job: Job,
        table: &Table,
        lanes: &mut Lanes,
        until: usize,
        out: &mut Vec<Raw>,
    ) -> Result<usize, Stall> {
        // Far from here, a mode that was switched to has probably ended, and one that was pushed may well not have.
        let guess = if self.state.is_nested() { self.state.mode } else { 0 };
        lanes.run(kernel, table, job.text, self.at, until - self.at, [self.state.mode, guess]);
        let (block_start, mut taken) = (self.at, 0);
        for lane in 0..LANES {
            let end = lanes.end(lane, job.text.len());
            let goal = lanes.starts.get(lane + 1).map_or(block_start + 1, |&next| next).min(until);
            let mut stride = 1;
            loop {
                let (start, count) = (self.at, out.len());
                let is_covered = (lanes.starts[lane]..end).contains(&start);
                let mut stop = None;
                if let Some(codes) = (is_covered && self.table_applies(job))
                    .then(|| lanes.codes_after(table, lane, start, self.state.mode))
                    .flatten()
                {
                    let index = kernel.extract(codes, end - start - 1, start + 1, table.special, out);
                    self.catch_up(job, table, &out[count..]);
                    (taken, stride) = (taken + self.at - start, 1);
                    stop = Some(start + 1 + index).filter(|&at| at < end).map(|at| (codes[index], at));
                    if stop.is_none() && self.at >= goal {
                        break;
                    }
                }
                match stop {
                    Some(stop) => self.take_special(job, table, stop, out)?,
                    None if self.at >= until || (self.at >= goal && (lane + 1 < LANES || !is_covered)) => break,
                    None => {
                        // Single tokens find a shared boundary soonest, and longer steps are cheaper if there is none.
                        self.skip_to(kernel, job, table, until.min(self.at + stride), out)?;
                        stride = (2 * stride).min(256);
                    }
                }
            }
        }
        Ok(taken)
    }

    #[inline(always)]
    fn skip_to(
        &mut self,
        kernel: impl Kernel,
        job: Job,
        table: &Table,
        until: usize,
        out: &mut Vec<Raw>,
    ) -> Result<(), Stall> {
        while self.at < until {
            if !self.table_applies(job) || self.walker.has_been_beyond(self.at) {
                out.extend(self.step(job)?);
                continue;
            }
            let count = out.len();
            let stop = skip::run(kernel, table, job.text.as_bytes(), self.at, table.start(self.state.mode), until, out);
            self.catch_up(job, table, &out[count..]);
            match stop {
                Some(Stop::Special(code, end)) => self.take_special(job, table, (code, end), out)?,
                Some(Stop::End(entry)) => self.take_last(job, table, entry, out)?,
                None => {}
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn table_applies(&self, job: Job) -> bool {
        self.at >= job.floor && self.state.here_documents.is_none()
    }

    /// Takes the token at which the table stopped with `code` at the offset `end`.
    fn take_special(
        &mut self,
        job: Job,
        table: &Table,
        (code, end): (u8, usize),
        out: &mut Vec<Raw>,
    ) -> Result<(), Stall> {
        out.extend(if table.acts(code) {
            Some(self.commit(job, Found { end, tag: code.into() }))
        } else {
            self.step(job)?
        });
        Ok(())
    }

    /// Takes the token in which the text ended after `entry`, without reading it again if it may be long.
    fn take_last(&mut self, job: Job, table: &Table, entry: u32, out: &mut Vec<Raw>) -> Result<(), Stall> {
        match table.code_at_end(entry) {
            _ if !job.is_complete && table.loop_of(entry).is_some() => return Err(Stall(Some(Suspended::Row(entry)))),
            code if job.is_complete && code != 0 => {
                out.push(self.commit(job, Found { end: job.text.len(), tag: code.into() }))
            }
            _ => out.extend(self.step(job)?),
        }
        Ok(())
    }

    /// Moves past `tokens`, which come from the table.
    #[inline(always)]
    fn catch_up(&mut self, job: Job, table: &Table, tokens: &[Raw]) {
        let Some(last) = tokens.last() else { return };
        if job.program.watches_previous() {
            let previous = |(index, raw): (usize, &Raw)| {
                let start = index.checked_sub(1).map_or(self.at, |before| tokens[before].end());
                Previous::of(job.program, raw.tag(), &job.text[start..raw.end()])
            };
            self.state.previous = tokens.iter().enumerate().rev().find_map(previous).unwrap_or(self.state.previous);
        }
        self.at = last.end();
        self.state.mode = table.resumes(last.tag() as u8).unwrap_or(self.state.mode);
    }
}
