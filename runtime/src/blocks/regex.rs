//! Matches a regex with its groups, by following all its threads at once in order of preference, as Pike's machine does.

use core::ops::Range;

use crate::blocks::scan::{Match, Scan};
use crate::stack::{FixedStack, Stack};
use crate::text::Text;

/// One step of a regex. The numbers after the first field are those of other nodes.
#[derive(Clone, Copy)]
pub enum Node {
    Char(&'static [(char, char)], u16),
    /// Two ways on, of which the first is preferred.
    Split(u16, u16),
    /// An assertion, with a bit for each of the [`Contexts`] in which it holds.
    Look(u64, u16),
    /// A group starts, at an even slot, or ends.
    Save(u16, u16),
    /// The arm with this index has matched.
    Accept(u16),
    Fail,
}

/// Gives a number for all that an assertion can tell about the characters on both sides of an offset.
pub type Contexts = fn(&[u8], usize) -> usize;

/// A regex that starts at the last of its nodes, and notes the start and the end of `SLOTS / 2` groups.
pub struct Regex<const NODES: usize, const SLOTS: usize> {
    pub nodes: &'static [Node; NODES],
    pub contexts: Contexts,
}

pub struct Groups<const SLOTS: usize> {
    pub arm: usize,
    pub end: usize,
    slots: [usize; SLOTS],
}

impl<const SLOTS: usize> Groups<SLOTS> {
    /// The group with this index among those that are noted. One that has not matched is empty.
    pub fn group(&self, index: usize) -> Range<usize> {
        self.slots[2 * index]..self.slots[2 * index + 1]
    }
}

#[derive(Clone, Copy)]
struct Thread<const SLOTS: usize> {
    node: u16,
    slots: [usize; SLOTS],
}

impl<const SLOTS: usize> Default for Thread<SLOTS> {
    fn default() -> Self {
        Thread { node: 0, slots: [0; SLOTS] }
    }
}

type Threads<const NODES: usize, const SLOTS: usize> = FixedStack<Thread<SLOTS>, NODES>;

/// Adds a thread at `node`. Each node is visited once for a character and adds at most one more, so there is room.
fn spawn<const NODES: usize, const SLOTS: usize>(
    threads: &mut Threads<NODES, SLOTS>,
    node: u16,
    slots: [usize; SLOTS],
) {
    let has_room = threads.try_push(Thread { node, slots });
    debug_assert!(has_room);
}

impl<const NODES: usize, const SLOTS: usize> Regex<NODES, SLOTS> {
    /// The preferred match at `at` as a block, with the error of each arm in `errors`.
    ///
    /// If the regex notes a group, the token is just that, and the rest is what has to follow.
    pub fn scan<T: Text + ?Sized, E: Copy>(&self, text: &T, at: usize, errors: &[Option<E>]) -> Scan<E> {
        let (groups, reach) = self.run(text, at, None);
        let found = groups.map(|groups| {
            let end = if SLOTS > 0 { groups.group(0).end } else { groups.end };
            Match { end, error: errors[groups.arm] }
        });
        Scan { found, horizon: reach, work: reach - at }
    }

    /// The preferred match at `at`, and the offset up to which the text has been read.
    pub fn groups<T: Text + ?Sized>(&self, text: &T, at: usize) -> (Option<Groups<SLOTS>>, usize) {
        self.run(text, at, None)
    }

    /// The preferred one of the matches that are just `token`.
    pub fn groups_of<T: Text + ?Sized>(&self, text: &T, token: Range<usize>) -> Option<Groups<SLOTS>> {
        self.run(text, token.start, Some(token.end)).0
    }

    /// Whether it matches all of `token`, with nothing around that.
    pub fn is_all<T: Text + ?Sized>(&self, token: &T) -> bool {
        self.groups_of(token, 0..token.bytes().len()).is_some()
    }

    fn run<T: Text + ?Sized>(&self, text: &T, mut at: usize, end: Option<usize>) -> (Option<Groups<SLOTS>>, usize) {
        let mut seeds = &mut Threads::<NODES, SLOTS>::default();
        let mut next = &mut Threads::<NODES, SLOTS>::default();
        let mut open = Threads::<NODES, SLOTS>::default();
        let mut found = None;
        spawn(seeds, NODES as u16 - 1, [0; SLOTS]);
        while !seeds.is_empty() && end.is_none_or(|end| at <= end) {
            let character = text.char_at(at);
            let mut is_visited = [false; NODES];
            'seeds: for seed in seeds.iter() {
                spawn(&mut open, seed.node, seed.slots);
                while let Some(&Thread { node, mut slots }) = open.last() {
                    open.drop_last();
                    if core::mem::replace(&mut is_visited[usize::from(node)], true) {
                        continue;
                    }
                    match self.nodes[usize::from(node)] {
                        Node::Char(set, to) if character.is_some_and(|(c, _)| contains(set, c)) => {
                            spawn(next, to, slots)
                        }
                        Node::Split(first, second) => {
                            spawn(&mut open, second, slots);
                            spawn(&mut open, first, slots);
                        }
                        Node::Look(holds, to) if holds >> (self.contexts)(text.bytes(), at) & 1 == 1 => {
                            spawn(&mut open, to, slots);
                        }
                        Node::Save(slot, to) => {
                            slots[usize::from(slot)] = at;
                            spawn(&mut open, to, slots);
                        }
                        // A match ends the threads that are less preferred.
                        Node::Accept(arm) if end.is_none_or(|end| at == end) => {
                            found = Some(Groups { arm: arm.into(), end: at, slots });
                            open.truncate(0);
                            break 'seeds;
                        }
                        _ => {}
                    }
                }
            }
            if let Some((_, after)) = character {
                at = after;
            }
            seeds.truncate(0);
            core::mem::swap(&mut seeds, &mut next);
        }
        (found, at)
    }
}

fn contains(set: &[(char, char)], c: char) -> bool {
    let index = set.partition_point(|&(_, last)| last < c);
    set.get(index).is_some_and(|&(first, _)| first <= c)
}
