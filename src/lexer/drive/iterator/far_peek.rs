//! Peeks at the next token behind any amount of hidden trivia, in the memory of one batch.

use crate::lexer::drive::run::Run;
use crate::lexer::drive::sizing::BATCH;
use crate::lexer::scan::Job;
use crate::token::Raw;

/// What is known of the next token that is shown, where it lies beyond all tokens that are held.
#[derive(Clone, Copy, Default)]
pub(super) enum FarPeek {
    #[default]
    NotTried,
    Token {
        start: usize,
        raw: Raw,
    },
    /// Only trivia is left.
    Nothing,
}

impl FarPeek {
    /// Looks with `run`, whose last token ended at `start`.
    #[cold]
    pub fn find(mut run: Run, job: &Job, mut start: usize) -> FarPeek {
        let mut tokens: Vec<Raw> = Vec::new();
        while !run.is_done() {
            if run.advance(job, run.at() + BATCH, &mut tokens).is_err() {
                break;
            }
            run.scanner.forget_before(run.at());
            for raw in tokens.drain(..) {
                if job.program.is_shown[raw.tag() as usize] {
                    return FarPeek::Token { start, raw };
                }
                start = raw.end();
            }
        }
        FarPeek::Nothing
    }
}
