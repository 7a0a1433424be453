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
