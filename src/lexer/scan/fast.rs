//! Drives the table's two scanners, chooses between them as the input goes, and deals with their stops.

use nomlex_runtime::ids::{ModeId, Previous};
use nomlex_runtime::scan::automaton::{Stall, Suspended};
use nomlex_runtime::scan::job::Found;

use super::job::{Engine, Job};
use super::kernel::Kernel;
use super::lanes::{LONGEST_BLOCK, Lane, Lanes, SHORTEST_BLOCK};
use super::place::Place;
use super::skip::{self, Halt};
use super::stepper::Stepper;
use super::tracker::Tracker;
use super::{by_nom, step};
use crate::lexer::table::{Cell, Code, Entry, Table};
use crate::token::Raw;

/// The mean length of a token from which skipping beats the lanes.
const LONG_TOKEN: usize = 24;

/// Blocks that the lanes sit out at most, after guessing badly again and again.
const LONGEST_REST: u32 = 32;

/// Bytes that are scanned at most between two tries to fall in with a lane.
const LONGEST_STRIDE: usize = 256;

/// What the blocks so far say about the next.
#[derive(Clone, Default)]
pub(super) struct Tuning {
    has_long_tokens: bool,
    /// Blocks that the lanes still sit out, and how many they did last time.
    rest: u32,
    last_rest: u32,
}

/// One scan, which pushes tokens to `out` until one ends at `until` or later.
pub(super) struct Fast<'f> {
    pub job: &'f Job<'f>,
    pub table: &'f Table,
    pub place: &'f mut Place,
    pub stepper: &'f mut Stepper,
    pub until: usize,
    pub out: &'f mut Vec<Raw>,
}

impl<'f> Fast<'f> {
    pub fn run(mut self, kernel: impl Kernel, tuning: &mut Tuning) -> Result<(), Stall> {
        kernel.enter(
            #[inline(always)]
            || {
                while self.place.at < self.until {
                    self.scan_block(kernel, tuning)?;
                }
                Ok(())
            },
        )
    }

    #[inline(always)]
    fn scan_block(&mut self, kernel: impl Kernel, tuning: &mut Tuning) -> Result<(), Stall> {
        let start = self.place.at;
        let count = self.out.len();
        let uses_lanes = match self.job.engine {
            Engine::Lanes(_) => true,
            Engine::Skip(_) => false,
            _ => self.until - start >= SHORTEST_BLOCK && tuning.rest == 0 && !tuning.has_long_tokens,
        };
        if uses_lanes {
            let mut lanes = Lanes::borrow();
            let taken = self.through_lanes(kernel, &mut lanes);
            lanes.give_back();
            let paid = 2 * taken? >= self.place.at - start;
            tuning.last_rest = if paid { 0 } else { (2 * tuning.last_rest + 1).min(LONGEST_REST) };
            tuning.rest = tuning.last_rest / 2;
        } else {
            self.skip_to(kernel, self.until.min(start + LONGEST_BLOCK))?;
            tuning.rest = tuning.rest.saturating_sub(1);
        }
        if self.place.at - start >= SHORTEST_BLOCK {
            tuning.has_long_tokens = self.place.at - start > LONG_TOKEN * (self.out.len() - count);
        }
        Ok(())
    }

    /// Scans one block, and returns how many of its bytes the lanes got right.
    #[inline(always)]
    fn through_lanes(&mut self, kernel: impl Kernel, lanes: &mut Lanes) -> Result<usize, Stall> {
        let Place { at: start, ref state } = *self.place;
        // Far from here, a mode that was switched to has probably ended, and one that was pushed may well not have.
        let guess = if state.is_nested() { state.mode } else { ModeId::MAIN };
        let entries = [self.entry(), self.table.entry(guess, Previous::default())];
        lanes.run(kernel, self.table, self.job.text, start, self.until - start, entries);
        let mut taken = 0;
        for lane in lanes.iter(self.job.text.len()) {
            taken += self.follow_lane(kernel, &lane, lane.next.unwrap_or(start + 1))?;
        }
        Ok(taken)
    }

