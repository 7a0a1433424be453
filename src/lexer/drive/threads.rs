//! Scans the parts of a text on several threads, each from a guess, and joins them exactly.
//!
//! A part starts near a line's start, in the mode that seems likely there, and runs a little into the next:
//!
//! ```text
//! text     a = "x\n y"; b = 1
//! exact    a|=|"x\n y"|;          the first part, and then token by token
//! guess             y|"; b = 1    began inside the string: never joins, so the exact scan does this part
//! guess               |;|b|=|1    is where the exact scan is, in its state: the rest is taken as it stands
//! ```
//!
//! Invariant: a part's tokens count only from a place at which the exact scan has the same state. A part sees
//! only the text near it, and ends at the first token that might depend on more.

use rayon::prelude::*;

use super::sizing::{BATCH, reserve_like};
use crate::lexer::scan::{Job, Place, ScanState, Scanner, Stall, guess_boundary};
use crate::source::floor_boundary;
use crate::token::{Raw, Segments};

/// Bytes below which a part does not pay for waking a thread.
const SMALLEST_PART: usize = 64 << 10;

/// Parts for each thread, so that one which is held up does not hold up the rest.
const PARTS_PER_THREAD: usize = 4;

/// A larger text gets more parts, as threads wait for the last one.
const LARGEST_PART: usize = 1 << 20;

/// The bytes that a part may read of the next part. The exact scan follows a guess for as many before it gives the guess up.
const OVERLAP: usize = 16 << 10;

/// Into how many parts the current rayon pool should cut `length` bytes.
pub(super) fn parts_for(length: usize) -> usize {
    if length < 2 * SMALLEST_PART || rayon::current_num_threads() == 1 {
        1
    } else {
        (length / SMALLEST_PART).min(PARTS_PER_THREAD * rayon::current_num_threads()).max(length / LARGEST_PART)
    }
}

/// A stretch of the text. The state at its start is a guess, except in the first part.
struct Part {
    start: Place,
    until: usize,
}

/// Does what `Scanner::scan` does for all of the text at hand. It uses up `spare`, the largest vectors first.
pub(super) fn scan(
    scanner: &mut Scanner,
    job: &Job,
    count: usize,
    spare: &mut Vec<Vec<Raw>>,
    out: &mut Segments,
) -> Result<(), Stall> {
    let parts = cut(&scanner.place, job, count);
    let mut buffers = std::mem::take(spare);
    buffers.sort_by_key(|buffer| std::cmp::Reverse(buffer.capacity()));
    buffers.resize_with(parts.len(), Vec::new);
    let guesses: Vec<(Place, Vec<Raw>)> =
        parts.par_iter().zip(buffers).with_max_len(1).map(|(part, buffer)| part.scan(job, buffer)).collect();

    // The tokens before a stall count, so each result is looked at only after they are appended.
    for (part, (end_of_guess, guessed)) in parts.into_iter().zip(guesses) {
        let mut before_join: Vec<Raw> = Vec::new();
        let has_joined = part.join(scanner, job, end_of_guess.at, &mut before_join);
        out.append(before_join, 0);
        if has_joined? {
            let skipped = guessed.partition_point(|token| token.end() <= scanner.place.at);
            let last_skipped = guessed[..skipped].last().map_or(part.start.at, |token| token.end());
            debug_assert_eq!(last_skipped, scanner.place.at, "a guess counts from a boundary of the exact scan");
            out.append(guessed, skipped);
            scanner.place = end_of_guess;
        }
        let mut rest: Vec<Raw> = Vec::new();
        let result = scanner.scan(job, part.until, &mut rest);
        out.append(rest, 0);
        result?;
    }
    Ok(())
}

/// Cuts the text from `first` on into at most `count` parts.
fn cut(first: &Place, job: &Job, count: usize) -> Vec<Part> {
    let length = (job.text.len() - first.at) / count;
    let mut parts: Vec<Part> = Vec::new();
    let mut start = first.clone();
    for index in 1..count {
        let (at, entry) = guess_boundary(job.program.table.as_ref(), job.text, first.at + length * index);
        if at > start.at {
            parts.push(Part { start, until: at });
            start = Place { at, state: ScanState::at(entry) };
        }
    }
    parts.push(Part { start, until: job.text.len() });
    parts
}

impl Part {
    /// The job that the part sees. It is never complete, so running out of steps stalls the part and makes no error token.
    fn job<'a>(&self, outer: &'a Job<'a>) -> Job<'a> {
        // Without this cut, each part inside one huge token would read to that token's end.
        let text = &outer.text[..floor_boundary(outer.text, self.until + OVERLAP)];
        Job { text, is_complete: false, outer: Some(outer), ..*outer }
    }

    fn scan(&self, job: &Job, mut tokens: Vec<Raw>) -> (Place, Vec<Raw>) {
        let job = &self.job(job);
        let mut scanner = Scanner::new(self.start.clone());
        // A stall only ends the part early, and the exact scan meets it again if it is real.
        if scanner.scan(job, self.until.min(self.start.at + BATCH), &mut tokens).is_ok() {
            reserve_like(&mut tokens, scanner.place.at - self.start.at, self.until.saturating_sub(scanner.place.at));
            let _ = scanner.scan(job, self.until, &mut tokens);
        }
        (scanner.place, tokens)
    }

    /// Moves `exact` on until the guess, which ran to `end`, has been at the same place in the same
    /// state. Returns whether that happened.
    fn join(&self, exact: &mut Scanner, job: &Job, end: usize, out: &mut Vec<Raw>) -> Result<bool, Stall> {
        // The states of the guess were not kept, so its start is scanned again.
        let own_job = self.job(job);
        let mut guess = Scanner::new(self.start.clone());
        let mut guessed: Vec<Raw> = Vec::new();
        let limit = end.min(exact.place.at.saturating_add(OVERLAP));
        while exact.place.at < limit {
            if guess.place == exact.place && !exact.is_in_debt() {
                return Ok(true);
            }
            if guess.place.at >= exact.place.at {
                exact.scan(job, exact.place.at + 1, out)?;
            } else if guess.scan(&own_job, guess.place.at + 1, &mut guessed).is_err() {
                break;
            }
        }
        Ok(false)
    }
}
