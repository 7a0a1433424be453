//! Writes the function `fast`, which finds the tokens that need no going back.

use std::collections::BTreeMap;

use nomlex_runtime::ids::StateId;

use super::branches::{Branch, Fork, first_branches, is_idle, may_skip_space};
use super::byte_sets::ByteSets;
use super::cells::Cells;
use super::code::{Code, lines};
use super::keywords::{KeywordHash, keyword_hash};
use super::kinds::Kinds;
use super::literals::{self, list, numbered, pattern};
use super::names::{Name, names};
use super::unit::Unit;

/// `fast` gives the token at `start`. With `may_skip` it passes over trivia, and moves `start` on.
///
/// With several start states, it is also told the root.
pub(super) fn fast(cells: &Cells, kinds: &Kinds, unit: &mut Unit) -> Code {
    let names = names(cells);
    let hashes: Vec<Option<KeywordHash>> = names.iter().map(|name| keyword_hash(cells, name)).collect();
    let mut writer = FastWriter {
        cells,
        kinds,
        unit,
        names: &names,
        hashes: &hashes,
        sets: ByteSets::default(),
        endings: BTreeMap::new(),
    };
    let code = writer.function();
    writer.add_data();
    code
}

struct FastWriter<'w> {
    cells: &'w Cells<'w>,
    kinds: &'w Kinds<'w>,
    unit: &'w mut Unit,
    names: &'w [Name],
    hashes: &'w [Option<KeywordHash>],
    sets: ByteSets,
    /// The endings that the code names, by their kinds. A rule that is added renumbers them, but leaves their names.
    endings: BTreeMap<String, Vec<usize>>,
}

