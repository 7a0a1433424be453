//! Writes the states near a token's start as code, so that a parser's `match` follows the lexer's own branch.
//!
//! ```text
//! b'0'..=b'9' => { at = skip_far(.., digits); match next byte { b'.' => { .. } _ => return the number } }
//! b'a'..=b'z' => return by_hash(..)        keywords are many and cannot be predicted, so they are looked up
//! ```
//!
//! Invariant: the code does what the table's cells say, and wherever it ends, it goes on with those.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::cells::{Cell, Cells};
use super::keywords::Tree;
use super::literals::numbered;

/// States that are written as code for one first byte, and for all. The rest keeps the file quick to compile.
const MOST_PER_ARM: usize = 32;
const MOST_IN_ALL: usize = 400;

/// A loop over this many bytes or more, with this many states that lead to it, is that of names and keywords.
const WORD_BYTES: usize = 20;
const WORD_STATES: usize = 4;

pub(super) type ByteSet = Vec<u8>;

/// The function `fast`, and the sets of bytes that it names. With `may_skip`, it passes over trivia that is hidden anyway.
pub(super) fn fast(cells: &Cells, is_bytes: bool, may_skip: bool) -> (String, Vec<ByteSet>) {
    let mut writer = Writer {
        cells,
        is_bytes,
        sets: Vec::new(),
        left: 0,
        left_in_all: MOST_IN_ALL,
        path: Vec::new(),
        may_skip,
        words: Vec::new(),
    };
    let mut arms: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    let mut code_of: BTreeMap<usize, String> = BTreeMap::new();
    let mut arm_of = |first: usize| code_of.entry(first).or_insert_with(|| writer.arm(first)).clone();
    let narrow = if is_bytes { 0x100 } else { 0x80 };
    // With one start the byte itself chooses the arm, which saves two loads before the jump.
    let has_one_start = cells.starts.len() == 1;
    for (start, byte) in cells.starts.iter().flat_map(|&start| (0..narrow).map(move |byte| (start, byte))) {
        if let Cell::Go(first) = cells.on(start, byte as u8) {
            arms.entry(arm_of(first)).or_default().push(if has_one_start { byte } else { first });
        }
    }
    let skips_space = may_skip && cells.starts.iter().all(|&start| writer.is_space_hidden(start));
    let mut code = format!(
        "/// The token at `start`, unless it takes the exact scan.\n#[inline({})]\n\
         pub fn fast(bytes: &[u8], start: &mut usize, may_skip: bool, state_at: impl Fn(usize) -> u16) -> Option<Found> {{\n",
        if has_one_start { "always" } else { "never" }
    );
    code.push_str("  'token: loop {\n");
    if skips_space {
        code.push_str("    *start += usize::from(may_skip & (*bytes.get(*start)? == b' '));\n");
    }
    let state = if has_one_start { cells.starts[0].to_string() } else { "state_at(*start)".to_owned() };
    _ = writeln!(code, "    let (byte, mut at, state) = (*bytes.get(*start)?, *start + 1, {state});");
    let guard = if is_bytes { "true" } else { "byte.is_ascii()" };
    code.push_str("    let first = || cell(state, LOW_CLASSES[usize::from(byte)].into());\n");
    _ = writeln!(
        code,
        "    return match {} {{",
        if has_one_start { "byte".to_owned() } else { format!("if {guard} {{ first() }} else {{ 0 }}") }
    );
    for (arm, mut keys) in arms {
        keys.sort_unstable();
        keys.dedup();
        _ = writeln!(code, "        {} => {{ {arm} }}", pattern(&keys));
    }
    code.push_str("        _ => by_table(bytes, *start, state),\n    };\n  }\n}\n");
    for (index, (_, source)) in writer.words.iter().enumerate() {
        source.iter().for_each(|source| _ = writeln!(code, "\nconst WORDS_{index}: Words = {source};"));
    }
    (code, writer.sets)
}

struct Writer<'w> {
    cells: &'w Cells<'w>,
    is_bytes: bool,
    sets: Vec<ByteSet>,
    /// How many states may still be written.
    left: usize,
    left_in_all: usize,
    /// The states that the code at hand is inside of.
    path: Vec<usize>,
    /// No pass needs to see trivia.
    may_skip: bool,
    /// The state of each sort of name, with the hash of its keywords if they have one.
    words: Vec<(usize, Option<String>)>,
}

