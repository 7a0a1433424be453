//! Lets the lazy iterator scan kilobytes ahead, and still know its state at any token.
//!
//! The run makes a batch of tokens. A mark stays at the batch's start until somebody asks for the state, and then
//! takes the tokens up to the caller's again, which needs no scanning:
//!
//! ```text
//! batch    if|·|a|:|⏎|··|indent|b|⏎ …
//!          ^ mark              ^ caller        ^ run
//! ```
//!
//! Steering sends the run back to the mark. As much text as that threw away is then scanned token by token,
//! which keeps the whole linear.
//!
//! Invariant: after [`ReadAhead::sync`], the mark is what a run would be that had read no more than it had to.

use super::marked::Marked;
use super::saved::Progress;
use super::scout;
use crate::grammar::ModeChange;
use crate::lexer::drive::run::{Passes, Run};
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
    /// The run's tokens, the first of which starts at `first`. Where trivia is shown, they are lent to the iterator.
    made: Marked,
    is_lent: bool,
    first: usize,
    /// The iterator's index that stands for the tokens that are behind it in `made`.
    shown_behind: usize,
    /// With passes, what the scanner has given them.
    scanned: Marked,
    mark: Mark,
    hides_trivia: bool,
    stepwise_until: usize,
    next_length: usize,
    /// Once a peek has looked beyond `made`, the next token that is shown with its start, or that there is none.
    scouted: Option<Option<(usize, Raw)>>,
}

#[derive(Clone, Default)]
struct Mark {
    /// The scanner and the passes after the marked tokens.
    place: Place,
    passes: Passes,
    /// With passes, the scanner after the scanned tokens that lie behind the caller.
    behind: Place,
    scratch: Vec<Raw>,
}

impl ReadAhead {
    /// Starts at `place`, with the passes of a new run.
    pub fn start(
        &mut self,
        job: &Job,
        place: Place,
        pending: Option<Settlement>,
        hides_trivia: bool,
        is_stepwise: bool,
    ) {
        (self.first, self.hides_trivia, self.next_length) = (place.at, hides_trivia, FIRST_BATCH);
        self.stepwise_until = if is_stepwise { usize::MAX } else { 0 };
        if !job.program.passes.is_empty() {
            (self.mark.behind, self.run.is_compared) = (place.clone(), true);
            self.mark.passes.pipeline = Pipeline::new(&job.program.passes);
            self.run.passes.pipeline = Pipeline::new(&job.program.passes);
        }
        self.mark.place = place.clone();
        self.run.scanner = Scanner::savable(place, pending);
    }

    /// How far a run that takes over from this one has to go token by token, so that no text is scanned in vain twice.
    pub fn reach(&self) -> usize {
        self.stepwise_until.max(self.run.at())
    }

    pub fn go_stepwise_until(&mut self, offset: usize) {
        self.stepwise_until = self.stepwise_until.max(offset);
    }

    /// The scanner's state and its settlement at `offset`, where a token of `shown` ends, unless passes or markers are in the way.
    pub fn state_before(&self, job: &Job, offset: usize, shown: &[Raw]) -> Option<(ScanState, Option<Settlement>)> {
        let mut place = self.mark.place.clone();
        (job.program.passes.is_empty() && (place.at..job.text.len()).contains(&offset)).then_some(())?;
        let unmarked = &(if self.is_lent { shown } else { &self.made.tokens })[self.made.marked()..];
        place.pass(job, &unmarked[..unmarked.partition_point(|raw| raw.end() <= offset)]);
        Some((place.state, self.run.scanner.settlement(job, offset)))
    }

    /// Makes this and `shown` ready for another text, unless they hold too much memory to keep.
    pub fn empty(&mut self, shown: &mut Vec<Raw>) -> bool {
        self.reclaim(shown);
        shown.clear();
        self.made.clear();
        self.scanned.clear();
        self.run.scanner.release();
        self.scouted = None;
        (self.run.passes.pipeline, self.mark.passes.pipeline, self.shown_behind) = Default::default();
        self.made.tokens.capacity().max(self.scanned.tokens.capacity()) <= MOST_KEPT
    }

