use smallvec::SmallVec;

use crate::token::{TokenKind, kind_name};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Expected<K> {
    Kind(K),
    Text(&'static str),
    Label(&'static str),
    End,
}

impl<K: TokenKind> Expected<K> {
    pub fn describe(self) -> String {
        match self {
            Expected::Kind(kind) => Some(kind_name(kind))
                .map(|name| if name.contains(char::is_alphanumeric) { name.into_owned() } else { format!("`{name}`") })
                .unwrap_or_default(),
            Expected::Text(text) => format!("`{text}`"),
            Expected::Label(label) => label.to_owned(),
            Expected::End => "end of input".to_owned(),
        }
    }
}

/// The furthest token at which a parser failed, and all that was wanted there.
#[derive(Clone)]
pub(super) struct Furthest<K> {
    pub index: usize,
    /// It may hold repeats. It spills to the heap only beyond this many different things at one place.
    pub expected: SmallVec<[Expected<K>; 256]>,
}

impl<K: TokenKind> Furthest<K> {
    pub fn new() -> Self {
        Furthest { index: 0, expected: SmallVec::new() }
    }

    #[inline]
    pub fn note(&mut self, index: usize, expected: Expected<K>) {
        if index > self.index {
            self.index = index;
            self.expected.clear();
        }
        if index == self.index && (self.expected.len() < 16 || !self.expected.contains(&expected)) {
            self.expected.push(expected);
        }
    }
}

/// One run of nom's `not`. The input that it hands back has this, and so have those that follow from it.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Negation(u32);

/// What parsers have told a source.
pub(super) struct Notes<K> {
    pub furthest: Furthest<K>,
    /// The end of the tokens that `take` has just found too few.
    pub ran_out_at: Option<usize>,
    /// What was wanted before the last negation, until its input turns up again.
    before_negation: Option<Furthest<K>>,
    last_negation: Negation,
}

impl<K: TokenKind> Notes<K> {
    pub fn new() -> Self {
        Notes { furthest: Furthest::new(), ran_out_at: None, before_negation: None, last_negation: Negation(0) }
    }

    pub fn clear(&mut self) {
        self.furthest.index = 0;
        self.ran_out_at = None;
        self.before_negation = None;
        self.furthest.expected.clear();
    }

    /// Forgets what was wanted inside `negation`, if that is the last one and has just ended.
    #[inline]
    pub fn settle(&mut self, negation: Negation) {
        if negation == self.last_negation
            && let Some(before) = self.before_negation.take()
        {
            self.furthest = before;
        }
    }
}

impl<K: Clone> Notes<K> {
    /// Starts a negation on an input that has come through `earlier`.
    pub fn negate(&mut self, earlier: Negation) -> Negation {
        // What one `not` wanted is no more wanted for being followed by another.
        if self.before_negation.is_none() || earlier != self.last_negation {
            self.before_negation = Some(self.furthest.clone());
        }
        self.last_negation = Negation(self.last_negation.0.checked_add(1).unwrap_or(1));
        self.last_negation
    }
}
