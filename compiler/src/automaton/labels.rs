//! Partition refinement. A partition of some indices is a label for each, and equal labels are one part.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// Has each of `sets` of indices split the parts that it cuts through.
pub(super) fn split(labels: &mut [u32], sets: impl Iterator<Item = impl Iterator<Item = usize>>) {
    // For each label, this is the latest that was split off it.
    let mut children: Vec<u32> = vec![0; count(labels)];
    for set in sets {
        let first_new = children.len() as u32;
        for index in set {
            let label = labels[index] as usize;
            if children[label] < first_new {
                children[label] = children.len() as u32;
                children.push(0);
            }
            labels[index] = children[label];
        }
    }
}

/// Numbers the `labels` in the order in which they first appear, and returns where each does.
pub(super) fn renumber(labels: &mut [u32]) -> Vec<usize> {
    let mut numbers: Vec<Option<u32>> = vec![None; count(labels)];
    let mut firsts: Vec<usize> = Vec::new();
    for (index, label) in labels.iter_mut().enumerate() {
        *label = *numbers[*label as usize].get_or_insert_with(|| {
            firsts.push(index);
            firsts.len() as u32 - 1
        });
    }
    firsts
}

/// Writes a label for each of `items` to `labels`, numbered as [`renumber`] does. `known` is scratch memory.
pub(super) fn label<T: Hash + Eq>(
    items: impl Iterator<Item = T>,
    known: &mut FxHashMap<T, u32>,
    labels: &mut Vec<u32>,
) {
    known.clear();
    labels.clear();
    for item in items {
        let next = known.len() as u32;
        labels.push(*known.entry(item).or_insert(next));
    }
}

/// One more than the greatest label.
fn count(labels: &[u32]) -> usize {
    labels.iter().max().map_or(0, |&most| most as usize) + 1
}
