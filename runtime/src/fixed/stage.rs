//! Runs a pass a token at a time, in fixed memory.

use crate::ids::Tag;
use crate::passes::rewriter::{Current, Rewriter};

/// The runs of equal tokens that a built-in pass gives for one token at most.
const MOST_RUNS: usize = 4;

/// A token between two stages. It starts where the one before it ends.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Passed {
    pub end: usize,
    pub tag: Tag,
}

/// One pass at work, which remembers an `S`.
#[derive(Clone)]
pub struct Stage<'t, S> {
    state: S,
    queue: Queue<'t>,
    /// How many of the queue's runs have been handed on.
    taken: usize,
    has_finished: bool,
}

/// The token that the pass is at, and the tokens that it has given for it, each with how often.
#[derive(Clone)]
struct Queue<'t> {
    text: &'t [u8],
    start: usize,
    token: Passed,
    runs: [(Passed, usize); MOST_RUNS],
    length: usize,
}

impl<'t, S: Default> Stage<'t, S> {
    pub fn new(text: &'t [u8]) -> Self {
        let queue = Queue { text, start: 0, token: Passed::default(), runs: Default::default(), length: 0 };
        Stage { state: S::default(), queue, taken: 0, has_finished: false }
    }

    /// The next token that `pass` makes of those of `source`.
    #[inline(always)]
    pub fn pull(&mut self, pass: &impl Rewriter<S>, mut source: impl FnMut() -> Option<Passed>) -> Option<Passed> {
        while self.taken == self.queue.length {
            if self.has_finished {
                return None;
            }
            self.taken = 0;
            self.queue.length = 0;
            self.queue.start = self.queue.token.end;
            let Some(token) = source() else {
                self.has_finished = true;
                pass.finish(&mut self.state, &mut self.queue);
                continue;
            };
            self.queue.token = token;
            if pass.pass_over(&mut self.state, token.tag) {
                return Some(token);
            }
            pass.step(&mut self.state, &mut self.queue);
        }
        let (token, times) = &mut self.queue.runs[self.taken];
        *times -= 1;
        if *times == 0 {
            self.taken += 1;
        }
        Some(*token)
    }
}

impl Queue<'_> {
    #[inline]
    fn push(&mut self, token: Passed) {
        match self.runs[..self.length].last_mut() {
            Some((last, times)) if *last == token => *times += 1,
            _ => {
                self.runs[self.length] = (token, 1);
                self.length += 1;
            }
        }
    }
}

impl Current for Queue<'_> {
    #[inline(always)]
    fn tag(&self) -> Tag {
        self.token.tag
    }

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        &self.text[self.start..self.token.end]
    }

    fn byte_before(&self) -> Option<u8> {
        self.text[..self.start].last().copied()
    }

    #[inline(always)]
    fn give(&mut self, tag: Tag) {
        self.push(Passed { end: self.token.end, tag });
    }

    #[inline(always)]
    fn give_before(&mut self, tag: Tag) {
        self.push(Passed { end: self.start, tag });
    }
}