    /// Goes on from `progress` at `offset`, unless the text is not what the passes have read.
    pub fn restore(&mut self, job: &Job, offset: usize, progress: &Progress, shown: &mut Vec<Raw>) -> Option<()> {
        let moved = |raw: &Raw| Raw::new(offset + raw.end(), raw.tag());
        job.text[offset..].starts_with(&progress.text).then_some(())?;
        let place = Place { at: offset + progress.place.at, state: progress.place.state.clone() };
        self.mark.behind = place.clone();
        let pending = progress.settlement.map(|settlement| settlement.shifted(0, offset));
        self.run.scanner = Scanner::savable(place, pending);
        self.scanned.tokens.extend(progress.read.iter().map(moved));
        let mut found = std::iter::from_fn(|| self.run.scanner.step(job).ok()?).map(|raw| job.program.canonical(raw));
        self.scanned.tokens.iter().all(|&raw| found.next() == Some(raw)).then_some(())?;
        if progress.is_done {
            self.run.scanner.place.state.finish();
        }
        (!self.run.scanner.place.state.has_ended() || self.run.at() == job.text.len()).then_some(())?;
        self.run.passes.pipeline.clone_from(&progress.pipeline);
        self.run.passes.pipeline.shift(0, offset);
        self.made.tokens.extend(progress.ready.iter().map(moved));
        self.copy_run_to_mark();
        self.show(job, shown);
        Some(())
    }

    /// Replaces `shown`, all of which has been given, by the next tokens. It is left empty if there are none.
    pub fn refill(&mut self, job: &Job, shown: &mut Vec<Raw>) {
        self.scouted = None;
        loop {
            self.reclaim(shown);
            // A replay costs as much as the tokens are many, and a copy as much as the state is large.
            if self.run.at() <= self.stepwise_until || self.run.scanner.place.state.has_words() {
                self.replay(job, usize::MAX);
            } else {
                self.copy_run_to_mark();
            }
            self.made.leave_behind(usize::MAX);
            self.drop_given(job);
            let has_more = self.scan_more(job);
            self.show(job, shown);
            if !shown.is_empty() || !has_more {
                return;
            }
        }
    }

    /// Replaces `shown`, which has been given up to `index`, by the rest of it without its trivia.
    pub fn hide_trivia(&mut self, job: &Job, index: usize, shown: &mut Vec<Raw>) {
        self.sync(job, index, shown);
        self.drop_given(job);
        self.hides_trivia = true;
        self.show(job, shown);
    }

    /// Replaces `shown`, which has been given up to `index`, by at least one token if there is any, and takes none.
    ///
    /// If too much hidden trivia comes first, `shown` is left empty, and the token is returned with its start.
    pub fn look_further(&mut self, job: &Job, index: usize, shown: &mut Vec<Raw>) -> Option<(usize, Raw)> {
        if let Some(known) = self.scouted {
            return known;
        }
        self.sync(job, index, shown);
        self.drop_given(job);
        let hides_trivia = self.hides_trivia;
        let is_shown = |raw: &Raw| !hides_trivia || job.program.is_shown[raw.tag() as usize];
        let mut searched = 0;
        while !self.made.tokens[searched..].iter().any(is_shown) {
            searched = self.made.tokens.len();
            if searched > MOST_HIDDEN {
                let start = self.made.tokens[searched - 1].end();
                self.scouted = Some(scout::next_shown(self.run.clone(), job, start));
                break;
            }
            if !self.scan_more(job) {
                break;
            }
        }
        self.show(job, shown);
        self.scouted.flatten()
    }

    /// The scanner's state for a caller who has had `shown` up to `index`.
    pub fn state_at(&mut self, job: &Job, index: usize, shown: &mut Vec<Raw>) -> &ScanState {
        self.sync(job, index, shown);
        self.lend(shown);
        &self.mark.place.state
    }