    /// Gets to `goal` at least, with the tokens of `lane` wherever it agrees. Returns how many bytes those were.
    #[inline(always)]
    fn follow_lane(&mut self, kernel: impl Kernel, lane: &Lane, goal: usize) -> Result<usize, Stall> {
        let mut taken = 0;
        let mut stride = 1;
        while self.place.at < self.until {
            let start = self.place.at;
            let count = self.out.len();
            if self.table_applies() && lane.agrees(self.table, start, self.entry()) {
                let Fast { job, table, until, .. } = *self;
                let stop = Tracker::with(
                    &mut self.place.state,
                    table,
                    job.program,
                    #[inline(always)]
                    |modes| {
                        lane.take(
                            kernel,
                            table,
                            (start, until),
                            self.out,
                            #[inline(always)]
                            |code| modes.pass(table, code),
                        )
                    },
                );
                if let Some(last) = self.out[count..].last() {
                    self.place.catch_up(table, last.end(), lane.code_at(last.end()));
                }
                taken += self.place.at - start;
                stride = 1;
                if let Some((code, end)) = stop {
                    self.take_stop(kernel, code, end)?;
                    continue;
                } else if self.place.at >= goal.min(self.until) {
                    break;
                }
            } else if start >= goal && (lane.next.is_some() || !lane.covers(start)) {
                break;
            }
            // Single tokens find a shared boundary soonest, and longer steps are cheaper if there is none.
            self.skip_to(kernel, self.until.min(self.place.at + stride))?;
            stride = (2 * stride).min(LONGEST_STRIDE);
        }
        Ok(taken)
    }

    #[inline(always)]
    fn skip_to(&mut self, kernel: impl Kernel, until: usize) -> Result<(), Stall> {
        while self.place.at < until {
            if !self.table_applies() {
                self.step()?;
                continue;
            }
            let count = self.out.len();
            let from = (self.place.at, self.table.start(self.place.state.entry()));
            let (halt, last) = skip::run(kernel, self.table, self.job.text.as_bytes(), from, until, self.out);
            if let Some(token) = self.out[count..].last() {
                self.place.catch_up(self.table, token.end(), last);
            }
            match halt {
                Halt::Goal => {}
                Halt::Stop(code, end) => self.take_stop(kernel, code, end)?,
                Halt::End(cell) => self.take_last(cell)?,
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn table_applies(&self) -> bool {
        self.place.at >= self.job.floor && self.place.state.is_ordinary() && !self.stepper.is_in_debt()
    }

    #[inline(always)]
    fn entry(&self) -> Entry {
        self.table.entry(self.place.state.mode, self.place.state.previous)
    }

    /// Takes at least the token at which the table has stopped with `code`. If it is known to end there, that is at `end`.
    #[inline(always)]
    fn take_stop(&mut self, kernel: impl Kernel, code: Code, end: usize) -> Result<(), Stall> {
        let start = self.place.at;
        if let Some(decision) = self.table.decision(code, self.place.state.mode)
            && let Some(won) =
                decision.sure().or_else(|| step::decide(self.job, decision, self.place.state.start(start), end))
        {
            self.out.push(self.place.take_won(self.job, won, end));
            return Ok(());
        }
        if self.job.program.has_callers {
            by_nom::run(kernel, self.job, self.table, self.place, self.until, self.out);
        }
        if self.place.at == start { self.step() } else { Ok(()) }
    }

    /// Takes the token in which the text ended after `cell`, without reading it again if it may be long.
    fn take_last(&mut self, cell: Cell) -> Result<(), Stall> {
        if !self.job.is_complete && self.table.loop_of(cell).is_some() {
            return Err(Stall::Waiting(Some(Suspended::Row(cell.row().index()))));
        }
        let code = match self.table.code_at_end(cell.row()) {
            Some(code) if self.job.is_complete => code,
            _ => return self.step(),
        };
        let found = Found { end: self.job.text.len(), tag: self.table.tag(code, cell.row()) };
        self.out.push(self.place.take(self.job, found));
        Ok(())
    }

    #[inline(never)]
    fn step(&mut self) -> Result<(), Stall> {
        self.stepper.push_next(self.job, self.place, self.out)
    }
}
