//! Lets the lazy iterator scan kilobytes ahead, and still be asked for its state or steered at any token.
//!
//! A run makes the tokens a batch at a time, and a [`Replay`] follows it when the state is needed. Changing the mode
//! sends the run back to the replay. The text that was scanned in vain is then scanned token by token, so a
//! caller who steers at every token still takes linear time.
//!
//! In the methods, `batch` is the iterator's vector of tokens, and `index` is how far the iterator has got in it.

use super::far_peek::FarPeek;
use super::pairs;
use super::replay::Replay;
use super::saved::Progress;
use crate::grammar::ModeChange;
use crate::lexer::drive::run::Run;
use crate::lexer::drive::sizing::BATCH;
use crate::lexer::scan::{Job, Place, ScanState, Scanner, Settlement};
use crate::pass::Pipeline;
use crate::token::Raw;
use nomlex_runtime::ids::ModeId;

/// Bytes of the first batch. Batches grow, so that a caller who wants a few tokens pays for few.
const FIRST_BATCH: usize = 512;

/// How much longer each batch is than the one before.
const GROWTH: usize = 8;

/// Tokens for which room is kept from one text to the next.
const MOST_KEPT: usize = 4 * BATCH;

/// Hidden tokens that a peek holds on to. Beyond them it only looks, and they are scanned again when they are taken.
const MOST_HIDDEN: usize = if cfg!(test) { 4 } else { BATCH };

#[derive(Clone, Default)]
pub(super) struct ReadAhead {
    run: Run,
    replay: Replay,
    /// The offset at which the first token of the replay's output starts.
    output_start: usize,
    /// The output's vector is the iterator's batch for now. That saves a copy where no trivia is hidden.
    is_lent: bool,
    /// The index in the batch that stands for the output's first token that is not consumed.
    consumed_index: usize,
    hides_trivia: bool,
    /// Up to this offset the run scans one token at a time.
    stepwise_until: usize,
    /// The bytes to scan for the next batch.
    next_length: usize,
    far_peek: FarPeek,
}

/// Starting and ending.
impl ReadAhead {
    /// Starts at `place`, with the passes of a new run. There is a `settlement` if the place is inside a debt.
    pub fn start(&mut self, job: &Job, place: Place, settlement: Option<Settlement>, hides_trivia: bool) {
        self.output_start = place.at;
        self.hides_trivia = hides_trivia;
        self.next_length = FIRST_BATCH;
        self.stepwise_until = 0;
        if !job.program.passes.is_empty() {
            self.run.is_compared = true;
            self.run.passes.pipeline = Pipeline::new(&job.program.passes);
            self.replay.passes.pipeline = Pipeline::new(&job.program.passes);
            self.replay.consumed_place = place.clone();
        }
        self.replay.place = place.clone();
        self.run.scanner = Scanner::savable(place, settlement);
    }

    /// The end of the text that this run, or one that it took over from, has scanned.
    pub fn scanned_until(&self) -> usize {
        self.stepwise_until.max(self.run.at())
    }

    pub fn go_stepwise_until(&mut self, offset: usize) {
        self.stepwise_until = self.stepwise_until.max(offset);
    }

    /// Makes this and `batch` ready for another text.
    pub fn reset(&mut self, batch: &mut Vec<Raw>) {
        self.take_back(batch);
        batch.clear();
        self.run.scanner.release();
        self.run.passes.pipeline = Pipeline::default();
        self.replay.passes.pipeline = Pipeline::default();
        self.replay.output.clear();
        self.replay.scanned.clear();
        self.consumed_index = 0;
        self.far_peek = FarPeek::NotTried;
    }

    /// Whether the memory that it holds is little enough to keep for the next text.
    pub fn is_worth_keeping(&self) -> bool {
        self.replay.output.tokens.capacity() <= MOST_KEPT && self.replay.scanned.tokens.capacity() <= MOST_KEPT
    }
}

/// Giving tokens.
impl ReadAhead {
    /// Replaces `batch`, all of which has been given, by the next tokens. It is left empty if there are none.
    pub fn refill(&mut self, job: &Job, batch: &mut Vec<Raw>) {
        self.far_peek = FarPeek::NotTried;
        loop {
            self.take_back(batch);
            // Replaying is quicker than copying the state if the tokens are few, or if the state holds words.
            if self.run.at() <= self.stepwise_until || self.run.scanner.place.state.has_words() {
                self.replay.catch_up(job, &self.run, usize::MAX);
            } else {
                self.replay.jump_to(&self.run);
            }
            self.replay.output.consume_up_to(usize::MAX);
            self.drop_consumed(job);
            let has_more = self.scan_more(job);
            self.fill(job, batch);
            if !batch.is_empty() || !has_more {
                return;
            }
        }
    }

    /// Replaces `batch` by the rest of it without its trivia.
    pub fn hide_trivia(&mut self, job: &Job, index: usize, batch: &mut Vec<Raw>) {
        self.sync(job, index, batch);
        self.drop_consumed(job);
        self.hides_trivia = true;
        self.fill(job, batch);
    }

