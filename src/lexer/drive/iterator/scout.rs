//! Looks for the next token behind any amount of trivia, in the memory of one batch.

use crate::lexer::drive::run::Run;
use crate::lexer::drive::sizing::BATCH;
use crate::lexer::scan::Job;
use crate::token::Raw;

/// The first token of `run` that is shown where trivia is hidden, with its start. The run's last token ended at `start`.
#[cold]
pub(super) fn next_shown(mut run: Run, job: &Job, mut start: usize) -> Option<(usize, Raw)> {
    let mut tokens: Vec<Raw> = Vec::new();
    while !run.is_done() {
        run.advance(job, run.at() + BATCH, &mut tokens).ok()?;
        run.scanner.forget_before(run.at());
        for raw in tokens.drain(..) {
            if job.program.is_shown[raw.tag() as usize] {
                return Some((start, raw));
            }
            start = raw.end();
        }
    }
    None
}
