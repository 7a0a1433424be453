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

use std::cell::Cell;
use std::mem::ManuallyDrop;

use super::batch::BATCH;
use super::run::{Passes, Run};
use super::saved::Progress;
use super::scan::{Job, Place, ScanState, Scanner};
use crate::grammar::Action;
use crate::lexer::automaton::ModeId;
use crate::pass::Pipeline;
use crate::token::Raw;

/// Bytes of the first batch. Batches grow, so that a caller who wants a few tokens pays for few.
const FIRST_BATCH: usize = 512;

/// How much longer each batch is than the one before.
const GROWTH: usize = 8;

/// Tokens for which room is kept from one text to the next.
const MOST_KEPT: usize = 4 * BATCH;

thread_local! {
    /// Allocating would take a fifth of the time of a short text.
    static SPARE: Cell<Option<Box<ReadAhead>>> = const { Cell::new(None) };
}

/// The tokens that the iterator goes through, with the run behind them once there is one.
#[derive(Default)]
pub(super) struct Batch {
    /// Where trivia is hidden, each token follows one that ends at its start.
    pub shown: ManuallyDrop<Vec<Raw>>,
    pub ahead: ManuallyDrop<Option<Box<ReadAhead>>>,
}

#[derive(Default)]
pub(super) struct ReadAhead {
    run: Run,
    /// The run's tokens, the first of which starts at `first`. Where trivia is shown, they are lent as [`Batch::shown`].
    tokens: Vec<Raw>,
    is_lent: bool,
    first: usize,
    /// With passes, what the scanner has given them.
    scanned: Vec<Raw>,
    mark: Mark,
    hides_trivia: bool,
    stepwise_until: usize,
    next_length: usize,
    /// Room for [`Batch::shown`] while this is spare.
    room: Vec<Raw>,
}

#[derive(Default)]
struct Mark {
    /// The caller has had `given` of the tokens, which is up to the index `shown` of those that it was shown.
    given: usize,
    shown: usize,
    /// The scanner after `fed` of the scanned tokens, of which the passes have `made` so many.
    place: Place,
    fed: usize,
    passes: Passes,
    made: usize,
    /// With passes, the scanner after the `passed` tokens that lie behind the caller.
    behind: Place,
    passed: usize,
    scratch: Vec<Raw>,
}

impl Batch {
    /// Starts a run at `place`, with the passes of a new one.
    pub fn start(&mut self, job: &Job, place: Place, hides_trivia: bool, is_stepwise: bool) -> &mut ReadAhead {
        let ahead = self.ahead.insert(SPARE.try_with(Cell::take).ok().flatten().unwrap_or_default());
        *self.shown = std::mem::take(&mut ahead.room);
        (ahead.first, ahead.hides_trivia, ahead.next_length) = (place.at, hides_trivia, FIRST_BATCH);
        ahead.stepwise_until = if is_stepwise { usize::MAX } else { 0 };
        if !job.program.passes.is_empty() {
            (ahead.mark.behind, ahead.run.is_compared) = (place.clone(), true);
            ahead.mark.passes.pipeline = Pipeline::new(&job.program.passes);
            ahead.run.passes.pipeline = Pipeline::new(&job.program.passes);
        }
        ahead.mark.place = place.clone();
        ahead.run.scanner = Scanner::new(place);
        ahead
    }
}

impl Drop for Batch {
    /// It moves its parts out and leaves nothing more to drop. That is little enough to be inlined even where
    /// a panic unwinds, so the iterator's own address goes nowhere.
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(ahead) = self.ahead.take() {
            ahead.recycle(std::mem::take(&mut self.shown));
        }
    }
}

impl ReadAhead {
    /// Goes on from `progress` at `offset`, unless the text is not what the passes have read.
    pub fn restore(&mut self, job: &Job, offset: usize, progress: &Progress, shown: &mut Vec<Raw>) -> Option<()> {
        let moved = |raw: &Raw| Raw::new(offset + raw.end(), raw.tag());
        job.text[offset..].starts_with(&progress.text).then_some(())?;
        let place = Place { at: offset + progress.place.at, state: progress.place.state.clone() };
        self.mark.behind = place.clone();
        self.run.scanner = Scanner::new(place);
        self.scanned.extend(progress.read.iter().map(moved));
        let mut found = std::iter::from_fn(|| self.run.scanner.step(job).ok()?).map(|raw| job.program.canonical(raw));
        self.scanned.iter().all(|&raw| found.next() == Some(raw)).then_some(())?;
        if progress.is_done {
            self.run.scanner.place.state.finish();
        }
        (!self.run.scanner.place.state.has_ended() || self.run.at() == job.text.len()).then_some(())?;
        self.run.passes.pipeline.clone_from(&progress.pipeline);
        self.run.passes.pipeline.shift(0, offset);
        self.tokens.extend(progress.ready.iter().map(moved));
        self.copy_run_to_mark();
        self.show(job, shown);
        Some(())
    }