impl FastWriter<'_> {
    fn function(&mut self) -> Code {
        let cells = self.cells;
        let mut token = Code::new();
        if may_skip_space(cells) {
            token.line("*start += usize::from(may_skip & (*bytes.get(*start)? == b' '));");
        }
        token.line("let byte = *bytes.get(*start)?;\nlet mut at = *start + 1;");
        let (inlining, root, key) = match cells.starts[..] {
            // With one start the byte itself chooses the arm, which saves two loads before the jump.
            [start] => {
                token.line(format!("let state = {};", start.index()));
                ("always", "", "byte")
            }
            _ => {
                token.line("let state = Tables::start_state(bytes, root, *start);");
                let key = if cells.is_bytes { "first()" } else { "if byte.is_ascii() { first() } else { 0 }" };
                ("never", ", root: usize", key)
            }
        };
        token.line("let first = || Tables::cell(state, LOW_CLASSES[usize::from(byte)].into());");
        token.block(format!("match {key}"), self.arms());
        let mut body = Code::new();
        body.block("'token: loop", token);

        let mut code = lines(format!("#[inline({inlining})]"));
        code.block(format!("fn fast(bytes: &[u8], start: &mut usize, may_skip: bool{root}) -> Option<Found>"), body);
        code
    }

    fn arms(&mut self) -> Code {
        let cells = self.cells;
        let branches = first_branches(cells, self.names);
        let mut keys_of_branches: BTreeMap<&Branch, Vec<usize>> = BTreeMap::new();
        if let [start] = cells.starts[..] {
            for byte in cells.narrow_bytes() {
                if let Some(first) = cells.next(start, byte) {
                    keys_of_branches.entry(&branches[&first]).or_default().push(byte.into());
                }
            }
        } else {
            for (first, branch) in &branches {
                keys_of_branches.entry(branch).or_default().push(first.index());
            }
        }
        let mut in_order: Vec<(&Branch, Vec<usize>)> = keys_of_branches.into_iter().collect();
        in_order.sort_by_key(|(_, keys)| keys[0]);
        let mut arms = Code::new();
        for (branch, keys) in in_order {
            self.add_arm(&mut arms, &pattern(&keys), false, branch, 0);
        }
        arms.line("_ => return after(Tables::follow(bytes, *start, state)),");
        arms
    }

    /// Adds the arm for `pattern` of a fork that is at `depth`.
    fn add_arm(&mut self, arms: &mut Code, pattern: &str, takes_byte: bool, branch: &Branch, depth: usize) {
        let step = if takes_byte { "at += 1; " } else { "" };
        let Branch::Fork(fork) = branch else {
            arms.line(format!("{pattern} => {{ {step}{} }}", self.branch(branch, depth).print().trim_end()));
            return;
        };
        let mut body = lines(step.trim_end());
        body.append(self.fork(fork, depth));
        arms.block(format!("{pattern} =>"), body);
    }

    fn branch(&mut self, branch: &Branch, depth: usize) -> Code {
        match branch {
            Branch::End(ending) => lines(self.end(*ending)),
            Branch::Unknown => lines("return None"),
            Branch::Table(state) => lines(format!("return after(Tables::follow(bytes, at, {}))", state.index())),
            Branch::Name(index) => lines(self.name(*index)),
            Branch::Again(depth) => lines(format!("continue 'fork_{depth}")),
            Branch::Fork(fork) => self.fork(fork, depth),
        }
    }

    fn fork(&mut self, fork: &Fork, depth: usize) -> Code {
        let mut body = Code::new();
        if let Some((word, after)) = fork.only_word() {
            body.line(format!("if !bytes[at..].starts_with({}) {{ return None }}", literals::bytes(&word)));
            body.line(format!("at += {};", word.len()));
            body.append(self.branch(after, depth + word.len()));
            return body;
        }
        if !fork.staying.is_empty() {
            body.line(self.sets.skip(&fork.staying, self.unit));
        }
        let mut arms = Code::new();
        for way in &fork.ways {
            self.add_arm(&mut arms, &format!("Some({})", pattern(&way.bytes)), way.takes_byte, &way.branch, depth + 1);
        }
        self.add_arm(&mut arms, "_", false, &fork.otherwise, depth + 1);
        body.block("match bytes.get(at)", arms);
        if !fork.is_loop {
            return body;
        }
        let mut code = Code::new();
        code.block(format!("'fork_{depth}: loop"), body);
        code
    }

    fn end(&mut self, ending: usize) -> String {
        let kind = self.kinds.variant_of(self.cells.endings[ending].tag).to_uppercase();
        let index = numbered(self.endings.entry(kind.clone()).or_default(), ending);
        let statement = format!("return ended({}, at)", ending_name(&kind, index));
        if is_idle(self.cells, ending) {
            format!("if may_skip {{ *start = at; continue 'token }} {statement}")
        } else {
            statement
        }
    }

    fn name(&mut self, index: usize) -> String {
        let letters = &self.names[index].letters;
        if self.hashes[index].is_some() {
            let skip = self.sets.skip(letters, self.unit);
            return format!("{skip} return after(KEYWORDS_{index}.follow::<Tables>(bytes, *start, at, first))");
        }
        self.unit.import("fixed/keywords", &["follow_name"]);
        format!("return after(follow_name::<Tables>(bytes, at, first(), {}))", self.sets.name(letters, self.unit))
    }

    fn add_data(mut self) {
        for (kind, endings) in &self.endings {
            for (index, ending) in endings.iter().enumerate() {
                self.unit.data.line(format!("const {}: usize = {ending};", ending_name(kind, index)));
            }
        }
        for (index, (name, hash)) in self.names.iter().zip(self.hashes).enumerate() {
            let Some(hash) = hash else { continue };
            self.unit.import("fixed/keywords", &["Keywords"]);
            let entry = |(key, state): &(u128, StateId)| format!("({key:#x},{})", state.index());
            let mut fields = Code::new();
            fields.line(format!("letters: {},", self.sets.name(&name.letters, self.unit)));
            fields.line(format!("fold: {:#x},\nfactor: {:#x},\nname: {},", hash.fold, hash.factor, name.state.index()));
            fields.line(format!("slots: &{},\nentries: &{},", list(&hash.slots), list(hash.entries.iter().map(entry))));
            self.unit.data.block_then(format!("const KEYWORDS_{index}: Keywords = Keywords"), fields, ";");
        }
        self.unit.data.append(self.sets.data());
    }
}

/// A variant has no underscore, so no two of these are the same.
fn ending_name(kind: &str, index: usize) -> String {
    format!("END_{kind}_{index}")
}
