use std::collections::BTreeMap;

/// Slots of the quick look-up.
const SLOTS: usize = 256;

/// How many tokens there are of each kind.
pub struct Counts {
    /// A lexer's kinds have fixed addresses, so most tokens are counted without reading a name.
    recent: Box<[(&'static str, u64); SLOTS]>,
    by_name: BTreeMap<&'static str, u64>,
}

impl Default for Counts {
    fn default() -> Self {
        Counts { recent: Box::new([("", 0); SLOTS]), by_name: BTreeMap::new() }
    }
}

impl Counts {
    #[inline]
    pub fn add(&mut self, kind: &'static str) {
        let mut slot = ((kind.as_ptr() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as usize;
        for _ in 0..4 {
            let (known, count) = &mut self.recent[slot];
            if std::ptr::eq(*known, kind) || *count == 0 {
                *known = kind;
                *count += 1;
                return;
            }
            slot = (slot + 1) % SLOTS;
        }
        *self.by_name.entry(kind).or_default() += 1;
    }

    /// Moves the counts of `other` here.
    pub fn absorb(&mut self, other: &mut Counts) {
        let recent = other.recent.iter_mut().filter(|slot| slot.1 > 0).map(std::mem::take);
        for (kind, count) in recent.chain(std::mem::take(&mut other.by_name)) {
            *self.by_name.entry(kind).or_default() += count;
        }
    }

    /// `KIND N` for each kind that has been absorbed, in order of name.
    pub fn lines(&self) -> String {
        self.by_name.iter().map(|(kind, count)| format!("{} {count}\n", nomlex::printable(kind))).collect()
    }
}
