//! Runs the steps of the passes, a token at a time and in fixed memory.

use super::shapes::Raw;
pub use super::shapes::Tag;
use super::tables::{PASS_DEPTH, TOO_DEEP};

/// A fact about each tag.
pub type List<T> = &'static [T];

/// Runs of equal tokens that one step can give.
const MOST_GIVEN: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sort(pub Tag);

pub trait Step {
    type State: Clone + Default;

    fn step(&self, state: &mut Self::State, token: &mut Turn<'_>);

    fn finish(&self, state: &mut Self::State, end: &mut Turn<'_>);

    fn pass_over(&self, _state: &mut Self::State, _sort: Sort) -> bool {
        false
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Stack<T> {
    items: [T; PASS_DEPTH],
    count: usize,
}

impl<T: Copy + Default> Default for Stack<T> {
    fn default() -> Self {
        Stack { items: [T::default(); PASS_DEPTH], count: 0 }
    }
}

impl<T: Copy> Stack<T> {
    pub fn push(&mut self, item: T) -> Result<(), Sort> {
        *self.items.get_mut(self.count).ok_or(Sort(TOO_DEEP))? = item;
        self.count += 1;
        Ok(())
    }

    pub fn pop(&mut self) -> Option<T> {
        self.count = self.count.checked_sub(1)?;
        self.items.get(self.count).copied()
    }

    pub fn items(&self) -> &[T] {
        self.items.get(..self.count).unwrap_or_default()
    }
}

pub struct Texts(pub &'static [&'static [u8]]);

impl Texts {
    pub fn contains(&self, token: &Turn<'_>) -> bool {
        let bytes = token.bytes();
        self.0.iter().any(|text| text.len() == bytes.len() && text.iter().eq(bytes))
    }
}

/// The token that a step is at, and the tokens that it has given: each with how often.
#[derive(Clone)]
pub struct Turn<'t> {
    pub sort: Sort,
    text: &'t [u8],
    start: usize,
    end: usize,
    given: [(Raw, usize); MOST_GIVEN],
    count: usize,
}

impl<'t> Turn<'t> {
    pub fn bytes(&self) -> &'t [u8] {
        self.text.get(self.start..self.end).unwrap_or_default()
    }

    pub fn byte_before(&self) -> Option<u8> {
        self.text.get(self.start.checked_sub(1)?).copied()
    }

    pub fn give(&mut self, sort: Sort) {
        self.push(Raw { end: self.end, tag: sort.0 });
    }

    pub fn give_before(&mut self, sort: Sort) {
        self.push(Raw { end: self.start, tag: sort.0 });
    }

    #[inline]
    fn push(&mut self, raw: Raw) {
        let last = self
            .given
            .get_mut(self.count.wrapping_sub(1))
            .filter(|(last, _)| (last.end, last.tag) == (raw.end, raw.tag));
        if let Some((_, times)) = last {
            *times += 1;
        } else if let Some(next) = self.given.get_mut(self.count) {
            (*next, self.count) = ((raw, 1), self.count + 1);
        }
    }
}

/// One pass at work.
#[derive(Clone)]
pub struct Stage<'t, State> {
    state: State,
    turn: Turn<'t>,
    /// How many of the turn's runs have been handed on.
    taken: usize,
    has_finished: bool,
}

impl<'t, State: Default> Stage<'t, State> {
    pub fn new(text: &'t [u8]) -> Self {
        let turn =
            Turn { sort: Sort(0), text, start: 0, end: 0, given: [(Raw { end: 0, tag: 0 }, 0); MOST_GIVEN], count: 0 };
        Stage { state: State::default(), turn, taken: 0, has_finished: false }
    }

    /// The next token that `step` makes of those of `source`.
    #[inline(always)]
    pub fn pull(&mut self, step: &impl Step<State = State>, mut source: impl FnMut() -> Option<Raw>) -> Option<Raw> {
        while self.taken == self.turn.count {
            (!self.has_finished).then_some(())?;
            (self.taken, self.turn.count, self.turn.start) = (0, 0, self.turn.end);
            let Some(raw) = source() else {
                self.has_finished = true;
                step.finish(&mut self.state, &mut self.turn);
                continue;
            };
            (self.turn.end, self.turn.sort) = (raw.end, Sort(raw.tag));
            if step.pass_over(&mut self.state, Sort(raw.tag)) {
                return Some(raw);
            }
            step.step(&mut self.state, &mut self.turn);
        }
        let (raw, times) = self.turn.given.get_mut(self.taken)?;
        *times = times.saturating_sub(1);
        self.taken += usize::from(*times == 0);
        Some(*raw)
    }
}
