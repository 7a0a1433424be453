//! Texts that something asks about, sorted into the few groups that the questions tell apart.
//!
//! If one rule asks whether a token is `.` or `?.`, and another whether it is `(` or `.`, there are four
//! spellings: `.`, `?.`, `(`, and any other text.

use std::collections::BTreeMap;

use nomlex_runtime::ids::Spelling;
use rustc_hash::FxHashMap;

use crate::pattern::{CharSet, Marker};

/// The texts that one question asks about.
pub struct TextSet<'t> {
    pub texts: &'t [String],
    pub ignores_case: bool,
}

#[derive(Default)]
pub struct Spellings {
    /// Each text with its spelling. The texts in one case come first, and win.
    pub texts: Vec<(Marker, Spelling)>,
    exact: FxHashMap<Box<str>, Spelling>,
    folded: FxHashMap<Box<str>, Spelling>,
    longest: usize,
    /// For each set, the spellings that are in it, in order.
    members: Vec<Vec<Spelling>>,
    count: usize,
}

impl Spellings {
    pub fn new(sets: &[TextSet]) -> Spellings {
        // A key is whether the text is folded, and the text.
        let mut sets_of_texts: BTreeMap<(bool, String), Vec<usize>> = BTreeMap::new();
        for (index, set) in sets.iter().enumerate() {
            for text in set.texts.iter().filter(|text| !text.is_empty()) {
                let text = if set.ignores_case { fold(text) } else { text.clone() };
                sets_of_texts.entry((set.ignores_case, text)).or_default().push(index);
            }
        }
        let mut this = Spellings { members: vec![Vec::new(); sets.len()], ..Spellings::default() };
        let mut known: FxHashMap<Vec<usize>, Spelling> = FxHashMap::default();
        for ((is_folded, text), own_sets) in &sets_of_texts {
            // A text is also in the sets that have it in any case.
            let mut all_sets = own_sets.clone();
            all_sets.extend(sets_of_texts.get(&(true, fold(text))).into_iter().flatten());
            all_sets.sort_unstable();
            all_sets.dedup();
            let spelling = *known.entry(all_sets).or_insert_with_key(|all_sets| this.add_spelling(all_sets));
            this.add_text(text, *is_folded, spelling);
        }
        this
    }

    fn add_spelling(&mut self, sets: &[usize]) -> Spelling {
        self.count += 1;
        let spelling = Spelling::new(self.count);
        for &set in sets {
            self.members[set].push(spelling);
        }
        spelling
    }

    fn add_text(&mut self, text: &str, is_folded: bool, spelling: Spelling) {
        let marker = if is_folded { Marker::new(text).in_any_case() } else { Marker::new(text) };
        self.longest = self.longest.max(marker.longest());
        self.texts.push((marker, spelling));
        let by_text = if is_folded { &mut self.folded } else { &mut self.exact };
        by_text.insert(text.into(), spelling);
    }

    /// How many there are, with [`Spelling::OTHER`].
    #[inline]
    pub fn count(&self) -> usize {
        self.count + 1
    }

    /// The spellings of the texts of the set with this index.
    pub fn members(&self, set: usize) -> &[Spelling] {
        &self.members[set]
    }

    #[inline]
    pub fn of(&self, text: &str) -> Spelling {
        if text.len() > self.longest {
            return Spelling::OTHER;
        }
        if let Some(&spelling) = self.exact.get(text) {
            return spelling;
        }
        if self.folded.is_empty() {
            return Spelling::OTHER;
        }
        self.folded.get(&*fold(text)).copied().unwrap_or(Spelling::OTHER)
    }
}

fn fold(text: &str) -> String {
    text.chars().map(CharSet::first_case).collect()
}