    /// Replaces `shown`, all of which has been given, by the next tokens. It is left empty if there are none.
    pub fn refill(&mut self, job: &Job, shown: &mut Vec<Raw>) {
        loop {
            self.reclaim(shown);
            // A replay costs as much as the tokens are many, and a copy as much as the state is large.
            if self.run.at() <= self.stepwise_until || !self.run.scanner.place.state.is_ordinary() {
                self.replay(job, usize::MAX);
            } else {
                self.copy_run_to_mark();
            }
            self.mark.given = self.tokens.len();
            self.drop_given(job);
            let has_more = self.scan_more(job);
            self.show(job, shown);
            if !shown.is_empty() || !has_more {
                return;
            }
        }
    }

    /// Replaces `shown`, which has been given up to `index`, by at least one token if there is any, and takes none.
    pub fn look_further(&mut self, job: &Job, index: usize, hides_trivia: bool, shown: &mut Vec<Raw>) {
        self.sync(job, index, shown);
        self.drop_given(job);
        self.hides_trivia = hides_trivia;
        let mut searched = 0;
        while !self.tokens[searched..].iter().any(|raw| !hides_trivia || job.program.is_shown[raw.tag() as usize]) {
            searched = self.tokens.len();
            if !self.scan_more(job) {
                break;
            }
        }
        self.show(job, shown);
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
        let mark = &mut self.mark;
        if !self.hides_trivia {
            (mark.given, mark.shown) = (mark.given + index - mark.shown, index);
        }
        while mark.shown < index {
            mark.shown += 2 * usize::from(job.program.is_shown[self.tokens[mark.given].tag() as usize]);
            mark.given += 1;
        }
        self.replay(job, self.mark.given);
    }

    fn progress(&mut self, job: &Job) -> Progress {
        if job.program.passes.is_empty() {
            return Progress { place: Place { at: 0, state: self.mark.place.state.clone() }, ..Progress::default() };
        }
        let offset = self.pass_given(job);
        let (mark, moved) = (&self.mark, |raw: &Raw| Raw::new(raw.end() - offset, raw.tag()));
        let mut pipeline = mark.passes.pipeline.clone();
        pipeline.shift(offset, 0);
        Progress {
            place: Place { at: mark.behind.at - offset, state: mark.behind.state.clone() },
            read: self.scanned[mark.passed..mark.fed].iter().map(moved).collect(),
            text: job.text[offset..mark.place.at].to_owned(),
            is_done: mark.place.state.is_done(),
            pipeline,
            ready: self.tokens[mark.given..mark.made].iter().map(moved).collect(),
        }
    }

    /// Changes the mode for a caller at `index`, and replaces `shown`. Returns whether it could be done.
    pub fn change_mode(&mut self, job: &Job, index: usize, action: Action<ModeId>, shown: &mut Vec<Raw>) -> bool {
        self.sync(job, index, shown);
        let (mark, run) = (&mut self.mark, &mut self.run);
        if run.scanner.place != mark.place {
            self.stepwise_until = self.stepwise_until.max(run.at());
            run.scanner.place.clone_from(&mark.place);
            run.scanner.forget_text();
            run.passes.pipeline.clone_from(&mark.passes.pipeline);
        }
        self.tokens.truncate(mark.made);
        self.scanned.truncate(mark.fed);
        let is_done = mark.place.state.change_mode(action, job.program);
        run.scanner.place.state.change_mode(action, job.program);
        if !job.program.passes.is_empty() {
            // What passes have read stays as it is, so it is not to be scanned again.
            (mark.behind, mark.passed) = (mark.place.clone(), mark.fed);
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
            self.run.step(job, &mut self.tokens)
        } else {
            let length = self.next_length;
            self.next_length = (GROWTH * length).min(BATCH);
            // Each batch has a fixed cost, so the last two are one.
            let is_near_end = job.text.len() - at <= self.next_length + length;
            self.run.advance(job, if is_near_end { usize::MAX } else { at + length }, &mut self.tokens)
        };
        debug_assert!(outcome.is_ok(), "a complete text cannot stall");
        self.scanned.append(&mut self.run.scanned);
        outcome.is_ok()
    }

