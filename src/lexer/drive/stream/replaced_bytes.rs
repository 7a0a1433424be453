//! Gives an error to each token of a stream that holds replaced bytes.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::token::{Meaning, Raw, Segments, Tag};

const REPLACED: &str = "invalid bytes were replaced by U+FFFD";

pub(super) struct Damaged<K> {
    /// This is empty until a token is damaged. Then it has the lexer's meanings, and after them those with the error.
    pub meanings: Vec<Meaning<K>>,
    damaged_tags: FxHashMap<Tag, Tag>,
}

impl<K: Clone> Damaged<K> {
    pub fn new() -> Self {
        Damaged { meanings: Vec::new(), damaged_tags: FxHashMap::default() }
    }

    /// Marks the tokens that hold any of `offsets`, and takes those.
    pub fn mark(&mut self, own: &[Meaning<K>], tokens: &mut Segments, offsets: &mut VecDeque<usize>) {
        if self.meanings.is_empty() {
            self.meanings = own.to_vec();
        }
        for raw in tokens.iter_mut() {
            let count = offsets.partition_point(|&offset| offset < raw.end());
            if count > 0 {
                offsets.drain(..count);
                *raw = Raw::new(raw.end(), self.damaged_tag(raw.tag()));
            }
            if offsets.is_empty() {
                return;
            }
        }
    }

    /// The tag that a token of `tag` has if it holds replaced bytes.
    fn damaged_tag(&mut self, tag: Tag) -> Tag {
        if let Some(&known) = self.damaged_tags.get(&tag) {
            return known;
        }
        let damaged = self.add_damaged_tag(tag);
        self.damaged_tags.insert(tag, damaged);
        damaged
    }

    fn add_damaged_tag(&mut self, tag: Tag) -> Tag {
        let mut meaning = self.meanings[usize::from(tag)].clone();
        // An unclosed string is worse news, while unmatched text is only what the replacement has led to.
        if meaning.info.error.is_some() && !meaning.info.foreign {
            return tag;
        }
        // With all tags in use, the last has to do for the rest.
        let Ok(damaged) = Tag::try_from(self.meanings.len()) else { return Tag::MAX };
        meaning.info.error = Some(REPLACED.into());
        self.meanings.push(meaning);
        damaged
    }
}