    /// Replaces `batch` by at least one token if there is any, and consumes none.
    ///
    /// If too much hidden trivia comes first, `batch` is left empty, and the token is returned.
    pub fn peek(&mut self, job: &Job, index: usize, batch: &mut Vec<Raw>) -> FarPeek {
        if !matches!(self.far_peek, FarPeek::NotTried) {
            return self.far_peek;
        }
        self.sync(job, index, batch);
        self.drop_consumed(job);
        let mut searched = 0;
        while !self.has_shown_token_from(job, searched) {
            searched = self.replay.output.tokens.len();
            if searched > MOST_HIDDEN {
                let start = self.replay.output.tokens[searched - 1].end();
                self.far_peek = FarPeek::find(self.run.clone(), job, start);
                break;
            }
            if !self.scan_more(job) {
                break;
            }
        }
        self.fill(job, batch);
        self.far_peek
    }

    fn has_shown_token_from(&self, job: &Job, first: usize) -> bool {
        let tokens = &self.replay.output.tokens[first..];
        tokens.iter().any(|raw| !self.hides_trivia || job.program.is_shown[raw.tag() as usize])
    }

    /// Appends tokens to the output. Returns false if the run was already done.
    fn scan_more(&mut self, job: &Job) -> bool {
        if self.run.is_done() {
            return false;
        }
        let result = if self.run.at() < self.stepwise_until {
            self.run.step(job, &mut self.replay.output.tokens)
        } else {
            let until = self.next_batch_end(job);
            self.run.advance(job, until, &mut self.replay.output.tokens)
        };
        debug_assert!(result.is_ok(), "a complete text cannot stall");
        self.replay.scanned.tokens.append(&mut self.run.scanned);
        result.is_ok()
    }

    fn next_batch_end(&mut self, job: &Job) -> usize {
        let length = self.next_length;
        self.next_length = (GROWTH * length).min(BATCH);
        // Each batch has a fixed cost, so the last two are joined.
        let is_near_end = job.text.len() - self.run.at() <= length + self.next_length;
        if is_near_end { usize::MAX } else { self.run.at() + length }
    }

    /// Makes `batch` the tokens of the output.
    fn fill(&mut self, job: &Job, batch: &mut Vec<Raw>) {
        debug_assert_eq!(self.replay.output.consumed(), 0);
        self.consumed_index = 0;
        if self.hides_trivia {
            pairs::fill(batch, self.output_start, &self.replay.output.tokens, &job.program.is_shown);
        } else {
            self.lend(batch);
        }
    }

    fn lend(&mut self, batch: &mut Vec<Raw>) {
        debug_assert!(!self.is_lent);
        if !self.hides_trivia {
            std::mem::swap(&mut self.replay.output.tokens, batch);
            self.is_lent = true;
        }
    }

    fn take_back(&mut self, batch: &mut Vec<Raw>) {
        if self.is_lent {
            std::mem::swap(&mut self.replay.output.tokens, batch);
            self.is_lent = false;
        }
    }

    /// Takes the output back, and brings the replay to the iterator's `index`.
    fn sync(&mut self, job: &Job, index: usize, batch: &mut Vec<Raw>) {
        self.take_back(batch);
        let mut consumed = self.replay.output.consumed();
        if self.hides_trivia {
            while self.consumed_index < index {
                let tag = self.replay.output.tokens[consumed].tag();
                if job.program.is_shown[tag as usize] {
                    self.consumed_index += 2;
                }
                consumed += 1;
            }
        } else {
            consumed += index - self.consumed_index;
            self.consumed_index = index;
        }
        self.replay.catch_up(job, &self.run, consumed);
        self.replay.output.consume_up_to(consumed);
    }

    /// The end of the last token that was consumed.
    fn offset(&self) -> usize {
        self.replay.output.last_consumed().map_or(self.output_start, Raw::end)
    }

    fn drop_consumed(&mut self, job: &Job) {
        self.output_start = self.offset();
        // Once no more tokens will come, there is no need to make room for them.
        if !self.run.is_done() {
            self.replay.consume_scanned(job, self.output_start);
        }
        self.run.scanner.forget_before(self.output_start);
        self.replay.output.drop_consumed();
        self.replay.scanned.drop_consumed();
    }
}

/// Reading and changing the state.
impl ReadAhead {
    /// The scanner's state at the iterator's `index`.
    pub fn state_at(&mut self, job: &Job, index: usize, batch: &mut Vec<Raw>) -> &ScanState {
        self.sync(job, index, batch);
        self.lend(batch);
        &self.replay.place.state
    }

