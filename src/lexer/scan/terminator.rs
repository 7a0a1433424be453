//! A terminator that the text itself has named, as in `DELIMITER $$`.

use super::budget::Budget;
use super::job::{Found, Job, Stall};
use super::words::Word;
use crate::lexer::compiled::{Program, Role};

/// What a terminator makes of a match.
pub(super) enum Ruling {
    Token(Found),
    /// The rules must match again, as if the text ended here.
    Cut(usize),
}

/// Whether the rules would not know `word` by themselves.
pub(super) fn is_new(program: &Program, word: &Word) -> bool {
    let terminator = program.rules[word.rule as usize].terminator.as_ref();
    !word.text.is_empty() && terminator.is_some_and(|own| own.settings.default.as_deref() != Some(&word.text))
}

/// Rules on what the rules have `found` at `at`.
pub(super) fn rule_on(word: &Word, job: &Job, at: usize, found: Found, budget: &mut Budget) -> Result<Ruling, Stall> {
    let terminator = job.program.rules[word.rule as usize].terminator.as_ref();
    // Naming the same terminator again must not be taken for using it.
    let Some(terminator) = terminator.filter(|_| job.program.effects[found.tag as usize].role != Role::SetsTerminator)
    else {
        return Ok(Ruling::Token(found));
    };
    let may_be_cut = terminator.settings.ends.contains(&job.program.tags[found.tag].kind);
    let horizon = if may_be_cut { found.end - 1 } else { at } + word.text.len();
    budget.spend(job, at, word.text.len())?;
    let place = memchr::memmem::find(&job.text.as_bytes()[at..horizon.min(job.text.len())], word.text.as_bytes());
    Ok(match place {
        Some(0) => Ruling::Token(Found { end: at + word.text.len(), tag: terminator.tag }),
        Some(inside) => Ruling::Cut(at + inside),
        None => job.needs(horizon).map(|()| Ruling::Token(found))?,
    })
}
