//! Writes the regexes that run outside the automaton, and the cases of the characters that are compared in any case.

use std::collections::{BTreeMap, BTreeSet};

use nomlex_runtime::scan::automaton::Verdict;
use regex_syntax::hir::{Hir, Look};

use super::literals::{character, list, table};
use super::unit::Unit;
use crate::automaton::{Context, NfaBuilder, Node, Ranges, holds};
use crate::pattern::CharSet;

/// No character beyond this one has another case.
const LAST_CASED: char = '\u{1ffff}';

#[derive(Default)]
pub(super) struct Regexes {
    count: usize,
    /// The index of each set of characters that has been written.
    sets: BTreeMap<Ranges, usize>,
    /// The nodes of the largest regex, and the most bytes of stack that any takes to run.
    pub most_nodes: usize,
    pub most_stack: usize,
}

impl Regexes {
    /// The name of a regex that matches the first of `arms` that it can, and notes the `groups` with these numbers.
    pub fn add(&mut self, arms: &[Hir], groups: &[u32], unit: &mut Unit) -> String {
        unit.import("blocks/regex", &["Node", "Regex"]);
        let (nodes, sets) = NfaBuilder::with_groups(arms, groups);
        // A split of more than two ways takes further nodes. They go before the start, which has to be the last.
        let first_further = nodes.len() - 1;
        let mut further: Vec<String> = Vec::new();
        let mut written: Vec<String> = Vec::new();
        for node in &nodes {
            written.push(match *node {
                Node::Char { set, next } => format!("Node::Char(&{},{next})", self.set(&sets[set as usize], unit)),
                Node::Look { look, next } => format!("Node::Look({},{next})", bits_of(look)),
                Node::Save { slot, next } => format!("Node::Save({slot},{next})"),
                Node::Accept { verdict: Verdict::Tag(arm), .. } => format!("Node::Accept({arm})"),
                Node::Split(ref ways) => {
                    let mut rest = "Node::Fail".to_owned();
                    for way in ways.iter().rev() {
                        further.push(rest);
                        rest = format!("Node::Split({way},{})", first_further + further.len() - 1);
                    }
                    rest
                }
                _ => "Node::Fail".to_owned(),
            });
        }
        written.splice(first_further..first_further, further);

        let length = written.len();
        let slots = 2 * groups.len();
        self.most_nodes = self.most_nodes.max(length);
        // There are three lists of threads, and a flag for each node.
        self.most_stack = self.most_stack.max(length * (3 * 8 * (1 + slots) + 1));
        self.count += 1;
        let number = self.count;
        unit.data.line(table(&format!("NODES_{number}"), "Node", written));
        let fields = format!("nodes: &NODES_{number}, contexts: Tables::contexts_at");
        unit.data.line(format!("static REGEX_{number}: Regex<{length}, {slots}> = Regex {{ {fields} }};"));
        format!("REGEX_{number}")
    }

    fn set(&mut self, ranges: &Ranges, unit: &mut Unit) -> String {
        let next = self.sets.len();
        let index = *self.sets.entry(ranges.clone()).or_insert(next);
        let name = format!("CHARS_{index}");
        if index == next {
            unit.data.line(table(&name, "(char, char)", ranges.iter().copied().map(pair)));
        }
        name
    }
}

/// A bit for each pair of contexts in which `look` holds, in the order in which the runtime numbers them.
fn bits_of(look: Look) -> u64 {
    let mut bits: u64 = 0;
    for before in Context::ALL {
        for after in Context::ALL {
            bits |= u64::from(holds(look, before, after)) << (Context::ALL.len() * before as usize + after as usize);
        }
    }
    bits
}

fn pair((one, other): (char, char)) -> String {
    format!("({},{})", character(one), character(other))
}

/// The characters that are compared in any case.
#[derive(Default)]
pub(super) struct Folded {
    pub characters: BTreeSet<char>,
    /// A captured word is, and that may hold any character.
    pub has_all: bool,
}

impl Folded {
    /// Writes the function `fold`, if anything needs it.
    pub fn add_to(mut self, unit: &mut Unit) {
        if self.has_all {
            let has_cases = |c: &char| c.to_lowercase().chain(c.to_uppercase()).any(|case| case != *c);
            self.characters.extend(('\0'..=LAST_CASED).filter(has_cases));
        }
        if self.characters.is_empty() {
            return;
        }
        let mut folds: BTreeMap<char, char> = BTreeMap::new();
        for c in self.characters {
            let first = CharSet::first_case(c);
            for case in CharSet::any_case(c).chars().filter(|case| !case.is_ascii() && *case != first) {
                folds.insert(case, first);
            }
        }
        unit.import("blocks/needle", &["fold_by"]);
        unit.data.line(format!("fn fold(c: char) -> char {{ fold_by(&{}, c) }}", list(folds.into_iter().map(pair))));
    }
}
