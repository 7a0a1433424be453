//! Matches a regex with its groups, by following all its threads at once in order of preference.

use super::shapes::Node;
use super::text::{char_at, class_at, context_before, context_of};

/// The start and the end of each group.
pub type Slots<const SLOTS: usize> = [usize; SLOTS];

pub struct Matched<const SLOTS: usize> {
    pub arm: usize,
    pub end: usize,
    pub slots: Slots<SLOTS>,
}

struct Threads<const NODES: usize, const SLOTS: usize> {
    items: [(u16, Slots<SLOTS>); NODES],
    count: usize,
}

impl<const NODES: usize, const SLOTS: usize> Threads<NODES, SLOTS> {
    const NONE: Self = Threads { items: [(0, [0; SLOTS]); NODES], count: 0 };

    fn push(&mut self, node: u16, slots: Slots<SLOTS>) {
        if let Some(item) = self.items.get_mut(self.count) {
            (*item, self.count) = ((node, slots), self.count + 1);
        }
    }

    fn pop(&mut self) -> Option<(u16, Slots<SLOTS>)> {
        self.count = self.count.checked_sub(1)?;
        self.items.get(self.count).copied()
    }
}

/// The preferred match at `at` of the regex that starts at the last of `nodes`, of those that end at `end` if that is given.
/// It adds the bytes that it reads to `work`.
pub fn run<const NODES: usize, const SLOTS: usize>(
    nodes: &[Node; NODES],
    bytes: &[u8],
    (mut at, end): (usize, Option<usize>),
    work: &mut u64,
) -> Option<Matched<SLOTS>> {
    let [mut seeds, mut next, mut stack] = [Threads::<NODES, SLOTS>::NONE, Threads::NONE, Threads::NONE];
    let (mut seeds, mut next, mut found) = (&mut seeds, &mut next, None);
    seeds.push(NODES as u16 - 1, [0; SLOTS]);
    while seeds.count > 0 && end.is_none_or(|end| at <= end) {
        let (c, mut visited) = (char_at(bytes, at), [false; NODES]);
        'seeds: for &(seed, slots) in seeds.items.iter().take(seeds.count) {
            stack.push(seed, slots);
            while let Some((id, mut slots)) = stack.pop() {
                let Some((node, seen)) =
                    nodes.get(usize::from(id)).zip(visited.get_mut(usize::from(id)).filter(|seen| !**seen))
                else {
                    continue;
                };
                *seen = true;
                match *node {
                    Node::Char(set, to) if c.is_some_and(|(c, _)| contains(set, c)) => next.push(to, slots),
                    Node::Split(first, second) => [second, first].into_iter().for_each(|to| stack.push(to, slots)),
                    Node::Look(pairs, to) if holds(pairs, bytes, at) => stack.push(to, slots),
                    Node::Save(slot, to) => {
                        slots.get_mut(usize::from(slot)).into_iter().for_each(|slot| *slot = at);
                        stack.push(to, slots);
                    }
                    Node::Accept(arm) if end.is_none_or(|end| at == end) => {
                        (found, stack.count) = (Some(Matched { arm: arm.into(), end: at, slots }), 0);
                        break 'seeds;
                    }
                    _ => {}
                }
            }
        }
        (at, seeds.count, *work) = (at + c.map_or(0, |(_, length)| length), 0, *work + 2);
        core::mem::swap(&mut seeds, &mut next);
    }
    found
}

fn contains(set: &[(char, char)], c: char) -> bool {
    set.get(set.partition_point(|range| range.1 < c)).is_some_and(|range| range.0 <= c)
}

fn holds(pairs: u64, bytes: &[u8], at: usize) -> bool {
    pairs >> (6 * context_before(bytes, at) + context_of(class_at(bytes, at).0)) & 1 == 1
}
