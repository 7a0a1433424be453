//! What a pass is: [`Pass`] in a grammar, [`Step`] where it is written, and [`Bound`] in a lexer.

use std::any::Any;
use std::fmt::{self, Debug};
use std::hash::{Hash, Hasher};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use crate::pattern::Pattern;
use crate::token::{KindId, Raw, TagTable};

/// One pass, over tokens whose kind is `K`.
#[derive(Clone)]
pub struct Pass<K> {
    name: &'static str,
    kinds: Vec<K>,
    bind: Arc<Bind>,
}

type Bind = dyn Fn(&[KindId], &mut Binding) -> Box<dyn Bound> + Send + Sync + UnwindSafe + RefUnwindSafe;

/// The lexer that a pass is being made ready for.
pub(crate) struct Binding<'b> {
    /// The tags so far, to which the pass adds those that it will give.
    pub tags: &'b mut TagTable,
    /// Those of the rules, in order.
    pub patterns: &'b [Pattern],
    pub error: KindId,
}

impl<K> Pass<K> {
    /// `bind` is given the numbers that `kinds` have in the lexer.
    pub(super) fn new<S: Step>(
        name: &'static str,
        kinds: Vec<K>,
        bind: impl Fn(&[KindId], &mut Binding) -> S + Send + Sync + UnwindSafe + RefUnwindSafe + 'static,
    ) -> Self {
        Pass { name, kinds, bind: Arc::new(move |kinds, binding| Box::new(bind(kinds, binding))) }
    }

    pub(crate) fn map_kinds<L>(self, map: &mut impl FnMut(K) -> L) -> Pass<L> {
        Pass { name: self.name, kinds: self.kinds.into_iter().map(map).collect(), bind: self.bind }
    }
}

impl Pass<KindId> {
    pub(crate) fn bind(&self, binding: &mut Binding) -> (&'static str, Box<dyn Bound>) {
        (self.name, (self.bind)(&self.kinds, binding))
    }
}

impl<K: Debug> Debug for Pass<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pass").field(&self.name).field(&self.kinds).finish()
    }
}

/// What each pass does. Its state holds no offsets, so that states at two places can be compared.
pub(super) trait Step: Send + Sync + 'static {
    type State: State + Default;

    /// Whether it reads the character before a token.
    const LOOKS_BEHIND: bool = false;

    /// Takes the token `raw`, which starts at `start` of `text`. A token held back ends at `start`.
    fn step(&self, state: &mut Self::State, text: &str, start: usize, raw: Raw, out: &mut Vec<Raw>);

    /// Takes the end of the input, which is at `end`.
    fn finish(&self, state: &mut Self::State, end: usize, out: &mut Vec<Raw>);

    /// Takes as many of the first `tokens` as go through unchanged, faster than `step`, and returns how many.
    #[inline(always)]
    fn pass_over(&self, _state: &mut Self::State, _text: &str, _start: usize, _tokens: &[Raw]) -> usize {
        0
    }
}

/// Tokens for a pass, the first of which starts at `start` of `text`.
pub(crate) struct Batch<'b> {
    pub text: &'b str,
    pub tokens: &'b [Raw],
    pub start: usize,
    pub at_end: bool,
}

/// A pass that is ready for one lexer's tags.
pub(crate) trait Bound: Send + Sync {
    fn new_state(&self) -> Box<dyn State>;

    fn looks_behind(&self) -> bool;

    /// Appends what it makes of the batch to `out`, unless that is the batch itself. Returns whether it did.
    fn run(&self, state: &mut dyn State, batch: Batch, out: &mut Vec<Raw>) -> bool;
}

impl<S: Step> Bound for S {
    fn new_state(&self) -> Box<dyn State> {
        Box::new(S::State::default())
    }

    fn looks_behind(&self) -> bool {
        S::LOOKS_BEHIND
    }

    fn run(&self, state: &mut dyn State, Batch { text, tokens, start, at_end }: Batch, out: &mut Vec<Raw>) -> bool {
        let state = (state as &mut dyn Any).downcast_mut().expect("a pipeline is run with the passes that made it");
        let start_of = |index: usize| index.checked_sub(1).map_or(start, |before| tokens[before].end());
        let (mut taken, mut written) = (0, 0);
        loop {
            taken += self.pass_over(state, text, start_of(taken), &tokens[taken..]);
            let Some(&raw) = tokens.get(taken) else { break };
            out.reserve(tokens.len() - written);
            out.extend_from_slice(&tokens[written..taken]);
            self.step(state, text, start_of(taken), raw, out);
            (taken, written) = (taken + 1, taken + 1);
        }
        let mut last = Vec::new();
        if at_end {
            self.finish(state, start_of(taken), &mut last);
        }
        let has_changed = written > 0 || !last.is_empty();
        if has_changed {
            out.extend(tokens[written..].iter().chain(&last));
        }
        has_changed
    }
}

/// The state of any pass.
pub(crate) trait State: Any + Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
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
