//! Classes in the few groups that one state tells apart.
//!
//! After `wh`, the state of a name that may yet be `while` has three groups: `i`, the other letters, and all the rest. So it
//! has three edges, however many classes there are, and it shares its partition with each state that waits for an `i`.
//!
//! Invariant: groups are numbered in the order of their first classes, so equal partitions have one id.

use rustc_hash::FxHashMap;

use super::labels::{label, renumber};

/// A way to sort the classes into groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PartitionId(u32);

impl PartitionId {
    /// The partition in which all classes are one group.
    pub const WHOLE: PartitionId = PartitionId(0);

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone)]
pub struct Partitions {
    classes: usize,
    /// For each partition, the group of each class.
    groups: Vec<u32>,
    /// The first class of each group of all partitions, and where those of each start.
    samples: Vec<u32>,
    first_samples: Vec<usize>,
    ids: FxHashMap<Box<[u32]>, PartitionId>,
    meets: FxHashMap<Vec<PartitionId>, PartitionId>,
    /// Scratch memory for the key of a meet.
    parts: Vec<PartitionId>,
}

impl Partitions {
    /// It starts with [`PartitionId::WHOLE`]. The end of the text is the last of the `classes`.
    pub fn new(classes: usize) -> Partitions {
        let mut this = Partitions {
            classes,
            groups: Vec::new(),
            samples: Vec::new(),
            first_samples: vec![0],
            ids: FxHashMap::default(),
            meets: FxHashMap::default(),
            parts: Vec::new(),
        };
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
        self.parts.clear();
        self.parts.extend(parts.into_iter().filter(|&part| part != PartitionId::WHOLE));
        self.parts.sort_unstable();
        self.parts.dedup();
        if self.parts.len() < 2 {
            return self.parts.first().copied().unwrap_or(PartitionId::WHOLE);
        }
        if let Some(&known) = self.meets.get(&self.parts) {
            return known;
        }
        let mut known = FxHashMap::default();
        let mut groups: Vec<u32> = self.groups(self.parts[0]).to_vec();
        let mut finer: Vec<u32> = Vec::new();
        for &other in &self.parts[1..] {
            label(groups.iter().copied().zip(self.groups(other)), &mut known, &mut finer);
            std::mem::swap(&mut groups, &mut finer);
        }
        let meet = self.of_numbered(&groups);
        self.meets.insert(self.parts.clone(), meet);
        meet
    }

    fn of_numbered(&mut self, groups: &[u32]) -> PartitionId {
        if let Some(&known) = self.ids.get(groups) {
            return known;
        }
        let id = PartitionId(self.ids.len() as u32);
        let first_sample = self.samples.len();
        for (class, &group) in (0..).zip(groups) {
            debug_assert!(first_sample + group as usize <= self.samples.len(), "groups are numbered in order");
            if first_sample + group as usize == self.samples.len() {
                self.samples.push(class);
            }
        }
        self.first_samples.push(self.samples.len());
        self.groups.extend_from_slice(groups);
        self.ids.insert(groups.into(), id);
        id
    }
}
