//! A place in the text, and what each token does to it.

use core::ops::Range;

use super::code::{as_bytes, as_text, capture, fast};
use super::exact::{Exact, Start, start_state};
use super::shapes::{Change, Found, NONE, Tag};
use super::tables::{
    CHANGES, CLASS_COUNT, CLASSES, EFFECTS, EOF, MODE_ROOTS, MODES, SORTS, STACK_SIZE, Text, WORDS_SIZE,
};

/// Bytes that are quick to copy.
const SMALL: usize = 512;

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Text,
    /// The text has ended, and modes left open have been reported.
    Closed,
    Done,
}

/// Offsets count from after a byte-order mark, which no rule sees.
#[derive(Clone)]
pub struct Scanner<'t> {
    pub text: &'t Text,
    pub at: usize,
    pub mode: u16,
    /// The class of the last token that was not trivia.
    previous: u16,
    depth: usize,
    stack: [u16; STACK_SIZE],
    /// For each depth, the word that its rules see.
    words: [Option<(usize, usize)>; WORDS_SIZE],
    phase: Phase,
    exact: Exact,
}

impl<'t> Scanner<'t> {
    #[inline(always)]
    pub fn new(text: &'t Text) -> Self {
        let (stack, words) = ([0; STACK_SIZE], [None; WORDS_SIZE]);
        Scanner { text, at: 0, mode: 0, previous: 0, depth: 0, stack, words, phase: Phase::Text, exact: Exact::NEW }
    }

    /// The next token and its start. After the text come its markers. With `may_skip`, it may pass over trivia.
    #[inline(always)]
    pub fn next(&mut self, may_skip: bool) -> Option<(usize, Found)> {
        let (bytes, mut start) = (as_bytes(self.text), self.at);
        let root = if MODE_ROOTS.len() > 1 { self.root(self.previous) } else { MODE_ROOTS[0] };
        let by_table = if start >= self.exact.tokens.horizon {
            fast(bytes, &mut start, may_skip, |at| start_state(bytes, root, at))
        } else {
            None
        };
        let found = match by_table {
            Some(found) => found,
            None if start < bytes.len() => self.by_exact(start)?,
            None => self.marker(start)?,
        };
        self.at = found.end;
        Some((start, if EFFECTS.is_empty() { found } else { self.take(start, found) }))
    }

    #[inline(always)]
    fn root(&self, previous: u16) -> u16 {
        MODE_ROOTS.get(usize::from(self.mode) * CLASS_COUNT + usize::from(previous)).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn by_exact(&mut self, at: usize) -> Option<Found> {
        let mode = MODES.get(usize::from(self.mode))?;
        let word = if self.words.is_empty() { None } else { self.words.get(self.depth).copied().flatten() };
        let word = word.map(|(start, end)| start..end);
        let roots = [self.root(self.previous), self.root(self.class_after(mode.unmatched, 0))];
        let start = Start { bytes: as_bytes(self.text), text: as_text(self.text), mode, word };
        if core::mem::size_of::<Exact>() > SMALL {
            return self.exact.token(&start, roots, at);
        }
        // If no call is given the scanner's own address, the compiler can keep it in registers.
        let mut exact = self.exact;
        let found = exact.token(&start, roots, at);
        self.exact = exact;
        found
    }

    #[inline(always)]
    fn marker(&mut self, end: usize) -> Option<Found> {
        let unclosed =
            if self.phase == Phase::Text { innermost_unclosed(self.stack, self.depth, self.mode) } else { None };
        let tag = unclosed.or(EOF.filter(|_| self.phase != Phase::Done));
        (self.at, self.phase) = (end, if unclosed.is_some() { Phase::Closed } else { Phase::Done });
        Some(Found { end, tag: tag?, spelling: 0, sort: *SORTS.get(usize::from(tag?))? })
    }

    #[inline(always)]
    fn class_after(&self, tag: Tag, spelling: usize) -> u16 {
        let index = EFFECTS.get(usize::from(tag)).map(|effect| usize::from(effect.classes) + spelling);
        index.and_then(|index| CLASSES.get(index)).map_or(self.previous, |&class| class.into())
    }

    #[inline(always)]
    fn take(&mut self, start: usize, found: Found) -> Found {
        self.previous = self.class_after(found.tag, found.spelling);
        let Some(effect) = EFFECTS.get(usize::from(found.tag)) else { return found };
        let Some(change) = CHANGES.get(usize::from(effect.change)) else { return found };
        if self.change(change, start..found.end) {
            return found;
        }
        Found {
            tag: effect.misused,
            sort: SORTS.get(usize::from(effect.misused)).copied().unwrap_or(found.sort),
            ..found
        }
    }

    /// Returns whether it could be done. If not, nothing changes.
    #[inline(always)]
    fn change(&mut self, change: &Change, token: Range<usize>) -> bool {
        let left = self.depth.saturating_sub(change.pops);
        if (change.pops > self.depth && !change.is_lenient) || (change.push.is_some() && self.stack.get(left).is_none())
        {
            return false;
        }
        let outer = self.stack.get(left).copied().filter(|_| left < self.depth);
        (self.mode, self.depth) = (change.switch.or(outer).unwrap_or(self.mode), left);
        let mut word = self.words.get(left).copied().flatten();
        if let Some((mode, place)) = change.push.zip(self.stack.get_mut(left)) {
            (*place, self.depth) = (self.mode, left + 1);
            self.mode = if mode == NONE { self.mode } else { mode };
        }
        if let Some(place) = self.words.get_mut(self.depth) {
            word = change
                .capture
                .map(|rule| capture(rule, as_bytes(self.text), token))
                .map(|word| (word.start, word.end))
                .or(word);
            *place = word;
        }
        true
    }
}

/// The marker of the innermost mode that must close. It takes copies, so that no pointer into the scanner gets out.
#[inline]
fn innermost_unclosed(stack: [u16; STACK_SIZE], depth: usize, mode: u16) -> Option<Tag> {
    let unclosed = |&mode: &u16| MODES.get(usize::from(mode))?.unclosed;
    unclosed(&mode).or_else(|| stack.iter().take(depth).rev().find_map(unclosed))
}
