//! Writes the automaton, and what each tag stands for.

use nomlex_runtime::ids::Tag;
use nomlex_runtime::scan::automaton::{Hit, Verdict};

use super::cells::Cells;
use super::code::{Code, lines};
use super::kinds::Kinds;
use super::literals::{list, numbered, option, string, table, transparent_table};
use super::unit::Unit;
use crate::automaton::{Accepts, Context};
use crate::program::Won;

/// With more intervals than this beyond ASCII, the characters of two bytes get a table of their own.
const FEW_INTERVALS: usize = 64;

/// Writes `INFOS`, `ERRORS`, `ENDINGS` and `MARK`.
pub(super) fn add_tags(cells: &Cells, kinds: &Kinds, unit: &mut Unit) {
    let compiled = cells.compiled;
    let mut errors: Vec<&str> = Vec::new();
    let mut infos: Vec<String> = Vec::new();
    for tag in compiled.tags.all() {
        let facts = &compiled.tags[tag];
        let error = facts.error.as_deref().map_or(0, |error| numbered(&mut errors, error) + 1);
        let marks = format!("Marks::new({},{error})", facts.is_trivia);
        infos.push(format!("Info{{kind:Kind::{},marks:{marks}}}", kinds.variant_of(tag)));
    }
    let ending = |won: &Won| {
        let tag: Tag = compiled.spelled(won.tag, won.spelling);
        format!("({tag},{},INFOS[{tag}])", won.spelling.index())
    };
    let has_mark = !cells.is_bytes && !compiled.spec.reads_mark;
    let mark = if has_mark { Some(format!("INFOS[{}]", compiled.byte_order_mark)) } else { None };
    unit.data.line(format!("pub const MARK: Option<Info> = {};", option(mark)));
    unit.data.line(transparent_table("INFOS", "Info", infos));
    unit.data.line(table("ERRORS", "&str", errors.into_iter().map(string)));
    unit.data.line(transparent_table("ENDINGS", "(u16, u32, Info)", cells.endings.iter().map(ending)));
}

/// Writes the type `Tables` as a `Table`. `index_of` gives the index for what matches in a state.
pub(super) fn automaton(cells: &Cells, unit: &mut Unit, mut index_of: impl FnMut(&Accepts) -> Option<usize>) -> Code {
    unit.import("fixed/table", &["ENDED", "Table"]);
    let alphabet = &cells.compiled.nfa.alphabet;
    let class_type = if alphabet.end() <= u8::MAX.into() { "u8" } else { "u16" };
    let has_many_intervals = alphabet.intervals.len() > FEW_INTERVALS + 0x80;
    let last_low = if has_many_intervals && !cells.is_bytes { '\u{7ff}' } else { '\u{ff}' };
    let first_high = alphabet.intervals.partition_point(|&(first, _)| first <= last_low) - 1;
    let high = if cells.is_bytes { &[] } else { &alphabet.intervals[first_high..] };

    let accepts: Vec<[&Accepts; 6]> = cells.dfa.state_ids().map(|state| cells.accepts(state)).collect();
    let depends_on_context = accepts.iter().any(|by_context| by_context.iter().any(|own| *own != by_context[0]));
    let per_state = if depends_on_context { Context::ALL.len() } else { 1 };
    let accepts = accepts.iter().flat_map(|by_context| &by_context[..per_state]);

    let data = &mut unit.data;
    data.line(table("LOW_CLASSES", class_type, ('\0'..=last_low).map(|c| alphabet.class_of(c))));
    let intervals = high.iter().map(|&(first, class)| format!("({},{class})", u32::from(first)));
    data.line(table("HIGH_CLASSES", &format!("(u32, {class_type})"), intervals));
    data.line(table("ACCEPTS", "u16", accepts.map(|own| index_of(own).map_or(0, |index| index + 1))));
    data.line(table("CELLS", "u16", cells.all().map(|cell| cell.bits())));

    let mut items = Code::new();
    items.line(format!("type Class = {class_type};"));
    items.line(format!("const IS_UTF8: bool = {};", !cells.is_bytes));
    items.line(format!("const WIDTH: usize = {};", alphabet.end() + 1));
    items.line("const LOW_CLASSES: &'static [Self::Class] = &LOW_CLASSES;");
    items.line("const HIGH_CLASSES: &'static [(u32, Self::Class)] = &HIGH_CLASSES;");
    let contexts = (0..=alphabet.end()).map(|class| alphabet.context_of(class) as u8);
    items.line(format!("const CONTEXTS: &'static [u8] = &{};", list(contexts)));
    items.line("const CELLS: &'static [u16] = &CELLS;\nconst ACCEPTS: &'static [u16] = &ACCEPTS;");
    items.line(format!("const ACCEPTS_PER_STATE: usize = {per_state};"));
    let mut code = lines("struct Tables;");
    code.blank().block("impl Table for Tables", items);
    code
}

/// The ending of what matches, in a grammar that has only plain matches.
pub(super) fn plain_ending(cells: &Cells, accepts: &Accepts) -> Option<usize> {
    match accepts.plain? {
        Hit { verdict: Verdict::Tag(tag), rule } if (rule as usize) < cells.compiled.rules.len() => {
            Some(cells.ending_of(Won { tag, spelling: accepts.spelling }))
        }
        _ => None,
    }
}

/// Writes the type `Tables` as `Starts`.
pub(super) fn starts(cells: &Cells, unit: &mut Unit) -> Code {
    unit.import("fixed/starts", &["Starts"]);
    let dfa = cells.dfa;
    let per_root = if dfa.root_ids().any(|root| dfa.looks_behind(root)) { Context::ALL.len() } else { 1 };
    let states = dfa
        .root_ids()
        .flat_map(|root| Context::ALL[..per_root].iter().map(move |&before| dfa.start(root, before).index()));
    let mut items = Code::new();
    items.line(format!("const STARTS: &'static [u16] = &{};", list(states)));
    items.line(format!("const STARTS_PER_ROOT: usize = {per_root};"));
    let mut code = Code::new();
    code.blank().block("impl Starts for Tables", items);
    code
}
