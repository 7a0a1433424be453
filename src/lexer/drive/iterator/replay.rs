//! Works out the lexer's state at a token that was scanned some time ago.
//!
//! A token's tag tells all that the token does to the state. So the replay starts with the state at a batch's start,
//! and applies the tags up to the token in question, without scanning:
//!
//! ```text
//! batch    if|·|a|:|⏎|··|indent|b|⏎ …
//!          ^ replay            ^ caller        ^ run
//! ```
//!
//! Passes have state too. Where there are any, the replay feeds the scanner's tokens to its own copy of them.
//!
//! Invariant: after [`Replay::catch_up`], the replay is in the state of a run that has read no more than it had to.

use super::queue::TokenQueue;
use crate::lexer::drive::run::{Passes, Run};
use crate::lexer::scan::{Job, Place};
use crate::token::Raw;

/// Copying a place is quicker than applying more tokens than this to it.
const MOST_APPLIED: usize = 64;

#[derive(Clone, Default)]
pub(super) struct Replay {
    /// The run's tokens, after any passes.
    pub output: TokenQueue,
    /// With passes, the tokens that the scanner has given them.
    pub scanned: TokenQueue,
    /// The scanner and the passes after the replayed tokens.
    pub place: Place,
    pub passes: Passes,
    /// With passes, the scanner after the consumed tokens of `scanned`. A saved state scans again from here.
    pub consumed_place: Place,
    scratch: Vec<Raw>,
}

impl Replay {
    /// Goes on until `wanted` tokens of the output are replayed, or all that `run` has made.
    pub fn catch_up(&mut self, job: &Job, run: &Run, wanted: usize) {
        if job.program.passes.is_empty() {
            let missing = wanted.saturating_sub(self.output.replayed());
            self.place.pass(job, self.output.replay(missing));
            if wanted > self.output.replayed() && run.is_done() {
                self.place.state.finish();
            }
        } else {
            self.catch_up_through_passes(job, run, wanted);
        }
        debug_assert!(self.place.at <= run.at(), "the replay never overtakes the run");
    }

    fn catch_up_through_passes(&mut self, job: &Job, run: &Run, wanted: usize) {
        while self.output.replayed() < wanted {
            let next = self.scanned.replay(1);
            let at_end = next.is_empty();
            if at_end {
                if !run.is_done() || self.place.state.is_done() {
                    return;
                }
                self.place.state.finish();
            }
            self.place.pass(job, next);
            self.scratch.clear();
            self.passes.feed(job, next, at_end, &mut self.scratch);
            self.output.replay(self.scratch.len());
        }
    }

    /// Goes to where `run` is, by copying its state.
    pub fn jump_to(&mut self, run: &Run) {
        self.place.clone_from(&run.scanner.place);
        self.passes.pipeline.clone_from(&run.passes.pipeline);
        self.scanned.replay(usize::MAX);
        self.output.replay(usize::MAX);
    }

    /// Consumes the scanned tokens that start before `offset`.
    pub fn consume_scanned(&mut self, job: &Job, offset: usize) {
        let tokens = self.scanned.replayed_only();
        if self.consumed_place.at >= offset || tokens.is_empty() {
            return;
        }
        let ending_before = tokens.partition_point(|raw| raw.end() < offset);
        let count = tokens.len().min(ending_before + 1);
        if count == tokens.len() && count > MOST_APPLIED && !self.place.state.has_ended() {
            self.consumed_place.clone_from(&self.place);
        } else {
            self.consumed_place.pass(job, &tokens[..count]);
        }
        self.scanned.consume_up_to(self.scanned.consumed() + count);
    }
}