    pub fn save(&mut self, job: &Job, index: usize, shown: &mut Vec<Raw>) -> Progress {
        self.sync(job, index, shown);
        let progress = self.progress(job);
        self.lend(shown);
        progress
    }

    /// Takes the tokens back, and brings the mark to a caller who has had `shown` up to `index`.
    fn sync(&mut self, job: &Job, index: usize, shown: &mut Vec<Raw>) {
        self.reclaim(shown);
        let mut given = self.made.behind();
        if !self.hides_trivia {
            (given, self.shown_behind) = (given + index - self.shown_behind, index);
        }
        while self.shown_behind < index {
            self.shown_behind += 2 * usize::from(job.program.is_shown[self.made.tokens[given].tag() as usize]);
            given += 1;
        }
        self.replay(job, given);
        self.made.leave_behind(given);
    }

    fn progress(&mut self, job: &Job) -> Progress {
        if job.program.passes.is_empty() {
            let Place { at, ref state } = self.mark.place;
            let settlement = self.run.scanner.settlement(job, at).map(|settlement| settlement.shifted(at, 0));
            return Progress { place: Place { at: 0, state: state.clone() }, settlement, ..Progress::default() };
        }
        self.leave_scanned_behind(job);
        let offset = self.offset();
        let (mark, moved) = (&self.mark, |raw: &Raw| Raw::new(raw.end() - offset, raw.tag()));
        let mut pipeline = mark.passes.pipeline.clone();
        pipeline.shift(offset, 0);
        Progress {
            place: Place { at: mark.behind.at - offset, state: mark.behind.state.clone() },
            read: self.scanned.between().iter().map(moved).collect(),
            settlement: self
                .run
                .scanner
                .settlement(job, mark.behind.at)
                .map(|settlement| settlement.shifted(offset, 0)),
            text: job.text[offset..mark.place.at].to_owned(),
            is_done: mark.place.state.is_done(),
            pipeline,
            ready: self.made.between().iter().map(moved).collect(),
        }
    }

    /// Changes the mode for a caller at `index`, and replaces `shown`. Returns whether it could be done.
    pub fn change_mode(&mut self, job: &Job, index: usize, action: ModeChange<ModeId>, shown: &mut Vec<Raw>) -> bool {
        self.sync(job, index, shown);
        let (reach, mark, run) = (self.reach(), &mut self.mark, &mut self.run);
        if run.scanner.go_back(job, &mark.place) {
            self.stepwise_until = reach;
            run.passes.pipeline.clone_from(&mark.passes.pipeline);
        }
        self.scouted = None;
        self.made.drop_unmarked();
        self.scanned.drop_unmarked();
        let is_done = mark.place.state.change_mode(action, job.program);
        run.scanner.place.state.change_mode(action, job.program);
        if !job.program.passes.is_empty() {
            // What passes have read stays as it is, so it is not to be scanned again.
            mark.behind = mark.place.clone();
            self.scanned.leave_behind(usize::MAX);
        }
        self.next_length = FIRST_BATCH;
        self.drop_given(job);
        self.show(job, shown);
        is_done
    }

    /// Appends tokens, unless the run is done.
    fn scan_more(&mut self, job: &Job) -> bool {
        let at = self.run.at();
        let outcome = if self.run.is_done() {
            return false;
        } else if at < self.stepwise_until {
            self.run.step(job, &mut self.made.tokens)
        } else {
            let length = self.next_length;
            self.next_length = (GROWTH * length).min(BATCH);
            // Each batch has a fixed cost, so the last two are one.
            let is_near_end = job.text.len() - at <= self.next_length + length;
            self.run.advance(job, if is_near_end { usize::MAX } else { at + length }, &mut self.made.tokens)
        };
        debug_assert!(outcome.is_ok(), "a complete text cannot stall");
        self.scanned.tokens.append(&mut self.run.scanned);
        outcome.is_ok()
    }

