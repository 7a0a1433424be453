//! Writes the data of a lexer. `runtime/shapes.rs` has its types.

use std::fmt::Write;

use super::arms::ByteSet;
use super::cells::Cells;
use super::kinds::Kinds;
use super::literals::{FIRST_TAG, character, folded, list, numbered, string, table, tag};
use crate::grammar::ModeChange;
use crate::lexer::Program;
use crate::lexer::automaton::{Accepts, Context, Hit, Root, Verdict};
use crate::lexer::compiled::{CompiledMode, Role};
use crate::token::Tag;

/// With more intervals than this, the characters of two bytes get a table of their own.
const FEW_INTERVALS: usize = 64;

pub(super) struct Tables<'t> {
    pub program: &'t Program,
    pub cells: &'t Cells<'t>,
    pub kinds: &'t Kinds<'t>,
    pub is_bytes: bool,
    pub depth: usize,
}

fn constants(values: &[(&str, &str, String)]) -> String {
    values.iter().map(|(name, sort, value)| format!("pub const {name}: {sort} = {value};\n")).collect()
}

impl Tables<'_> {
    pub fn source(&self, sets: &[ByteSet], folded: &[(char, char)]) -> String {
        let mut code =
            "//! The tables of this grammar.\n#![allow(unused_imports)]\n\nuse super::kinds::Kind;\n".to_owned();
        code.push_str("use super::shapes::{Accepts, Change, Effect, Mode, NONE, Rule, Sort, Tag, Verdict};\n\n");
        _ = writeln!(code, "pub type Text = {};", if self.is_bytes { "[u8]" } else { "str" });
        let bits = |eight: &[ByteSet]| {
            list(
                (0..=u8::MAX)
                    .map(|byte| eight.iter().rev().fold(0, |bits, set| bits << 1 | u8::from(set.contains(&byte)))),
            )
        };
        let sets = table("SETS", "[u8; 256]", sets.chunks(8).chain(sets.is_empty().then_some(&[][..])).map(bits));
        let folded = table(
            "FOLDED",
            "(char, char)",
            folded.iter().map(|&(c, first)| format!("({},{})", character(c), character(first))),
        );
        [code, self.sorts(), self.effects(), self.modes(), self.alphabet(), self.automaton(), sets, folded].concat()
    }

    fn sorts(&self) -> String {
        let (program, mut errors) = (self.program, Vec::new());
        let too_deep = format!("this is nested past the lexer's depth of {}", self.depth);
        let is_too_deep = |own: usize| {
            let is_misused =
                program.misused.iter().enumerate().any(|(tag, &variant)| usize::from(variant) == own && tag != own);
            is_misused
                && self.depth < program.limits.mode_depth
                && program.effects[own].action.is_some_and(|change| change.pops == 0 || change.is_lenient)
        };
        let mut sort = |own: usize, error: Option<&str>| {
            let error = error.map_or(0, |error| numbered(&mut errors, string(error)) + 1);
            let marks = 2 * error + usize::from(program.tags.infos[own].trivia);
            format!("Sort{{kind:Kind::{},marks:{marks}}}", self.kinds.of_tag(own - FIRST_TAG))
        };
        let error_of = |own: usize| {
            program.tags.infos[own].error.as_deref().map(|error| if is_too_deep(own) { &too_deep } else { error })
        };
        let mut sorts: Vec<String> =
            (FIRST_TAG..program.tags.infos.len()).map(|own| sort(own, error_of(own))).collect();
        let has_passes = !program.passes.is_empty();
        sorts.extend(has_passes.then(|| sort(program.overworked.into(), Some(&too_deep))));
        let eof = |is_here: bool| format!("{:?}", program.eof.filter(|_| is_here).map(tag));
        constants(&[
            ("BYTES", "bool", self.is_bytes.to_string()),
            ("HAS_PASSES", "bool", has_passes.to_string()),
            (
                "BYTE_ORDER_MARK",
                "Option<Tag>",
                format!("{:?}", (!self.is_bytes && !program.reads_mark).then(|| tag(program.byte_order_mark))),
            ),
            ("OVERWORKED", "Tag", tag(program.overworked).to_string()),
            ("TOO_DEEP", "Tag", (sorts.len() - 1).to_string()),
            ("EOF", "Option<Tag>", eof(!has_passes)),
            ("LAST", "Option<Tag>", eof(has_passes)),
            ("BACKTRACKING", "u64", program.limits.backtracking.to_string()),
            ("PASS_DEPTH", "usize", self.depth.to_string()),
        ]) + &folded("SORTS", "Sort", sorts)
            + &table("ERRORS", "&str", errors)
    }

    fn effects(&self) -> String {
        let (program, mut changes) = (self.program, Vec::new());
        let has_classes = program.starts.classes > 1;
        let effect = |own: usize| {
            let effect = &program.effects[own];
            let capture = program.tags.infos[own].rule.filter(|_| effect.role == Role::Captures);
            let change = (effect.action.is_some() || capture.is_some()).then(|| {
                let change @ ModeChange { pops, is_lenient, .. } = effect.action.unwrap_or(ModeChange::NONE);
                let switch = change.switch.map(|mode| mode.index());
                let push = change.push.map(|_| change.pushed().map_or(u16::MAX.into(), |mode| mode.index()));
                numbered(&mut changes, format!("Change{{pops:{pops},is_lenient:{is_lenient},switch:{switch:?},push:{push:?},capture:{capture:?}}}"))
            });
            let classes = (has_classes && !effect.is_unseen).then(|| effect.group as usize * program.spellings.count());
            let [classes, change] =
                [classes, change].map(|number| number.map_or("NONE".to_owned(), |number| number.to_string()));
            format!("Effect{{classes:{classes},change:{change},misused:{}}}", tag(program.misused[own]))
        };
        let effects = folded(
            "EFFECTS",
            "Effect",
            (FIRST_TAG..program.misused.len()).filter(|_| !program.is_stateless).map(effect),
        );
        let pushes = program.rules.iter().any(|rule| rule.action.is_some_and(|change| change.push.is_some()));
        let stack = if pushes { self.depth.min(program.limits.mode_depth) } else { 0 };
        let words = if program.rules.iter().any(|rule| rule.capture.is_some()) { stack + 1 } else { 0 };
        let spelling = |(text, spelling): &(crate::pattern::Marker, crate::token::Spelling)| {
            format!("({},{},{})", string(text.text()), text.is_folded(), spelling.0)
        };
        constants(&[("STACK_SIZE", "usize", stack.to_string()), ("WORDS_SIZE", "usize", words.to_string())])
            + &effects
            + &folded("CHANGES", "Change", changes)
            + &table("CLASSES", "u8", program.classes.of_pairs().iter().filter(|_| has_classes).map(|class| class.0))
            + &table(
                "SPELLINGS",
                "(&str, bool, u16)",
                program.spellings.texts.iter().filter(|_| has_classes).map(spelling),
            )
    }

    fn modes(&self) -> String {
        let program = self.program;
        // With no special match there is no contest, and nothing asks about a rule.
        let most_special = self.cells.most_special();
        let rules = &program.rules[..if most_special > 0 { program.rules.len() } else { 0 }];
        let mode = |mode: &CompiledMode| {
            let ranks =
                list((0..rules.len() as u32).map(|rule| mode.rules.iter().position(|&own| own == rule).unwrap_or(0)));
            format!(
                "Mode{{first_wins:{},unmatched:{},unclosed:{:?},ranks:&{ranks}}}",
                mode.first_wins,
                tag(mode.unmatched),
                mode.unclosed.map(tag)
            )
        };
        let looks_ahead = rules.iter().any(|rule| !rule.ahead.is_empty());
        let rules = rules.iter().map(|rule| {
            let ahead = list(rule.ahead.iter().map(|ahead| format!("({},{})", ahead.root.index(), ahead.wanted)));
            format!(
                "Rule{{is_preferred:{},at_line_start:{},ahead:&{ahead}}}",
                rule.is_preferred,
                !rule.before.is_empty()
            )
        });
        constants(&[
            ("MOST_SPECIAL", "usize", most_special.to_string()),
            ("LOOKS_AHEAD", "usize", usize::from(looks_ahead).to_string()),
            ("CLASS_COUNT", "usize", program.starts.classes.to_string()),
        ]) + &table("MODES", "Mode", program.modes.iter().map(mode))
            + &table("RULES", "Rule", rules)
            + &table("MODE_ROOTS", "u16", program.starts.roots.iter().map(|root| root.index()))
    }

    fn alphabet(&self) -> String {
        let alphabet = &self.program.nfa.alphabet;
        let low = if alphabet.intervals.len() > FEW_INTERVALS + 0x80 && !self.is_bytes { '\u{7ff}' } else { '\u{ff}' };
        let first_high = alphabet.intervals.partition_point(|&(first, _)| first <= low) - 1;
        let high = if self.is_bytes { &[] } else { &alphabet.intervals[first_high..] };
        let class = if alphabet.end() <= u8::MAX.into() { "u8" } else { "u16" };
        constants(&[("WIDTH", "usize", (alphabet.end() + 1).to_string())])
            + &table("LOW_CLASSES", class, ('\0'..=low).map(|c| alphabet.class_of(c)))
            + &table("INTERVALS", "u32", high.iter().map(|&(first, _)| u32::from(first)))
            + &table("INTERVAL_CLASSES", class, high.iter().map(|&(_, class)| class))
            + &table("CONTEXTS", "u8", alphabet.contexts.iter().map(|&context| context as u8))
    }

    fn automaton(&self) -> String {
        let (Cells { dfa, rows, endings, .. }, mut known) = (self.cells, Vec::new());
        let roots = || (0..dfa.roots()).map(Root::new);
        let start_contexts = if roots().any(|root| dfa.looks_behind(root)) { 6 } else { 1 };
        let starts = roots()
            .flat_map(|root| Context::ALL[..start_contexts].iter().map(move |&before| dfa.start(root, before).index()));
        let accepts: Vec<[&Accepts; 6]> = (0..rows.len()).map(|state| self.cells.accepts(state)).collect();
        let accept_contexts = if accepts.iter().any(|all| all.iter().any(|own| own != &all[0])) { 6 } else { 1 };
        let number =
            |&own: &&'_ Accepts| if *own == Accepts::default() { 0 } else { numbered(&mut known, own.clone()) + 1 };
        let accepts_of = table("ACCEPTS_OF", "u16", accepts.iter().flat_map(|all| &all[..accept_contexts]).map(number));
        let hit = |Hit { rule, verdict }: &Hit| match *verdict {
            // That of a look-ahead is no rule's.
            Verdict::Tag(own) => format!("({rule},Verdict::Tag({}))", tag(own.max(FIRST_TAG as Tag))),
            other => format!("({rule},Verdict::{other:?})"),
        };
        let written = |Accepts { plain, special, spelling }: &Accepts| {
            let plain = plain.as_ref().map_or("None".to_owned(), |plain| format!("Some({})", hit(plain)));
            format!("Accepts{{plain:{plain},special:&{},spelling:{}}}", list(special.iter().map(hit)), spelling.0)
        };
        constants(&[
            ("STATE_WORDS", "usize", rows.len().div_ceil(32).to_string()),
            ("START_CONTEXTS", "usize", start_contexts.to_string()),
            ("ACCEPT_CONTEXTS", "usize", accept_contexts.to_string()),
        ]) + &table("ROOTS", "u16", starts)
            + &folded(
                "ENDINGS",
                "(Tag, u16, Sort)",
                endings.iter().map(|won| format!("({0},{1},SORTS[{0}])", tag(won.tag), won.spelling.0)),
            )
            + &table("ACCEPTS", "Accepts", known.iter().map(written))
            + &accepts_of
            + &table("CELLS", "u16", rows.iter().flatten().map(|cell| cell.bits()))
    }
}
