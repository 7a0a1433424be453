//! Gives an error to each token of a stream that holds replaced bytes.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::token::{Meaning, Raw, Segments, Tag};

const REPLACED: &str = "invalid bytes were replaced by U+FFFD";

pub(super) struct Damaged<K> {
    /// Once a token has needed it, the lexer's meanings, and after them a twin with the error of each that has.
    pub meanings: Vec<Meaning<K>>,
    twins: FxHashMap<Tag, Tag>,
}

impl<K: Clone> Damaged<K> {
    pub fn new() -> Self {
        Damaged { meanings: Vec::new(), twins: FxHashMap::default() }
    }

    /// Marks the tokens that hold any of `offsets`, and takes those.
    pub fn mark(&mut self, own: &[Meaning<K>], tokens: &mut Segments, offsets: &mut VecDeque<usize>) {
        if self.meanings.is_empty() {
            self.meanings = own.to_vec();
        }
        for raw in tokens.iter_mut() {
            let count = offsets.partition_point(|&offset| offset < raw.end());
            if offsets.drain(..count).len() > 0 {
                *raw = Raw::new(raw.end(), self.twin_of(raw.tag()));
            }
            if offsets.is_empty() {
                return;
            }
        }
    }

    fn twin_of(&mut self, tag: Tag) -> Tag {
        *self.twins.entry(tag).or_insert_with(|| {
            let Meaning { kind, info } = self.meanings[usize::from(tag)].clone();
            // An unclosed string is worse news, while unmatched text is only what the replacement has led to.
            if info.error.is_some() && !info.foreign {
                return tag;
            }
            // With all tags in use, the last twin has to do for the rest.
            let twin = Tag::try_from(self.meanings.len());
            self.meanings.extend(twin.is_ok().then(|| Meaning { kind, info: info.with_error(REPLACED) }));
            twin.unwrap_or(Tag::MAX)
        })
    }
}