    /// Makes `shown` the tokens that have not been given, which are all there are.
    fn show(&mut self, job: &Job, shown: &mut Vec<Raw>) {
        self.shown_behind = 0;
        if !self.hides_trivia {
            return self.lend(shown);
        }
        shown.resize(2 * self.made.tokens.len(), Raw::new(0, 0));
        let count =
            pair_shown(Raw::new(self.first, 0), &self.made.tokens, &job.program.is_shown, shown.as_chunks_mut().0);
        shown.truncate(2 * count);
    }

    fn lend(&mut self, shown: &mut Vec<Raw>) {
        if !self.hides_trivia {
            std::mem::swap(&mut self.made.tokens, shown);
            self.is_lent = true;
        }
    }

    fn reclaim(&mut self, shown: &mut Vec<Raw>) {
        if std::mem::take(&mut self.is_lent) {
            std::mem::swap(&mut self.made.tokens, shown);
        }
    }

    /// Moves the mark on until it has made `wanted` tokens, or is where the run is.
    fn replay(&mut self, job: &Job, wanted: usize) {
        let mark = &mut self.mark;
        if job.program.passes.is_empty() {
            mark.place.pass(job, self.made.mark(wanted.saturating_sub(self.made.marked())));
            if wanted > self.made.marked() && self.run.is_done() {
                mark.place.state.finish();
            }
            return;
        }
        while self.made.marked() < wanted {
            let next = self.scanned.mark(1);
            if next.is_empty() {
                if !self.run.is_done() || mark.place.state.is_done() {
                    return;
                }
                mark.place.state.finish();
            }
            mark.place.pass(job, next);
            mark.scratch.clear();
            mark.passes.feed(job, next, next.is_empty(), &mut mark.scratch);
            self.made.mark(mark.scratch.len());
        }
    }

    fn copy_run_to_mark(&mut self) {
        self.mark.place.clone_from(&self.run.scanner.place);
        self.mark.passes.pipeline.clone_from(&self.run.passes.pipeline);
        self.scanned.mark(usize::MAX);
        self.made.mark(usize::MAX);
    }

    /// Moves [`Mark::behind`] past the scanned tokens that start before the caller's offset.
    fn leave_scanned_behind(&mut self, job: &Job) {
        let (offset, mark, unpassed) = (self.offset(), &mut self.mark, self.scanned.between());
        if mark.behind.at < offset && !unpassed.is_empty() {
            let count = unpassed.len().min(unpassed.partition_point(|raw| raw.end() < offset) + 1);
            if count == unpassed.len() && count > 64 && !mark.place.state.has_ended() {
                mark.behind.clone_from(&mark.place);
            } else {
                mark.behind.pass(job, &unpassed[..count]);
            }
            self.scanned.leave_behind(self.scanned.behind() + count);
        }
    }

    /// Where the caller is.
    fn offset(&self) -> usize {
        self.made.last_behind().map_or(self.first, Raw::end)
    }

    fn drop_given(&mut self, job: &Job) {
        // Once no more tokens will come, there is no need to make room for them.
        if !self.run.is_done() {
            self.leave_scanned_behind(job);
        }
        self.first = self.offset();
        self.run.scanner.forget_before(self.first);
        self.made.drop_behind();
        self.scanned.drop_behind();
    }
}

/// Writes each of `tokens` that is shown with the token `before` it, and returns how many those are.
#[inline(never)]
fn pair_shown(mut before: Raw, tokens: &[Raw], is_shown: &[bool], pairs: &mut [[Raw; 2]]) -> usize {
    // Every token is written, and only one that is shown moves the place on, so there is no branch to mispredict.
    let mut write = |tokens: &[Raw], pairs: &mut [[Raw; 2]]| {
        tokens.iter().fold(0, |count, &raw| {
            pairs[count] = [std::mem::replace(&mut before, raw), raw];
            count + usize::from(is_shown[raw.tag() as usize])
        })
    };
    // In a group of a known size, the compiler sees that no place is out of bounds.
    let (groups, rest) = tokens.as_chunks::<8>();
    let count = groups.iter().fold(0, |count, group| count + write(group, &mut pairs[count..count + 8]));
    count + write(rest, &mut pairs[count..])
}
