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

use rustc_hash::FxHashMap;

use super::{ModeId, Root};
use crate::token::{KindId, Spelling};

/// Pairs of a kind and a spelling that are sorted into classes at most, and the classes that a table can have.
const MOST_PAIRS: usize = 4096;
const MOST_CLASSES: usize = 32;

/// The class of the last token that was not trivia. The default is that of no token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Previous(pub u32);

/// Whether a token's kind, or its spelling, is one of some.
pub(crate) struct Question {
    pub is_about_text: bool,
    /// The numbers of the spellings, or of the kinds' groups, in order.
    pub members: Vec<u32>,
    pub wanted: bool,
}

#[derive(Default)]
pub(crate) struct PreviousClasses {
    /// Kinds that are in the same questions are one group. Those in none are the group 0.
    groups: FxHashMap<KindId, u32>,
    spellings: u32,
    /// For each pair of a group and a spelling its class, and for each class a pair. Without them, each pair is a class.
    of_pair: Vec<Previous>,
    samples: Vec<u32>,
}

impl PreviousClasses {
    /// Groups the kinds of `sets`, and returns the groups of each set.
    pub fn new(sets: &[&[KindId]], spellings: usize) -> (PreviousClasses, Vec<Vec<u32>>) {
        let mut sets_of: std::collections::BTreeMap<KindId, Vec<usize>> = Default::default();
        (0..)
            .zip(sets)
            .for_each(|(set, kinds)| kinds.iter().for_each(|&kind| sets_of.entry(kind).or_default().push(set)));
        let (mut known, mut members) = (FxHashMap::default(), vec![Vec::new(); sets.len()]);
        let group = |(kind, sets): (KindId, Vec<usize>)| {
            let next = known.len() as u32 + 1;
            let join = |sets: &Vec<usize>| {
                sets.iter().for_each(|&set| members[set].push(next));
                next
            };
            (kind, *known.entry(sets).or_insert_with_key(join))
        };
        let groups = sets_of.into_iter().map(group).collect();
        (PreviousClasses { groups, spellings: spellings as u32, ..PreviousClasses::default() }, members)
    }

    /// Joins the pairs that `rules` cannot tell apart, unless that leaves more than `most` classes.
    ///
    /// A group and a spelling that no token `may_have` get no class of their own.
    pub fn merge(&mut self, rules: &[&[Question]], most: usize, may_have: impl Fn(&Self, u32, Spelling) -> bool) {
        let pairs = self.pairs();
        let mut known: FxHashMap<Vec<bool>, Previous> = FxHashMap::default();
        let (mut of_pair, mut samples): (Vec<Previous>, Vec<u32>) = (Vec::new(), Vec::new());
        for pair in (0..pairs as u32).take_while(|_| pairs <= MOST_PAIRS) {
            let answers = rules.iter().map(|questions| self.allows(Previous(pair), questions)).collect();
            let (group, spelling) = (pair / self.spellings, Spelling(pair % self.spellings));
            if spelling != Spelling::OTHER && !known.contains_key(&answers) && !may_have(self, group, spelling) {
                of_pair.push(of_pair[(pair - spelling.0) as usize]);
                continue;
            }
            of_pair.push(*known.entry(answers).or_insert_with(|| {
                samples.push(pair);
                Previous(samples.len() as u32 - 1)
            }));
            if samples.len() > most.clamp(1, MOST_CLASSES) {
                return;
            }
        }
        (self.of_pair, self.samples) = (of_pair, samples);
    }

    /// How many pairs of a group and a spelling there are.
    pub fn pairs(&self) -> usize {
        (self.groups.values().max().map_or(0, |&last| last as usize) + 1).saturating_mul(self.spellings as usize)
    }

    /// How many classes there are, if they are few enough to be compiled.
    pub fn count(&self) -> Option<usize> {
        Some(self.samples.len()).filter(|&count| count > 0)
    }

    /// The class of each pair of a group and a spelling, if they are compiled.
    pub fn of_pairs(&self) -> &[Previous] {
        &self.of_pair
    }

    pub fn group_of(&self, kind: KindId) -> u32 {
        self.groups.get(&kind).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub fn class_of(&self, group: u32, spelling: Spelling) -> Previous {
        let pair = group * self.spellings + spelling.0;
        self.of_pair.get(pair as usize).copied().unwrap_or(Previous(pair))
    }

    #[inline]
    pub fn allows(&self, previous: Previous, questions: &[Question]) -> bool {
        let pair = self.samples.get(previous.0 as usize).copied().unwrap_or(previous.0);
        questions.iter().all(|Question { is_about_text, members, wanted }| {
            let own = if *is_about_text { pair % self.spellings } else { pair / self.spellings };
            members.binary_search(&own).is_ok() == *wanted
        })
    }
}

/// The root of each mode after each class. If the classes are not compiled, a mode has one root for all.
#[derive(Default)]
pub(crate) struct Starts {
    pub roots: Vec<Root>,
    pub classes: usize,
}

impl Starts {
    #[inline(always)]
    pub fn root(&self, mode: ModeId, previous: Previous) -> Root {
        self.roots[mode.index() * self.classes + (previous.0 as usize).min(self.classes - 1)]
    }

    /// The roots of `mode`, by class.
    pub fn of_mode(&self, mode: ModeId) -> &[Root] {
        &self.roots[mode.index() * self.classes..][..self.classes]
    }
}
