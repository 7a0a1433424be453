//! What a pass does to each token, and the loop that has it do so.

use std::any::Any;
use std::fmt::Debug;
use std::hash::{Hash, Hasher};
use std::panic::{RefUnwindSafe, UnwindSafe};

use nomlex_compiler::program::TagFacts;

use super::setup::Binding;
use super::sort::{Sort, Turn};
use crate::token::{Raw, Tag};

/// What a pass does. [`Pass::new`](super::Pass::new) has an example.
///
/// It must be pure, with all that it remembers in its `State`: a lexer copies and compares that to save its place, and to
/// know where an edit of a document ends. So the state holds no offsets, and the same tokens may be gone through twice.
pub trait Step: Send + Sync + 'static {
    /// What it remembers between tokens. The input starts with the default.
    type State: Clone + Debug + Default + Eq + Hash + Send + Sync + UnwindSafe + RefUnwindSafe + 'static;

    /// Takes one token, and gives any number.
    fn step(&self, state: &mut Self::State, token: &mut Turn);

    /// Takes the end of the input, as an empty token that is not to be given. Text that is still held back after this is one token with an error.
    fn finish(&self, _state: &mut Self::State, _end: &mut Turn) {}

    /// A short cut for speed: if `step` would just give a token of `sort` as it is, whatever its text, this may do to the state
    /// what `step` would, and return `true`. Otherwise it must leave the state as it is.
    #[inline(always)]
    fn pass_over(&self, _state: &mut Self::State, _sort: Sort) -> bool {
        false
    }
}

/// Tokens for a pass, and how far it has got.
pub(super) struct Batch<'b> {
    pub text: &'b str,
    pub tokens: &'b [Raw],
    pub at_end: bool,
    /// For each tag, whether the sweep is to end before its token.
    pub interrupts: &'b [bool],
}

/// Where the next token that a pass takes starts, and where the last that it gave ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Progress {
    pub taken: usize,
    pub given: usize,
}

/// A pass that is ready for one lexer's tags.
pub(super) trait Bound: Send + Sync {
    fn new_state(&self) -> Box<dyn State>;

    /// Whether in this state the pass does nothing but for the tags that wake it.
    fn is_idle(&self, state: &dyn State) -> bool;

    fn wakes_on(&self, tag: Tag) -> bool;

    /// Appends what it makes of the batch to `out`, and returns how many tokens it has taken.
    fn run(&self, state: &mut dyn State, progress: &mut Progress, batch: Batch, out: &mut Vec<Raw>) -> usize;
}

pub(super) struct Sweep<S: Step> {
    step: S,
    idle: S::State,
    /// The tags that it can be given.
    tags: usize,
    held_back: Sort,
}

impl<S: Step> Sweep<S> {
    pub fn new(step: S, tags: usize, lexer: &mut Binding) -> Self {
        let held_back =
            Sort(lexer.tags.add(TagFacts::of_kind(lexer.error).with_error("a pass has held this text back")));
        Sweep { step, idle: S::State::default(), tags, held_back }
    }
}

impl<S: Step> Bound for Sweep<S> {
    fn new_state(&self) -> Box<dyn State> {
        Box::new(self.idle.clone())
    }

    fn is_idle(&self, state: &dyn State) -> bool {
        self.idle.equals(state)
    }

    fn wakes_on(&self, tag: Tag) -> bool {
        let mut state = self.idle.clone();
        usize::from(tag) < self.tags && !(self.step.pass_over(&mut state, Sort(tag)) && state == self.idle)
    }

    fn run(&self, state: &mut dyn State, progress: &mut Progress, batch: Batch, out: &mut Vec<Raw>) -> usize {
        let kept: &mut S::State =
            (state as &mut dyn Any).downcast_mut().expect("a pipeline is run with the passes that made it");
        // A copy on the stack can stay in registers.
        let mut state = std::mem::take(kept);
        let Batch { text, tokens, at_end, interrupts } = batch;
        let is_interrupt = |raw: Raw| interrupts.get(usize::from(raw.tag())) == Some(&true);
        let mut turn = Turn { text, range: 0..progress.taken, sort: self.held_back, given: progress.given, out };
        turn.out.reserve(tokens.len() + tokens.len() / 16);
        let mut rest = tokens;
        loop {
            let is_passed = |raw: &&Raw| !is_interrupt(**raw) && self.step.pass_over(&mut state, Sort(raw.tag()));
            let (passed, later) = rest.split_at(rest.iter().take_while(is_passed).count());
            rest = later;
            if let Some(last) = passed.last() {
                turn.out.extend_from_slice(passed);
                turn.range.end = last.end();
                turn.given = last.end();
            }
            let Some((&raw, later)) = rest.split_first() else { break };
            if is_interrupt(raw) {
                break;
            }
            rest = later;
            turn.range = turn.range.end..raw.end();
            turn.sort = Sort(raw.tag());
            self.step.step(&mut state, &mut turn);
        }
        if at_end && rest.is_empty() {
            turn.range.start = turn.range.end;
            turn.sort = self.held_back;
            self.step.finish(&mut state, &mut turn);
            if turn.given < turn.range.end {
                turn.give(self.held_back);
            }
        }
        *kept = state;
        *progress = Progress { taken: turn.range.end, given: turn.given };
        tokens.len() - rest.len()
    }
}

/// The state of any pass.
pub(super) trait State: Any + Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    fn boxed(&self) -> Box<dyn State>;
    fn equals(&self, other: &dyn State) -> bool;
    fn hash_into(&self, hasher: &mut dyn Hasher);
}

impl<T: Any + Clone + Debug + Eq + Hash + Send + Sync + UnwindSafe + RefUnwindSafe> State for T {
    fn boxed(&self) -> Box<dyn State> {
        Box::new(self.clone())
    }

    fn equals(&self, other: &dyn State) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }

    fn hash_into(&self, mut hasher: &mut dyn Hasher) {
        self.hash(&mut hasher);
    }
}
