//! A perfect hash from a whole word to the state that it leads to, so that a keyword costs one look-up.

use super::literals::list;

/// What `by_hash` looks up.
const LONGEST: usize = 15;

/// Beginnings of keywords that are looked at, and multipliers that are tried for each size of the table.
const MOST_PREFIXES: usize = 20_000;
const TRIES: u64 = 4_000;

/// The names that start with one of `firsts`, go on with bytes of `set`, and are in the state `name` unless they are keywords.
pub(super) struct Tree<'t> {
    pub firsts: Vec<(u8, usize)>,
    pub set: &'t [u8],
    pub name: usize,
    pub go: &'t dyn Fn(usize, u8) -> Option<usize>,
    /// Whether a word that ends in this state is any different from a name.
    pub is_special: &'t dyn Fn(usize) -> bool,
}

impl Tree<'_> {
    /// A `Words` as source, unless the keywords are too many or too long.
    pub fn source(&self) -> Option<String> {
        let (fold, words) = [0x20, 0].into_iter().find_map(|fold| Some((fold, self.words(fold)?)))?;
        let sizes = (4 * words.len()).max(2).ilog2()..15;
        let mut tries =
            sizes.flat_map(|bits| (1..TRIES).map(move |n| (bits, n.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1)));
        let (slots, factor) = tries.find_map(|(bits, factor)| Some((slots(&words, bits, factor)?, factor)))?;
        let entries = [(0, self.name)].into_iter().chain(words).map(|(key, state)| format!("({key:#x},{state})"));
        let (fold, slots, entries) = (u128::from_le_bytes([fold; 16]), list(slots.iter()), list(entries));
        Some(format!(
            "Words {{ fold: {fold:#x}, factor: {factor:#x}, name: {}, slots: &{slots}, entries: &{entries} }}",
            self.name
        ))
    }

    /// The key and the state of each keyword, if bytes that differ by `fold` make no difference.
    fn words(&self, fold: u8) -> Option<Vec<(u128, usize)>> {
        let folded = |steps: Vec<(u8, usize)>| {
            let mut steps: Vec<(u8, usize)> = steps.into_iter().map(|(byte, state)| (byte | fold, state)).collect();
            steps.sort_unstable();
            steps.dedup();
            steps.windows(2).all(|pair| pair[0].0 != pair[1].0).then_some(steps)
        };
        let mut open: Vec<(u128, usize, usize)> =
            folded(self.firsts.clone())?.into_iter().map(|(byte, state)| (byte.into(), 1, state)).collect();
        let (mut words, mut seen) = (Vec::new(), 0);
        while let Some((key, length, state)) = open.pop() {
            seen += usize::from(state != self.name);
            if state == self.name {
                continue;
            }
            (length <= LONGEST && seen <= MOST_PREFIXES && key >> (8 * length - 8) != 0).then_some(())?;
            words.extend((self.is_special)(state).then_some((key, state)));
            let steps = self.set.iter().map(|&byte| Some((byte, (self.go)(state, byte)?))).collect::<Option<_>>()?;
            open.extend(
                folded(steps)?
                    .into_iter()
                    .map(|(byte, next)| (key | u128::from(byte) << (8 * length), length + 1, next)),
            );
        }
        (!self.set.contains(&0)).then_some(words)
    }
}

/// For each hash, one more than the index of its word, unless two words have the same.
fn slots(words: &[(u128, usize)], bits: u32, factor: u64) -> Option<Vec<u16>> {
    let mut slots = vec![0; 1 << bits];
    for (&(key, _), number) in words.iter().zip(1..) {
        // As `Words::state_of` has it.
        let hash = (key as u64).wrapping_add(((key >> 64) as u64).rotate_left(29)).wrapping_mul(factor) >> (64 - bits);
        (std::mem::replace(&mut slots[hash as usize], number) == 0).then_some(())?;
    }
    Some(slots)
}
