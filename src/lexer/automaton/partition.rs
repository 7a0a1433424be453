//! Classes in the few groups that one state tells apart.
//!
//! After `wh`, the state of a name that may yet be `while` has three groups: `i`, the other letters, and all the rest. So it
//! has three edges, however many classes there are, and it shares its partition with each state that waits for an `i`.
//!
//! Invariant: groups are numbered in the order of their first classes, so equal partitions have one id.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::PartitionId;
use super::alphabet::renumber;

type Parts = SmallVec<[PartitionId; 8]>;

#[derive(Clone)]
pub(crate) struct Partitions {
    classes: usize,
    /// For each partition, the group of each class.
    groups: Vec<u32>,
    /// The first class of each group of all partitions, and where those of each start.
    samples: Vec<u32>,
    first_samples: Vec<usize>,
    ids: FxHashMap<Box<[u32]>, PartitionId>,
    meets: FxHashMap<Parts, PartitionId>,
}

impl Partitions {
    /// It starts with [`PartitionId::WHOLE`]. The end of the text is the last of the `classes`.
    pub fn new(classes: usize) -> Partitions {
        let (groups, samples, ids, meets) = Default::default();
        let mut this = Partitions { classes, groups, samples, first_samples: vec![0], ids, meets };
        this.of_numbered(&vec![0; classes]);
        this
    }

    /// The group of each class.
    #[inline(always)]
    pub fn groups(&self, id: PartitionId) -> &[u32] {
        &self.groups[id.index() * self.classes..][..self.classes]
    }

    #[inline(always)]
    pub fn group_of(&self, id: PartitionId, class: u32) -> usize {
        self.groups[id.index() * self.classes + class as usize] as usize
    }

    /// The first class of each group.
    #[inline(always)]
    pub fn samples(&self, id: PartitionId) -> &[u32] {
        &self.samples[self.first_samples[id.index()]..self.first_samples[id.index() + 1]]
    }

    /// The partition in which the classes with equal `labels` are one group. The labels are small, and it renumbers them.
    pub fn of_labels(&mut self, labels: &mut [u32]) -> PartitionId {
        renumber(labels);
        self.of_numbered(labels)
    }

    /// The partition that tells apart all that any of `parts` does.
    pub fn meet(&mut self, parts: impl IntoIterator<Item = PartitionId>) -> PartitionId {
        let mut parts: Parts = parts.into_iter().filter(|&part| part != PartitionId::WHOLE).collect();
        parts.sort_unstable();
        parts.dedup();
        let [first, ref others @ ..] = parts[..] else { return PartitionId::WHOLE };
        if let Some(known) = others.is_empty().then_some(first).or_else(|| self.meets.get(&parts).copied()) {
            return known;
        }
        let (mut numbers, mut groups, mut finer) = (FxHashMap::default(), self.groups(first).to_vec(), Vec::new());
        for &other in others {
            number(groups.iter().copied().zip(self.groups(other)), &mut numbers, &mut finer);
            std::mem::swap(&mut groups, &mut finer);
        }
        let meet = self.of_numbered(&groups);
        self.meets.insert(parts, meet);
        meet
    }

    fn of_numbered(&mut self, groups: &[u32]) -> PartitionId {
        self.ids.get(groups).copied().unwrap_or_else(|| {
            let (id, first) = (PartitionId::new(self.ids.len()), self.samples.len());
            for (class, &group) in (0..).zip(groups) {
                if first + group as usize == self.samples.len() {
                    self.samples.push(class);
                }
            }
            self.first_samples.push(self.samples.len());
            self.groups.extend_from_slice(groups);
            self.ids.insert(groups.into(), id);
            id
        })
    }
}

/// Makes `numbered` the `items`, each as the count of different ones before its first appearance. `known` is room to work in.
pub(super) fn number<T: Hash + Eq>(
    items: impl Iterator<Item = T>,
    known: &mut FxHashMap<T, u32>,
    numbered: &mut Vec<u32>,
) {
    known.clear();
    numbered.clear();
    numbered.extend(items.map(|item| {
        let next = known.len() as u32;
        *known.entry(item).or_insert(next)
    }));
}
