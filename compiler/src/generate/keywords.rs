//! A perfect hash from a whole word to the state that it leads to, so that a keyword costs one look-up.

use std::collections::{BTreeMap, BTreeSet};

use nomlex_runtime::fixed::keywords::{LONGEST_HASHED, hash};
use nomlex_runtime::ids::StateId;

use super::cells::Cells;
use super::names::Name;

/// The beginnings of keywords that are looked at, and the factors that are tried for each size of the table.
const MOST_PREFIXES: usize = 20_000;
const TRIES: u64 = 4_000;

/// The bit in which the two cases of an ASCII letter differ.
const CASE_BIT: u8 = 0x20;

/// The fields of the runtime's `Keywords`.
pub(super) struct KeywordHash {
    pub fold: u128,
    pub factor: u64,
    pub slots: Vec<u16>,
    pub entries: Vec<(u128, StateId)>,
}

/// The beginning of a word: its bytes as a key, how many they are, and the state that they lead to.
struct Prefix {
    key: u128,
    length: usize,
    state: StateId,
}

/// `None` if the keywords of `name` are too many or too long.
pub(super) fn keyword_hash(cells: &Cells, name: &Name) -> Option<KeywordHash> {
    // With several starts, each would need a hash of its own.
    let &[start] = &cells.starts[..] else { return None };
    // A key is filled up with zeros, so none can be a letter.
    if name.letters.contains(&0) {
        return None;
    }
    let (fold, keywords) =
        [CASE_BIT, 0].into_iter().find_map(|fold| Some((fold, keywords(cells, name, start, fold)?)))?;
    let fewest_bits = (4 * keywords.len()).max(2).ilog2();
    for bits in fewest_bits..15 {
        for attempt in 1..TRIES {
            let factor = attempt.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1;
            if let Some(slots) = slots(&keywords, 1 << bits, factor) {
                // An empty slot has the first entry, whose key no word has.
                let entries = [(0, name.state)].into_iter().chain(keywords).collect();
                return Some(KeywordHash { fold: u128::from_le_bytes([fold; 16]), factor, slots, entries });
            }
        }
    }
    None
}

/// The key and the state of each keyword, if bytes that differ only by `fold` make no difference.
fn keywords(cells: &Cells, name: &Name, start: StateId, fold: u8) -> Option<Vec<(u128, StateId)>> {
    let is_first = |byte: &u8| cells.next(start, *byte).is_some_and(|first| name.firsts.contains(&first));
    let firsts: Vec<u8> = cells.narrow_bytes().filter(is_first).collect();
    let mut open = extensions(cells, &Prefix { key: 0, length: 0, state: start }, &firsts, fold)?;
    let ends = classes_after_letters(cells, name);
    let mut keywords: Vec<(u128, StateId)> = Vec::new();
    let mut prefixes = 0;
    while let Some(prefix) = open.pop() {
        if prefix.state == name.state {
            continue;
        }
        prefixes += 1;
        if prefix.length > LONGEST_HASHED || prefixes > MOST_PREFIXES {
            return None;
        }
        if ends.iter().any(|&class| cells.row(prefix.state)[class] != cells.row(name.state)[class]) {
            keywords.push((prefix.key, prefix.state));
        }
        open.extend(extensions(cells, &prefix, &name.letters, fold)?);
    }
    Some(keywords)
}

/// `prefix` with each of `bytes` after it, unless `fold` joins two of them that lead to different states.
fn extensions(cells: &Cells, prefix: &Prefix, bytes: &[u8], fold: u8) -> Option<Vec<Prefix>> {
    let mut states: BTreeMap<u8, StateId> = BTreeMap::new();
    for &byte in bytes {
        let next = cells.next(prefix.state, byte)?;
        if byte | fold == 0 || *states.entry(byte | fold).or_insert(next) != next {
            return None;
        }
    }
    let extended = |(byte, state): (u8, StateId)| Prefix {
        key: prefix.key | u128::from(byte) << (8 * prefix.length),
        length: prefix.length + 1,
        state,
    };
    Some(states.into_iter().map(extended).collect())
}

/// The classes that can follow the letters of `name`. A class that holds a letter and another character is among them.
fn classes_after_letters(cells: &Cells, name: &Name) -> BTreeSet<usize> {
    let alphabet = &cells.compiled.nfa.alphabet;
    let of_ascii = (0..0x80).filter(|byte| !name.letters.contains(byte)).map(|byte| alphabet.class_of(byte.into()));
    let classes = of_ascii.chain(cells.wide_classes.iter().copied()).chain([alphabet.end()]);
    classes.map(|class| class as usize).collect()
}

/// For each of `count` hashes, one more than the index of its keyword, unless two have the same.
fn slots(keywords: &[(u128, StateId)], count: usize, factor: u64) -> Option<Vec<u16>> {
    let mut slots: Vec<u16> = vec![0; count];
    for (&(key, _), number) in keywords.iter().zip(1..) {
        let slot = &mut slots[hash(key, factor, count)];
        if *slot != 0 {
            return None;
        }
        *slot = number;
    }
    Some(slots)
}