impl Writer<'_> {
    /// The cell of each byte. For one beyond ASCII in a text, that of all such characters if they have the same.
    fn by_byte(&self, state: usize) -> [Option<Cell>; 256] {
        let mut wide = self.cells.wide_classes().map(|class| self.cells.rows[state][class]);
        let common = wide.next().filter(|&common| wide.all(|cell| cell == common));
        std::array::from_fn(
            |byte| if byte < 0x80 || self.is_bytes { Some(self.cells.on(state, byte as u8)) } else { common },
        )
    }

    fn staying(&self, state: usize) -> ByteSet {
        (0..=u8::MAX)
            .zip(self.by_byte(state))
            .filter(|&(_, cell)| cell == Some(Cell::Go(state)))
            .map(|(byte, _)| byte)
            .collect()
    }

    fn arm(&mut self, first: usize) -> String {
        self.left = MOST_PER_ARM;
        let Some((name, set)) = self.word_set(first) else { return self.state(first) };
        let index = self.words.iter().position(|known| known.0 == name).unwrap_or_else(|| {
            self.words.push((name, self.hashed(name, &set)));
            self.words.len() - 1
        });
        let skip = self.skip(&set);
        match (numbered(&mut self.sets, set), &self.words[index].1) {
            (set, Some(_)) => format!("{skip}by_hash(bytes, (*start, at), first, {set}, &WORDS_{index})"),
            (set, None) => format!("by_word(bytes, at, first(), {set})"),
        }
    }

    fn go(&self, state: usize, byte: u8) -> Option<usize> {
        if let Cell::Go(next) = self.cells.on(state, byte) { Some(next) } else { None }
    }

    /// With several starts, each would need a hash of its own.
    fn hashed(&self, name: usize, set: &ByteSet) -> Option<String> {
        let (&[start], rows) = (&self.cells.starts[..], &self.cells.rows) else { return None };
        let firsts =
            (0..=if self.is_bytes { u8::MAX } else { 0x7f }).filter_map(|byte| Some((byte, self.go(start, byte)?)));
        let firsts = firsts.filter(|&(_, first)| self.word_set(first).is_some_and(|word| word.0 == name)).collect();
        // A class may hold more than the set's bytes, and then counts.
        let alphabet = &self.cells.program.nfa.alphabet;
        let mut classes: BTreeSet<usize> =
            (0..0x80).filter(|byte| !set.contains(byte)).map(|byte| alphabet.class_of(byte.into()) as usize).collect();
        classes.extend(self.cells.wide_classes().chain([alphabet.end() as usize]));
        let is_special = |state: usize| classes.iter().any(|&class| rows[state][class] != rows[name][class]);
        Tree { firsts, set, name, go: &|state, byte| self.go(state, byte), is_special: &is_special }.source()
    }

    /// The state and the bytes of a name, if `first` leads to one through a tree of keywords and each of them always goes on.
    fn word_set(&self, first: usize) -> Option<(usize, ByteSet)> {
        let go = |state: usize, byte: u8| self.go(state, byte);
        let name = [b'q', b'Q'].into_iter().find_map(|letter| (0..64).try_fold(first, |state, _| go(state, letter)))?;
        let set: ByteSet = self.staying(name).into_iter().filter(|byte| byte.is_ascii()).collect();
        let tree_of = |first: usize| {
            let (mut seen, mut open) = (BTreeSet::from([first]), vec![first]);
            while let Some(state) = open.pop() {
                set.iter()
                    .try_for_each(|&byte| go(state, byte).map(|next| open.extend(seen.insert(next).then_some(next))))?;
            }
            Some(seen.len())
        };
        (set.len() >= WORD_BYTES && !set.contains(&b' ')).then(|| tree_of(first))??;
        // All first letters share one arm if any needs the table, as the jump to it is then easy to predict.
        let firsts =
            self.cells.starts.iter().take(1).flat_map(|&start| set.iter().filter_map(move |&byte| go(start, byte)));
        firsts
            .chain([first])
            .any(|first| tree_of(first).is_some_and(|states| states >= WORD_STATES))
            .then_some((name, set.clone()))
    }

    /// Code that returns the token which is in `state` at `at`.
    fn state(&mut self, state: usize) -> String {
        let row = &self.cells.rows[state];
        if let (true, Cell::End(ending)) = (row.iter().all(|&cell| cell == row[0]), row[0]) {
            return self.end(ending);
        }
        if self.path.contains(&state) {
            return format!("continue 's{state}");
        }
        if self.left == 0 || self.left_in_all == 0 {
            return format!("return by_table(bytes, at, {state})");
        }
        (self.left, self.left_in_all) = (self.left - 1, self.left_in_all - 1);
        let (staying, by_table) = (self.staying(state), format!("return by_table(bytes, at, {state})"));
        let mut groups: BTreeMap<Option<Cell>, Vec<usize>> = BTreeMap::new();
        for (byte, cell) in
            self.by_byte(state).into_iter().enumerate().filter(|&(_, cell)| cell != Some(Cell::Go(state)))
        {
            // A character beyond ASCII is several bytes, so it can only end a token here, or stay in a loop.
            let cell = cell.filter(|cell| byte < 0x80 || self.is_bytes || !matches!(cell, Cell::Go(_)));
            groups.entry(cell).or_default().push(byte);
        }
        let at_end = row[row.len() - 1];
        self.path.push(state);
        // The commoner ways on are written first, while there is room.
        let mut groups: Vec<_> = groups.into_iter().filter(|(cell, _)| *cell != Some(at_end)).collect();
        groups.sort_by_key(|(_, bytes)| (!bytes.contains(&usize::from(b'.')), std::cmp::Reverse(bytes.len())));
        let indent = "\n".to_owned() + &"  ".repeat(5 + self.path.len());
        let mut action = |cell: Option<Cell>| match cell {
            Some(Cell::Go(next)) => format!("{{ at += 1; {} }}", self.state(next)),
            Some(Cell::End(ending)) => self.end(ending),
            Some(Cell::Unknown(_)) => "return None".to_owned(),
            None => by_table.clone(),
        };
        let arms: String = groups
            .into_iter()
            .map(|(cell, bytes)| format!("{indent}Some({}) => {},", pattern(&bytes), action(cell)))
            .collect();
        let otherwise = action(Some(at_end));
        self.path.pop();
        let body = format!("{}match bytes.get(at) {{{arms} _ => {otherwise} }}", self.skip(&staying));
        if body.contains(&format!("continue 's{state} ")) { format!("'s{state}: loop {{ {body} }}") } else { body }
    }

    /// The statement that moves `at` past the bytes of `set`, eight at a time if a few comparisons tell them.
    fn skip(&mut self, set: &ByteSet) -> String {
        let (Some(&low), Some(&high)) = (set.first(), set.last()) else { return String::new() };
        let index = numbered(&mut self.sets, set.clone());
        let ends: Vec<u8> = (0..=u8::MAX).filter(|byte| !set.contains(byte)).collect();
        let ends_wide = ends.iter().filter(|byte| !byte.is_ascii()).count() == 0x80;
        let controls = if low > 2 && low.is_ascii() { usize::from(low) } else { 0 };
        let singles = ends[controls..].iter().filter(|byte| byte.is_ascii() || !ends_wide);
        let mut tests: Vec<String> = singles.map(|byte| format!("equal(eight, {byte})")).collect();
        tests.extend(
            (controls > 0)
                .then(|| format!("below(eight, {low})"))
                .into_iter()
                .chain(ends_wide.then(|| "eight".to_owned())),
        );
        let has_letters = (b'a'..=b'z').chain(b'A'..=b'Z').all(|letter| set.contains(&letter));
        let others: ByteSet = set.iter().copied().filter(|byte| !(has_letters && byte.is_ascii_alphabetic())).collect();
        let range = |run: &[u8]| format!("within(eight, {}, {})", run[0], run[run.len() - 1]);
        let letters = has_letters.then(|| "within(eight | 0x2020_2020_2020_2020, 97, 122)".to_owned());
        let ranges: Vec<String> = others.chunk_by(|a, b| b - a == 1).map(range).chain(letters).collect();
        match tests.len() {
            0 => "at = bytes.len(); ".to_owned(),
            1..=6 => format!("at = skip_far(bytes, at, {index}, |eight| {}); ", tests.join(" | ")),
            _ if set.contains(&b' ') && set.len() <= 8 => format!("at = skip_blanks(bytes, at, {index}); "),
            _ if usize::from(high - low) + 1 == set.len() && high.is_ascii() => {
                format!("at = skip_far(bytes, at, {index}, |eight| outside(eight, {low}, {high})); ")
            }
            _ if high.is_ascii() && ranges.len() <= 5 => {
                format!("at = skip_far(bytes, at, {index}, |eight| !({})); ", ranges.join(" | "))
            }
            _ => format!("at = skip(bytes, at, {index}); "),
        }
    }

    fn end(&self, ending: usize) -> String {
        if self.may_skip && self.is_idle(ending) {
            format!("{{ if may_skip {{ *start = at; continue 'token }} return ended({ending}, at) }}")
        } else {
            format!("return ended({ending}, at)")
        }
    }

    /// Whether the token is trivia that does nothing.
    fn is_idle(&self, ending: usize) -> bool {
        let (program, tag) = (self.cells.program, self.cells.endings[ending].tag);
        let effect = &program.effects[usize::from(tag)];
        !program.is_shown[usize::from(tag)]
            && effect.is_unseen
            && effect.action.is_none()
            && !program.rule_of(tag).is_some_and(|rule| rule.remembers())
    }

    /// Whether a space at `start` begins a run of trivia that does nothing, and that is the same without its first byte.
    fn is_space_hidden(&self, start: usize) -> bool {
        let rows = &self.cells.rows;
        let Cell::Go(run) = self.cells.on(start, b' ') else { return false };
        rows[run].iter().zip(&rows[start]).all(|(&inside, &first)| match inside {
            Cell::Go(next) => next == run && first == inside,
            Cell::End(ending) => self.is_idle(ending),
            Cell::Unknown(_) => false,
        })
    }
}

/// `1 | 3..=5` for numbers in order.
fn pattern(numbers: &[usize]) -> String {
    let run = |run: &[usize]| {
        if run.len() == 1 { run[0].to_string() } else { format!("{}..={}", run[0], run[run.len() - 1]) }
    };
    numbers.chunk_by(|a, b| a + 1 == *b).map(run).collect::<Vec<String>>().join(" | ")
}
