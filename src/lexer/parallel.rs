//! Scans the parts of a text on several threads, each from a guess, and joins them exactly.

use rayon::prelude::*;

use super::run::{BATCH, reserve_like};
use super::scan::{Job, ScanState, Scanner, Stall, guess_boundary};
use crate::source::floor_boundary;
use crate::token::{Raw, Segments};

/// Bytes below which a part does not pay for waking a thread.
const SMALLEST_PART: usize = 64 << 10;

/// Parts for each thread, so that one which is held up does not hold up the rest.
const PARTS_PER_THREAD: usize = 4;

/// A larger text gets more parts, as threads wait for the last one.
const LARGEST_PART: usize = 1 << 20;

/// How far the exact scan follows a guess, token by token, before it gives the guess up, and how
/// far a part looks into the next.
const PATIENCE: usize = 16 << 10;

/// Into how many parts the current rayon pool should cut `length` bytes.
pub(super) fn parts_for(length: usize) -> usize {
    if length < 2 * SMALLEST_PART || rayon::current_num_threads() == 1 {
        1
    } else {
        (length / SMALLEST_PART).min(PARTS_PER_THREAD * rayon::current_num_threads()).max(length / LARGEST_PART)
    }
}

struct Part {
    start: usize,
    state: ScanState,
    until: usize,
}

/// Does what `Scanner::scan` does for all of the text at hand. It uses up `spare`, the largest vectors first.
pub(super) fn scan(
    scanner: &mut Scanner,
    job: Job,
    count: usize,
    spare: &mut Vec<Vec<Raw>>,
    out: &mut Segments,
) -> Result<(), Stall> {
    let mut parts = vec![Part { start: scanner.at, state: scanner.state.clone(), until: job.text.len() }];
    for index in 1..count {
        let near = scanner.at + (job.text.len() - scanner.at) / count * index;
        let (start, mode) = guess_boundary(job.program.table.as_ref(), job.text, near);
        if let Some(last) = parts.last_mut().filter(|last| last.start < start) {
            last.until = start;
            parts.push(Part { start, state: ScanState::in_mode(mode), until: job.text.len() });
        }
    }
    let mut buffers = std::mem::take(spare);
    buffers.sort_by_key(|buffer| std::cmp::Reverse(buffer.capacity()));
    buffers.resize_with(parts.len(), Vec::new);
    let scanned: Vec<(Scanner, Vec<Raw>)> =
        parts.par_iter().zip(buffers).with_max_len(1).map(|(part, buffer)| part.scan(job, buffer)).collect();

    for (part, (ended, tokens)) in parts.into_iter().zip(scanned) {
        let mut exact = Vec::new();
        let outcome = part.join(scanner, job, ended.at, &mut exact);
        out.append(exact, 0);
        if outcome? {
            let skipped = tokens.partition_point(|token| token.end() <= scanner.at);
            out.append(tokens, skipped);
            (scanner.at, scanner.state) = (ended.at, ended.state);
        }
        let mut rest = Vec::new();
        let outcome = scanner.scan(job, part.until, &mut rest);
        out.append(rest, 0);
        outcome?;
    }
    Ok(())
}

impl Part {
    fn scan(&self, job: Job, mut tokens: Vec<Raw>) -> (Scanner, Vec<Raw>) {
        let mut scanner = Scanner::new(self.start, self.state.clone());
        // Otherwise each part inside one huge token would read to the end of it.
        let text = &job.text[..floor_boundary(job.text, self.until + PATIENCE)];
        let job = Job { text, is_complete: job.is_complete && text.len() == job.text.len(), ..job };
        // A stall only ends the part early, and the exact scan meets it again if it is real.
        if scanner.scan(job, self.until.min(self.start + BATCH), &mut tokens).is_ok() {
            reserve_like(&mut tokens, scanner.at - self.start, self.until.saturating_sub(scanner.at));
            let _ = scanner.scan(job, self.until, &mut tokens);
        }
        (scanner, tokens)
    }

    /// Moves `exact` on until the guess, which ran to `end`, has been at the same place in the same
    /// state. Returns whether that happened.
    fn join(&self, exact: &mut Scanner, job: Job, end: usize, out: &mut Vec<Raw>) -> Result<bool, Stall> {
        let mut guess = Scanner::new(self.start, self.state.clone());
        let limit = end.min(exact.at.saturating_add(PATIENCE));
        while exact.at < limit {
            if guess.at == exact.at && guess.state == exact.state {
                return Ok(true);
            }
            if guess.at >= exact.at {
                out.extend(exact.step(job)?);
            } else if guess.step(job).is_err() {
                break;
            }
        }
        Ok(false)
    }
}
