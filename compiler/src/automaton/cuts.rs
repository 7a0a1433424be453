//! How the sets of characters that a state's threads wait for cut the classes into groups.
//!
//! With a thread for `[a-z]` and one for `i`:
//!
//! | Group | Classes         | Is in        |
//! |-------|-----------------|--------------|
//! | 0     | all but letters |              |
//! | 1     | letters but `i` | `[a-z]`      |
//! | 2     | `i`             | `[a-z]`, `i` |
//!
//! Many states wait for the same sets, so each cut is made once.
//!
//! Invariant: each set is exactly a union of its cut's groups.

use rustc_hash::FxHashMap;

use super::labels::split;
use super::{Alphabet, PartitionId, Partitions};

#[derive(Clone)]
pub(super) struct Cut {
    pub partition: PartitionId,
    /// The groups of all sets, and where those of each start.
    groups: Vec<u32>,
    starts: Vec<usize>,
}

impl Cut {
    /// The groups of the set at this index of those that made the cut.
    pub fn groups_of(&self, index: usize) -> &[u32] {
        &self.groups[self.starts[index]..self.starts[index + 1]]
    }

    fn new(sets: &[u32], by_context: bool, alphabet: &Alphabet, partitions: &mut Partitions) -> Cut {
        let label = |class: u32| if by_context { alphabet.context_of(class) as u32 } else { 0 };
        let mut labels: Vec<u32> = (0..=alphabet.end()).map(label).collect();
        let members = sets.iter().map(|&set| alphabet.members[set as usize].iter().map(|&class| class as usize));
        split(&mut labels, members.clone());
        let partition = partitions.of_labels(&mut labels);
        let samples = partitions.samples(partition);
        let mut groups: Vec<u32> = Vec::new();
        let mut starts: Vec<usize> = vec![0];
        for classes in members {
            for class in classes {
                // A group counts once, at its first class.
                let group = labels[class];
                if samples[group as usize] as usize == class {
                    groups.push(group);
                }
            }
            starts.push(groups.len());
        }
        Cut { partition, groups, starts }
    }
}

#[derive(Clone, Default)]
pub(super) struct Cuts {
    all: Vec<Cut>,
    /// The index of each cut, first for those without the contexts and then for those with them.
    known: [FxHashMap<Box<[u32]>, usize>; 2],
}

impl Cuts {
    /// The cut of `sets`, which are in order. It may have to keep the classes apart `by_context` too.
    pub fn of(&mut self, sets: &[u32], by_context: bool, alphabet: &Alphabet, partitions: &mut Partitions) -> &Cut {
        let known = &mut self.known[usize::from(by_context)];
        if let Some(&index) = known.get(sets) {
            return &self.all[index];
        }
        let index = self.all.len();
        known.insert(sets.into(), index);
        self.all.push(Cut::new(sets, by_context, alphabet, partitions));
        &self.all[index]
    }
}