    /// A copy of the scanner's state at `offset`, where a token of `batch` ends, with the settlement of its debt.
    ///
    /// An offset does not tell the state of passes, nor which of the markers at the text's end have been given.
    pub fn copy_state(&self, job: &Job, offset: usize, batch: &[Raw]) -> Option<(ScanState, Option<Settlement>)> {
        if !job.program.passes.is_empty() || offset < self.replay.place.at || offset >= job.text.len() {
            return None;
        }
        let output = if self.is_lent { batch } else { &self.replay.output.tokens };
        let unreplayed = &output[self.replay.output.replayed()..];
        let count = unreplayed.partition_point(|raw| raw.end() <= offset);
        let mut place = self.replay.place.clone();
        place.pass(job, &unreplayed[..count]);
        Some((place.state, self.run.scanner.settlement(job, offset)))
    }

    /// Changes the mode at the iterator's `index`, and replaces `batch`. Returns whether the change was possible.
    pub fn change_mode(&mut self, job: &Job, index: usize, change: ModeChange<ModeId>, batch: &mut Vec<Raw>) -> bool {
        self.sync(job, index, batch);
        let scanned_until = self.scanned_until();
        if self.run.scanner.go_back(job, &self.replay.place) {
            self.stepwise_until = scanned_until;
            self.run.passes.pipeline.clone_from(&self.replay.passes.pipeline);
        }
        self.far_peek = FarPeek::NotTried;
        self.replay.output.drop_unreplayed();
        self.replay.scanned.drop_unreplayed();

        let is_possible = self.replay.place.state.change_mode(change, job.program);
        self.run.scanner.place.state.change_mode(change, job.program);
        if !job.program.passes.is_empty() {
            // The tokens that passes have read stay as they are, so a saved state must not scan them again.
            self.replay.consumed_place = self.replay.place.clone();
            self.replay.scanned.consume_up_to(usize::MAX);
        }
        self.next_length = FIRST_BATCH;
        self.drop_consumed(job);
        self.fill(job, batch);
        is_possible
    }

    /// All that [`restore`](Self::restore) needs to go on from the iterator's `index`.
    pub fn save(&mut self, job: &Job, index: usize, batch: &mut Vec<Raw>) -> Progress {
        self.sync(job, index, batch);
        let progress = if job.program.passes.is_empty() { self.save_scanner(job) } else { self.save_with_passes(job) };
        self.lend(batch);
        progress
    }

    fn save_scanner(&self, job: &Job) -> Progress {
        let place = &self.replay.place;
        let settlement = self.run.scanner.settlement(job, place.at);
        Progress {
            place: Place { at: 0, state: place.state.clone() },
            settlement: settlement.map(|settlement| settlement.shifted(place.at, 0)),
            ..Progress::default()
        }
    }

    fn save_with_passes(&mut self, job: &Job) -> Progress {
        let offset = self.offset();
        self.replay.consume_scanned(job, offset);
        let replay = &self.replay;
        let relative = |raw: &Raw| Raw::new(raw.end() - offset, raw.tag());
        let settlement = self.run.scanner.settlement(job, replay.consumed_place.at);
        let mut pipeline = replay.passes.pipeline.clone();
        pipeline.shift(offset, 0);
        Progress {
            place: Place { at: replay.consumed_place.at - offset, state: replay.consumed_place.state.clone() },
            read: replay.scanned.replayed_only().iter().map(relative).collect(),
            settlement: settlement.map(|settlement| settlement.shifted(offset, 0)),
            text: job.text[offset..replay.place.at].to_owned(),
            is_done: replay.place.state.is_done(),
            pipeline,
            ready: replay.output.replayed_only().iter().map(relative).collect(),
        }
    }

    /// Goes on from `progress` at `offset`. Returns false if the text there is not what the passes had read.
    pub fn restore(&mut self, job: &Job, offset: usize, progress: &Progress, batch: &mut Vec<Raw>) -> bool {
        if !job.text[offset..].starts_with(&progress.text) {
            return false;
        }
        let absolute = |raw: &Raw| Raw::new(offset + raw.end(), raw.tag());
        let place = Place { at: offset + progress.place.at, state: progress.place.state.clone() };
        let settlement = progress.settlement.map(|settlement| settlement.shifted(0, offset));
        self.replay.consumed_place = place.clone();
        self.run.scanner = Scanner::savable(place, settlement);
        for expected in progress.read.iter().map(absolute) {
            match self.run.scanner.step(job) {
                Ok(Some(found)) if job.program.canonical(found) == expected => {
                    self.replay.scanned.tokens.push(expected)
                }
                _ => return false,
            }
        }
        if progress.is_done {
            self.run.scanner.place.state.finish();
        }
        if self.run.scanner.place.state.has_ended() && self.run.at() < job.text.len() {
            return false;
        }
        self.run.passes.pipeline.clone_from(&progress.pipeline);
        self.run.passes.pipeline.shift(0, offset);
        self.replay.output.tokens.extend(progress.ready.iter().map(absolute));
        self.replay.jump_to(&self.run);
        self.fill(job, batch);
        true
    }
}
