//! The sets of bytes that loops stay on, and the fastest way to pass over each.

use super::code::Code;
use super::literals::{list, numbered, table};
use super::unit::Unit;

/// With more tests than these, eight bytes at a time are no faster than one.
const MOST_END_TESTS: usize = 6;
const MOST_RANGES: usize = 5;

/// The bytes of a set of blanks at most.
const MOST_BLANKS: usize = 8;

/// Each set is in order.
#[derive(Default)]
pub(super) struct ByteSets(Vec<Vec<u8>>);

impl ByteSets {
    /// The name of the constant for `set`.
    pub fn name(&mut self, set: &[u8], unit: &mut Unit) -> String {
        unit.import("fixed/skip", &["Bytes"]);
        format!("BYTES_{}", numbered(&mut self.0, set.to_vec()))
    }

    /// The statement that moves `at` past the bytes of `set`, eight at a time if a few comparisons tell them.
    pub fn skip(&mut self, set: &[u8], unit: &mut Unit) -> String {
        let ends = tests_for_ends(set);
        if ends.is_empty() {
            return "at = bytes.len();".to_owned();
        }
        let name = self.name(set, unit);
        let test = if ends.len() <= MOST_END_TESTS {
            unit.import("fixed/skip", &["below", "equal"]);
            ends.join(" | ")
        } else if set.contains(&b' ') && set.len() <= MOST_BLANKS {
            return format!("at = {name}.skip_blanks(bytes, at);");
        } else if let Some(test) = test_by_ranges(set) {
            unit.import("fixed/skip", &["letters", "outside", "within"]);
            test
        } else {
            return format!("at = {name}.skip(bytes, at);");
        };
        format!("at = {name}.skip_far(bytes, at, |eight| {test});")
    }

    pub fn data(&self) -> Code {
        let mut code = Code::new();
        if self.0.is_empty() {
            return code;
        }
        let bits = |eight: &[Vec<u8>], byte: u8| {
            eight.iter().rev().fold(0, |bits, set| bits << 1 | u8::from(set.contains(&byte)))
        };
        let tables = self.0.chunks(8).map(|eight| list((0..=u8::MAX).map(|byte| bits(eight, byte))));
        code.line(table("BYTE_SETS", "[u8; 256]", tables));
        for index in 0..self.0.len() {
            let table = index / 8;
            let bit = 1 << (index % 8);
            code.line(format!("const BYTES_{index}: Bytes = Bytes {{ table: &BYTE_SETS[{table}], bit: {bit} }};"));
        }
        code
    }
}

/// Tests of which one holds for each byte that is not in `set`.
fn tests_for_ends(set: &[u8]) -> Vec<String> {
    let lowest = set[0];
    let has_low_ends = lowest > 2 && lowest.is_ascii();
    let is_ascii = set.is_ascii();
    let first_single = if has_low_ends { lowest } else { 0 };
    let last_single = if is_ascii { 0x7f } else { u8::MAX };
    let singles = (first_single..=last_single).filter(|byte| !set.contains(byte));
    let mut tests: Vec<String> = singles.map(|byte| format!("equal(eight, {byte})")).collect();
    if has_low_ends {
        tests.push(format!("below(eight, {lowest})"));
    }
    if is_ascii {
        tests.push("eight".to_owned());
    }
    tests
}

/// A test that holds for each byte that is not in `set`, if that is a few ranges of ASCII.
fn test_by_ranges(set: &[u8]) -> Option<String> {
    if !set.is_ascii() {
        return None;
    }
    let ranges_of = |bytes: &[u8]| -> Vec<(u8, u8)> {
        bytes.chunk_by(|one, next| next - one == 1).map(|run| (run[0], run[run.len() - 1])).collect()
    };
    if let [(low, high)] = ranges_of(set)[..] {
        return Some(format!("outside(eight, {low}, {high})"));
    }
    let has_letters = (b'a'..=b'z').chain(b'A'..=b'Z').all(|letter| set.contains(&letter));
    let others: Vec<u8> = set.iter().copied().filter(|byte| !(has_letters && byte.is_ascii_alphabetic())).collect();
    let mut tests: Vec<String> =
        ranges_of(&others).iter().map(|(low, high)| format!("within(eight, {low}, {high})")).collect();
    if has_letters {
        tests.push("letters(eight)".to_owned());
    }
    if tests.len() <= MOST_RANGES { Some(format!("!({})", tests.join(" | "))) } else { None }
}