    /// Makes `shown` the tokens that have not been given, which are all there are.
    fn show(&mut self, job: &Job, shown: &mut Vec<Raw>) {
        self.mark.shown = 0;
        if !self.hides_trivia {
            return self.lend(shown);
        }
        shown.resize(2 * self.tokens.len(), Raw::new(0, 0));
        let count = pair_shown(Raw::new(self.first, 0), &self.tokens, &job.program.is_shown, shown.as_chunks_mut().0);
        shown.truncate(2 * count);
    }

    fn lend(&mut self, shown: &mut Vec<Raw>) {
        if !self.hides_trivia {
            std::mem::swap(&mut self.tokens, shown);
            self.is_lent = true;
        }
    }

    fn reclaim(&mut self, shown: &mut Vec<Raw>) {
        if std::mem::take(&mut self.is_lent) {
            std::mem::swap(&mut self.tokens, shown);
        }
    }

    /// Moves the mark on until it has made `wanted` tokens, or is where the run is.
    fn replay(&mut self, job: &Job, wanted: usize) {
        let mark = &mut self.mark;
        if job.program.passes.is_empty() {
            let made = wanted.min(self.tokens.len());
            mark.place.pass(job, &self.tokens[std::mem::replace(&mut mark.made, made)..made]);
            if wanted > made && self.run.is_done() {
                mark.place.state.finish();
            }
            return;
        }
        while mark.made < wanted {
            let next = self.scanned.get(mark.fed..=mark.fed).unwrap_or_default();
            if next.is_empty() {
                if !self.run.is_done() || mark.place.state.is_done() {
                    return;
                }
                mark.place.state.finish();
            }
            mark.place.pass(job, next);
            mark.scratch.clear();
            mark.passes.feed(job, next, next.is_empty(), &mut mark.scratch);
            (mark.fed, mark.made) = (mark.fed + next.len(), mark.made + mark.scratch.len());
        }
    }

    fn copy_run_to_mark(&mut self) {
        self.mark.place.clone_from(&self.run.scanner.place);
        self.mark.passes.pipeline.clone_from(&self.run.passes.pipeline);
        (self.mark.fed, self.mark.made) = (self.scanned.len(), self.tokens.len());
    }

    /// Moves [`Mark::behind`] past the scanned tokens that start before the caller's offset, which it returns.
    fn pass_given(&mut self, job: &Job) -> usize {
        let mark = &mut self.mark;
        let offset = self.tokens[..mark.given].last().map_or(self.first, |last| last.end());
        if mark.behind.at < offset && mark.passed < mark.fed {
            let unpassed = &self.scanned[mark.passed..mark.fed];
            let count = unpassed.len().min(unpassed.partition_point(|raw| raw.end() < offset) + 1);
            if count == unpassed.len() && count > 64 && !mark.place.state.has_ended() {
                mark.behind.clone_from(&mark.place);
            } else {
                mark.behind.pass(job, &unpassed[..count]);
            }
            mark.passed += count;
        }
        offset
    }

    fn drop_given(&mut self, job: &Job) {
        self.first = self.pass_given(job);
        let mark = &mut self.mark;
        self.tokens.drain(..mark.given);
        self.scanned.drain(..mark.passed);
        (mark.made, mark.fed) = (mark.made - mark.given, mark.fed - mark.passed);
        (mark.given, mark.passed) = (0, 0);
    }

    #[inline(never)]
    fn recycle(mut self: Box<Self>, mut room: Vec<Raw>) {
        self.reclaim(&mut room);
        if self.tokens.capacity().max(self.scanned.capacity()) > MOST_KEPT {
            return;
        }
        room.clear();
        self.room = room;
        self.tokens.clear();
        self.scanned.clear();
        self.run.scanner.release();
        (self.run.passes.pipeline, self.mark.passes.pipeline) = Default::default();
        let mark = &mut self.mark;
        (mark.given, mark.shown, mark.fed, mark.made, mark.passed) = (0, 0, 0, 0, 0);
        _ = SPARE.try_with(|spare| spare.set(Some(self)));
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
