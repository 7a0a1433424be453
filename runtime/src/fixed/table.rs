//! The automaton as a `static` table, with a cell for each state and class of character.

/// A cell below this one is the state in which the token goes on. From here on, it names the token that has ended.
pub const ENDED: u16 = 0x4000;

/// A cell from here on needs a scan that can go back. That goes on in the state which is left without this bit.
pub const UNKNOWN: u16 = 0x8000;

pub trait Table {
    type Class: Copy + Into<usize> + 'static;
    /// Whether a character may be several bytes.
    const IS_UTF8: bool;
    /// The number of classes, of which the last stands for the end of the text.
    const WIDTH: usize;
    /// The class of each of the first characters, and then the first character and the class of each interval.
    const LOW_CLASSES: &'static [Self::Class];
    const HIGH_CLASSES: &'static [(u32, Self::Class)];
    /// For each class, all that an assertion such as `\b` can tell about it.
    const CONTEXTS: &'static [u8];
    const CELLS: &'static [u16];
    /// For each state, a number for what matches there, or 0. If that depends on the next character, there is one for each context.
    const ACCEPTS: &'static [u16];
    const ACCEPTS_PER_STATE: usize;

    #[inline(always)]
    fn cell(state: u16, class: usize) -> u16 {
        Self::CELLS.get(usize::from(state) * Self::WIDTH + class).copied().unwrap_or(UNKNOWN)
    }

    /// The state after a character of `class`, or 0 if no rule can go on.
    #[inline(always)]
    fn next_state(state: u16, class: usize) -> u16 {
        let cell = Self::cell(state, class);
        if cell & ENDED == 0 { cell & !UNKNOWN } else { 0 }
    }

    /// The index of what matches in `state` before a character of `class`.
    #[inline(always)]
    fn accepts(state: u16, class: usize) -> Option<usize> {
        let context = if Self::ACCEPTS_PER_STATE > 1 { Self::CONTEXTS[class] } else { 0 };
        usize::from(Self::ACCEPTS[usize::from(state) * Self::ACCEPTS_PER_STATE + usize::from(context)]).checked_sub(1)
    }

    /// The class of the character at `at`, and its length.
    #[inline(always)]
    fn class_at(bytes: &[u8], at: usize) -> (usize, usize) {
        match bytes.get(at) {
            Some(&byte) if !Self::IS_UTF8 || byte.is_ascii() => (Self::LOW_CLASSES[usize::from(byte)].into(), 1),
            Some(&byte @ ..0xe0) if Self::LOW_CLASSES.len() >= 0x800 => {
                let last = bytes.get(at + 1).map_or(0, |&next| usize::from(next & 0x3f));
                (Self::LOW_CLASSES[usize::from(byte & 0x1f) << 6 | last].into(), 2)
            }
            Some(_) => Self::wide_class_at(bytes, at),
            None => (Self::WIDTH - 1, 0),
        }
    }

    #[inline(never)]
    fn wide_class_at(bytes: &[u8], at: usize) -> (usize, usize) {
        let length = bytes[at].leading_ones() as usize;
        let mut code = u32::from(bytes[at]) & (0x7f >> length);
        for byte in &bytes[at + 1..at + length] {
            code = code << 6 | u32::from(byte & 0x3f);
        }
        let class = match Self::LOW_CLASSES.get(code as usize) {
            Some(&class) => class,
            None => Self::HIGH_CLASSES[Self::HIGH_CLASSES.partition_point(|&(first, _)| first <= code) - 1].1,
        };
        (class.into(), length)
    }

    /// Goes on from `state` at `at` up to the first cell that is no state, and returns its offset and that cell.
    #[inline(never)]
    fn follow(bytes: &[u8], mut at: usize, mut state: u16) -> (usize, u16) {
        loop {
            let (class, length) = Self::class_at(bytes, at);
            state = Self::cell(state, class);
            if state >= ENDED {
                return (at, state);
            }
            at += length;
        }
    }
}
