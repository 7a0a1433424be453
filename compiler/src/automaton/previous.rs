//! All that conditions can tell about the previous token, as one small number.
//!
//! `after`, `after_text` and their negations are each a [`Question`] about a token's kind or its spelling. Tokens that
//! leave the same rules allowed are one class. With `not_after = "name"` on one rule and `after_text = "."` on another:
//!
//! | Class | Tokens              | Allows   |
//! |-------|---------------------|----------|
//! | 0     | any other, and none | the one  |
//! | 1     | `.`                 | both     |
//! | 2     | names               | neither  |
//!
//! Each mode then starts the automaton with just the rules that the class allows, so no condition is left to test.
//!
//! Invariant: two tokens of one class give every rule the same answer.

use std::collections::BTreeMap;

use nomlex_runtime::ids::{ModeId, Previous, Root, Spelling};
use rustc_hash::FxHashMap;

use crate::spec::KindId;

/// The pairs of a kind and a spelling that are sorted into classes at most, and the classes that a table can have.
const MOST_PAIRS: usize = 4096;
const MOST_CLASSES: usize = 32;

/// Whether a token's kind, or its spelling, is one of some.
pub struct Question {
    pub is_about_text: bool,
    /// The numbers of the spellings, or of the kinds' groups, in order.
    pub members: Vec<u32>,
    pub wanted: bool,
}

/// A pair of a group of kinds and a spelling has the number `group * spellings + spelling`.
pub struct PreviousClasses {
    /// Kinds that are in the same questions are one group. The kinds that are in none are the group 0.
    groups: FxHashMap<KindId, u32>,
    spellings: u32,
    /// For each pair its class, and for each class a pair. While these are empty, each pair is a class.
    of_pair: Vec<Previous>,
    samples: Vec<u32>,
}

impl PreviousClasses {
    /// Groups the kinds of `sets`, and returns the groups of each set.
    pub fn new(sets: &[&[KindId]], spellings: usize) -> (PreviousClasses, Vec<Vec<u32>>) {
        let mut sets_of_kinds: BTreeMap<KindId, Vec<usize>> = BTreeMap::new();
        for (set, &kinds) in sets.iter().enumerate() {
            for &kind in kinds {
                sets_of_kinds.entry(kind).or_default().push(set);
            }
        }
        let mut known: FxHashMap<Vec<usize>, u32> = FxHashMap::default();
        let mut members: Vec<Vec<u32>> = vec![Vec::new(); sets.len()];
        let mut groups: FxHashMap<KindId, u32> = FxHashMap::default();
        for (kind, own_sets) in sets_of_kinds {
            let new = known.len() as u32 + 1;
            if !known.contains_key(&own_sets) {
                for &set in &own_sets {
                    members[set].push(new);
                }
            }
            groups.insert(kind, *known.entry(own_sets).or_insert(new));
        }
        (PreviousClasses { groups, spellings: spellings as u32, of_pair: Vec::new(), samples: Vec::new() }, members)
    }

    /// Joins the pairs that the questions of `rules` cannot tell apart, unless that leaves more than `most` classes.
    ///
    /// A group and a spelling that no token `may_have` get no class of their own.
    pub fn merge(&mut self, rules: &[&[Question]], most: usize, may_have: impl Fn(&Self, u32, Spelling) -> bool) {
        if self.pairs() > MOST_PAIRS {
            return;
        }
        let mut known: FxHashMap<Vec<bool>, Previous> = FxHashMap::default();
        let mut of_pair: Vec<Previous> = Vec::new();
        let mut samples: Vec<u32> = Vec::new();
        for pair in 0..self.pairs() as u32 {
            let answers: Vec<bool> = rules.iter().map(|questions| self.allows(Previous(pair), questions)).collect();
            let spelling = Spelling(pair % self.spellings);
            if let Some(&class) = known.get(&answers) {
                of_pair.push(class);
            } else if spelling != Spelling::OTHER && !may_have(self, pair / self.spellings, spelling) {
                of_pair.push(of_pair[(pair - spelling.0) as usize]);
            } else if samples.len() == most.clamp(1, MOST_CLASSES) {
                return;
            } else {
                let class = Previous::new(samples.len());
                known.insert(answers, class);
                of_pair.push(class);
                samples.push(pair);
            }
        }
        self.of_pair = of_pair;
        self.samples = samples;
    }

    /// How many pairs of a group and a spelling there are.
    pub fn pairs(&self) -> usize {
        let groups = self.groups.values().max().map_or(0, |&last| last as usize) + 1;
        groups.saturating_mul(self.spellings as usize)
    }

    /// How many classes there are, if they are few enough to be compiled.
    pub fn count(&self) -> Option<usize> {
        if self.samples.is_empty() { None } else { Some(self.samples.len()) }
    }

    /// The class of each pair, if they are compiled.
    #[inline(always)]
    pub fn of_pairs(&self) -> &[Previous] {
        &self.of_pair
    }

    pub fn group_of(&self, kind: KindId) -> u32 {
        self.groups.get(&kind).copied().unwrap_or(0)
    }

    /// The pair of the group of `kind` and the first spelling.
    pub fn first_pair_of(&self, kind: KindId) -> u32 {
        self.group_of(kind) * self.spellings
    }

    #[inline]
    pub fn allows(&self, previous: Previous, questions: &[Question]) -> bool {
        questions.iter().all(|Question { is_about_text, members, wanted }| {
            let pair = self.samples.get(previous.index()).copied().unwrap_or(previous.0);
            let own = if *is_about_text { pair % self.spellings } else { pair / self.spellings };
            members.binary_search(&own).is_ok() == *wanted
        })
    }
}

/// The root of each mode after each class. If the classes are not compiled, a mode has one root for all.
pub struct Roots {
    pub all: Vec<Root>,
    pub classes: usize,
}

impl Roots {
    #[inline(always)]
    pub fn root(&self, mode: ModeId, previous: Previous) -> Root {
        self.all[mode.index() * self.classes + previous.index().min(self.classes - 1)]
    }

    /// The roots of `mode`, by class.
    pub fn of_mode(&self, mode: ModeId) -> &[Root] {
        &self.all[mode.index() * self.classes..][..self.classes]
    }
}
