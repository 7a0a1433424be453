use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// Tokens between looks at the clock, which costs more than a token.
const CLOCK_INTERVAL: u32 = 32;

/// Ends a token stream early, by a flag that another thread sets or at a deadline.
///
/// Clones share the flag.
///
/// ```
/// let lexer = nomlex::tokenizers::words().build()?;
/// let cancel = nomlex::Cancel::new();
/// let mut tokens = cancel.guard(lexer.tokens("one two"));
/// assert!(tokens.next().is_some());
/// cancel.cancel();
/// assert!(tokens.next().is_none() && tokens.was_cancelled());
/// # Ok::<(), nomlex::GrammarError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancel {
    flag: Arc<AtomicBool>,
    deadline: Option<Instant>,
}

impl Cancel {
    /// A new flag, with no deadline.
    pub fn new() -> Self {
        Self::default()
    }

    /// Also cancels once `deadline` has passed.
    pub fn deadline(self, deadline: Instant) -> Self {
        Cancel { deadline: Some(deadline), ..self }
    }

    /// Sets the flag.
    pub fn cancel(&self) {
        self.flag.store(true, Ordering::Relaxed);
    }

    /// Whether the flag is set or the deadline has passed.
    pub fn is_cancelled(&self) -> bool {
        self.flag.load(Ordering::Relaxed) || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Makes `tokens` end when this is cancelled. The check falls between tokens.
    pub fn guard<I: IntoIterator>(&self, tokens: I) -> Cancellable<I::IntoIter> {
        Cancellable { tokens: tokens.into_iter().fuse(), cancel: self.clone(), count: 0, cancelled: false }
    }
}

/// Uses a flag that you already share.
impl From<Arc<AtomicBool>> for Cancel {
    fn from(flag: Arc<AtomicBool>) -> Self {
        Cancel { flag, deadline: None }
    }
}

/// The iterator of [`Cancel::guard`].
#[derive(Debug)]
pub struct Cancellable<I> {
    tokens: std::iter::Fuse<I>,
    cancel: Cancel,
    count: u32,
    cancelled: bool,
}

impl<I> Cancellable<I> {
    /// Whether the iterator ended because it was cancelled, with tokens left.
    pub fn was_cancelled(&self) -> bool {
        self.cancelled
    }
}

impl<I: Iterator> Iterator for Cancellable<I> {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        if self.cancelled {
            return None;
        }
        let token = self.tokens.next()?;
        self.cancelled =
            if self.count == 0 { self.cancel.is_cancelled() } else { self.cancel.flag.load(Ordering::Relaxed) };
        self.count = (self.count + 1) % CLOCK_INTERVAL;
        (!self.cancelled).then_some(token)
    }
}
