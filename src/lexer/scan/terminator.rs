//! A terminator that the text itself has named, as in `DELIMITER $$`.

use std::sync::Arc;

use super::job::{Found, Job, Stall};
use crate::lexer::program::{Program, Role};
use crate::token::Tag;

#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Active {
    rule: u32,
    word: String,
}

/// What a terminator makes of a match.
pub(super) enum Ruling {
    Token(Found),
    /// The rules must match again, as if the text ended here.
    Cut(usize),
}

pub(super) fn set_by(program: &Program, tag: Tag, text: &str) -> Option<Arc<Active>> {
    let (rule, word) = (program.tags[tag].rule?, program.tags[tag].word_of(text));
    let default = program.rules[rule as usize].terminator.as_ref()?.settings.default.as_deref();
    (!word.is_empty() && Some(&*word) != default).then(|| Arc::new(Active { rule, word: word.into_owned() }))
}

impl Active {
    /// Rules on what the rules have `found` at `at`.
    pub fn rule_on(&self, job: &Job, at: usize, found: Found) -> Result<Ruling, Stall> {
        let terminator = job.program.rules[self.rule as usize].terminator.as_ref();
        // Naming the same terminator again must not be taken for using it.
        let Some(terminator) =
            terminator.filter(|_| job.program.effects[found.tag as usize].role != Role::SetsTerminator)
        else {
            return Ok(Ruling::Token(found));
        };
        let may_be_cut = terminator.settings.ends.contains(&job.program.tags[found.tag].kind);
        let horizon = if may_be_cut { found.end - 1 } else { at } + self.word.len();
        let place = memchr::memmem::find(&job.text.as_bytes()[at..horizon.min(job.text.len())], self.word.as_bytes());
        Ok(match place {
            Some(0) => Ruling::Token(Found { end: at + self.word.len(), tag: terminator.tag }),
            Some(inside) => Ruling::Cut(at + inside),
            None => job.needs(horizon).map(|()| Ruling::Token(found))?,
        })
    }
}
