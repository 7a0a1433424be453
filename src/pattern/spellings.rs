//! Texts that something asks about, sorted into the few groups that the questions tell apart.
//!
//! If one rule asks whether a token is `.` or `?.`, and another whether it is `(` or `.`, there are four
//! spellings: `.`, `?.`, `(`, and any other text.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{CharSet, Marker};
use crate::token::Spelling;

/// Some texts, and whether they may be in any case.
pub(crate) type TextSet<'t> = (&'t [String], bool);

#[derive(Default)]
pub(crate) struct Spellings {
    /// Each text with its spelling. Those in one case come first, and win.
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
        let mut sets_of: BTreeMap<(bool, String), Vec<usize>> = BTreeMap::new();
        for (index, &(texts, any_case)) in sets.iter().enumerate() {
            let key = |text: &String| (any_case, if any_case { fold(text) } else { text.clone() });
            texts
                .iter()
                .filter(|text| !text.is_empty())
                .for_each(|text| sets_of.entry(key(text)).or_default().push(index));
        }
        let mut this = Spellings { members: vec![Vec::new(); sets.len()], ..Spellings::default() };
        let mut known: FxHashMap<Vec<usize>, Spelling> = FxHashMap::default();
        for ((any_case, text), own) in &sets_of {
            let mut sets = own.clone();
            sets.extend(sets_of.get(&(true, fold(text))).into_iter().flatten());
            sets.sort_unstable();
            sets.dedup();
            let next = Spelling(known.len() as u32 + 1);
            let spelling = *known.entry(sets).or_insert_with_key(|sets| {
                sets.iter().for_each(|&set| this.members[set].push(next));
                next
            });
            let marker = if *any_case { Marker::new(text).in_any_case() } else { Marker::new(text) };
            this.longest = this.longest.max(marker.longest());
            this.texts.push((marker, spelling));
            if *any_case { &mut this.folded } else { &mut this.exact }.insert(text.as_str().into(), spelling);
        }
        Spellings { count: known.len(), ..this }
    }

    /// How many there are, with [`Spelling::OTHER`].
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
        let in_any_case = || (!self.folded.is_empty()).then(|| self.folded.get(&*fold(text))).flatten();
        self.exact.get(text).or_else(in_any_case).copied().unwrap_or(Spelling::OTHER)
    }
}

fn fold(text: &str) -> String {
    text.chars().map(CharSet::first_case).collect()
}
