//! Writes the blocks that are not regular, each part as a function, and the regexes that have to tell their groups.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::sync::Arc;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir};

use super::literals::{character, list, string, tag};
use crate::grammar::keyword_cases;
use crate::lexer::automaton::{Context, NfaBuilder, Node, Ranges, Verdict, holds};
use crate::lexer::{CompiledRule, Program};
use crate::pattern::{CharSet, Outline, Pattern, Piece, Template};
use crate::token::Tag;

/// Nodes of one regex. The threads of its search are kept on the stack.
const MOST_NODES: usize = 4096;

#[derive(Default)]
pub(super) struct Parts {
    items: String,
    count: usize,
    sets: BTreeMap<Ranges, usize>,
    /// The arms of `hand_over`, `classify` and `capture`.
    arms: [String; 3],
    /// The texts that are compared in any case, and whether a captured word is too.
    folded: BTreeSet<char>,
    folds_all: bool,
    pub calls_nom: bool,
}

impl Parts {
    /// `None` if some regex is too large.
    pub fn new(program: &Program) -> Option<Parts> {
        let mut this = Parts::default();
        let hits = program.dfa.iter().flat_map(|dfa| dfa.hits());
        let by_text: BTreeSet<u32> =
            hits.filter(|hit| !matches!(hit.verdict, Verdict::Tag(_))).map(|hit| hit.rule).collect();
        for (index, rule) in (0..).zip(&program.rules) {
            if !matches!(rule.pattern.outline(), Outline::Regular) {
                let (part, tags) =
                    (this.part(&rule.pattern, &rule.malformed)?, list(rule.malformed.iter().map(|&(_, own)| tag(own))));
                _ = writeln!(this.arms[0], "        {index} => ({part}(site, at)?, &{tags}),");
            }
            if by_text.contains(&index) {
                let tests = this.classify(rule)?;
                _ = writeln!(this.arms[1], "        {index} => {tests}{{ {} }}", tag(rule.tag));
            }
            if let Some((group, Some(regex))) = &rule.capture {
                let (nodes, count) = this.regex(regex.arms(), *group)?;
                _ = writeln!(
                    this.arms[2],
                    "        {index} => last_group::<{count}, {}>(&{nodes}, bytes, token),",
                    2 * group
                );
            }
        }
        program
            .spellings
            .texts
            .iter()
            .filter(|(text, _)| text.is_folded())
            .for_each(|(text, _)| this.folded.extend(text.text().chars()));
        Some(this)
    }

    /// Each character beyond ASCII that may have to be folded, with what stands for its cases.
    pub fn folded(&mut self) -> Vec<(char, char)> {
        let has_cases = |c: &char| c.to_lowercase().chain(c.to_uppercase()).any(|case| case != *c);
        self.folded.extend(('\0'..='\u{1ffff}').take_while(|_| self.folds_all).filter(has_cases));
        let cases: BTreeSet<char> =
            self.folded.iter().flat_map(|&c| CharSet::any_case(c).chars().collect::<Vec<char>>()).collect();
        cases
            .into_iter()
            .filter(|c| !c.is_ascii())
            .map(|c| (c, CharSet::first_case(c)))
            .filter(|(c, first)| c != first)
            .collect()
    }

    pub fn source(&self) -> String {
        let [hand_over, classify, capture] = &self.arms;
        let set = |(ranges, index): (&Ranges, &usize)| {
            let pairs = list(ranges.iter().map(|&(first, last)| format!("({},{})", character(first), character(last))));
            format!("static SET_{index}: [(char, char); {}] = {pairs};\n", ranges.len())
        };
        let hand_over = if hand_over.is_empty() {
            "    None\n".to_owned()
        } else {
            format!(
                "    let ((end, error), tags): (_, &[Tag]) = match rule {{\n{hand_over}        _ => return None,\n    }};\n    \
                 Some((end, tags.get(error.wrapping_sub(1)).copied()))\n"
            )
        };
        format!(
            "/// The end of the match of a rule's block, and its tag if it is malformed.\n\
             pub fn hand_over(site: &mut Site<'_>, rule: u16, at: usize) -> Option<(usize, Option<Tag>)> {{\n{hand_over}}}\n\n\
             /// The tag of a rule's good match.\npub fn classify(rule: u16, token: &[u8]) -> Tag {{\n    match rule {{\n{classify}        _ => 0,\n    }}\n}}\n\n\
             /// The word that a rule's token leaves.\npub fn capture(rule: u16, bytes: &[u8], token: Range<usize>) -> Range<usize> {{\n    \
             match rule {{\n{capture}        _ => token,\n    }}\n}}\n\n{}{}",
            self.items,
            self.sets.iter().map(set).collect::<String>()
        )
    }

    /// The `if` for each tag that a keyword or a refinement can give.
    fn classify(&mut self, rule: &CompiledRule) -> Option<String> {
        let mut words: BTreeMap<Tag, BTreeSet<&str>> = BTreeMap::new();
        rule.keywords.iter().for_each(|(word, &own)| _ = words.entry(own).or_default().insert(word));
        let letter = |c: char| {
            let cases = if rule.ignores_keyword_case { keyword_cases(c) } else { vec![c] };
            Hir::class(Class::Unicode(ClassUnicode::new(
                cases.into_iter().map(|case| ClassUnicodeRange::new(case, case)),
            )))
        };
        let spelled = |word: &str| Hir::concat(word.chars().map(letter).collect());
        let keywords =
            words.into_iter().map(|(own, words)| (words.into_iter().map(spelled).collect::<Vec<Hir>>(), own));
        let refinements = rule.refinements.iter().map(|refinement| (refinement.whole.arms().to_vec(), refinement.tag));
        let test = |(arms, own): (Vec<Hir>, Tag)| {
            Some(format!("if is_all(&{}, token) {{ {} }} else ", self.regex(&arms, 0)?.0, tag(own)))
        };
        keywords.chain(refinements).map(test).collect()
    }

    /// The name of a function that matches `pattern`, whose rule has the malformed tokens `known`.
    fn part(&mut self, pattern: &Pattern, known: &[(Arc<str>, Tag)]) -> Option<String> {
        let error = |message: &str| known.iter().position(|(own, _)| **own == *message).map_or(0, |index| index + 1);
        let text = |text: &str| format!("Piece::Text({})", string(text));
        let body = match pattern.outline() {
            Outline::Regular => {
                let branches = &pattern.form().ok()?.branches;
                let arms: Vec<Hir> = branches.iter().map(|branch| branch.hir.clone()).collect();
                let errors = list(branches.iter().map(|branch| branch.ending.error().map_or(0, error)));
                format!("site.regular(&{}, &{errors}, at)", self.regex(&arms, 0)?.0)
            }
            Outline::Before { arms, branches } => {
                let errors = list(branches.iter().map(|branch| branch.ending.error().map_or(0, error)));
                format!("site.before(&{}, &{errors}, at)", self.regex(arms, 1)?.0)
            }
            Outline::Then(first, next) => {
                format!("site.then({}, {}, at)", self.part(first, known)?, self.part(next, known)?)
            }
            Outline::Or(first, other) => {
                format!("{}(site, at).or_else(|| {}(site, at))", self.part(first, known)?, self.part(other, known)?)
            }
            Outline::Repeat(item, min, max) => {
                format!("site.repeat({}, ({min}, {max:?}), at)", self.part(item, known)?)
            }
            Outline::Guarded { prefix, inner } => {
                format!("{}(site, at)?; {}(site, at)", self.part(prefix, known)?, self.part(inner, known)?)
            }
            Outline::Nested { open, close, unclosed } => {
                let any_case = open.is_folded() || close.is_folded();
                self.folded.extend([open, close].iter().filter(|_| any_case).flat_map(|marker| marker.text().chars()));
                format!(
                    "site.nested([{}, {}], {any_case}, {}, at)",
                    string(open.text()),
                    string(close.text()),
                    error(unclosed)
                )
            }
            Outline::Until(stops) => {
                self.folded.extend(stops.iter().filter(|stop| stop.is_folded()).flat_map(|stop| stop.text().chars()));
                format!(
                    "site.until(&{}, at)",
                    list(stops.iter().map(|stop| format!("(&[{}], {})", text(stop.text()), stop.is_folded())))
                )
            }
            Outline::Paired { open, close, unclosed } => {
                let groups = close.words().max().unwrap_or(0);
                let (nodes, count) = self.regex(std::slice::from_ref(open), groups as u32)?;
                let group = |group: usize| match group {
                    0 => "at..open.end".to_owned(),
                    _ => format!("open.slots[{}]..open.slots[{}]", 2 * group - 2, 2 * group - 1),
                };
                let (closer, any_case) = (self.pieces(close, group), close.ignores_case);
                format!(
                    "let open = site.groups::<{count}, {}>(&{nodes}, at)?; site.through(&{closer}, {any_case}, {}, open.end)",
                    2 * groups,
                    error(unclosed)
                )
            }
            Outline::Word { template, stops_before } => {
                let (pieces, any_case) = (self.pieces(template, |_| "word.clone()".to_owned()), template.ignores_case);
                let search = if stops_before {
                    format!("site.until(&[(&{pieces}, {any_case})], at)")
                } else {
                    format!("Some((site.past(&{pieces}, {any_case}, at)?, 0))")
                };
                format!("let word = site.word.clone()?; {search}")
            }
            Outline::Parser { path, prefix, failure, astray, .. } => {
                self.calls_nom = true;
                let prefix = match prefix {
                    Some(prefix) => Some(self.part(prefix, known)?),
                    None => None,
                };
                let (guard, prefix) = prefix.map_or((String::new(), "None".to_owned()), |part| {
                    (format!("{part}(site, at)?; "), format!("Some({part})"))
                });
                // The file's own modules lie between here and the user's.
                let path = match path?.split_once("::") {
                    Some(("super", _)) => ["super", "super", path?].join("::"),
                    Some(("self", rest)) => ["super", "super", rest].join("::"),
                    _ => path?.to_owned(),
                };
                let errors = [failure, astray].map(error);
                format!(
                    "use super::{{by_nom::token_of}}; {guard}let result = {path}(site.text.get(at..)?); token_of(site, result, {prefix}, {errors:?}, at)"
                )
            }
        };
        self.count += 1;
        _ = writeln!(self.items, "fn part_{}(site: &mut Site<'_>, at: usize) -> Match {{ {body} }}", self.count);
        Some(format!("part_{}", self.count))
    }

    fn pieces(&mut self, template: &Template, word: impl Fn(usize) -> String) -> String {
        self.folds_all |= template.ignores_case;
        list(template.pieces.iter().map(|piece| match piece {
            Piece::Text(text) => format!("Piece::Text({})", string(text)),
            Piece::Word(number) => format!("Piece::Word({})", word(*number)),
        }))
    }

    /// The name of the nodes of `arms`, with slots for so many `groups`, and how many they are.
    fn regex(&mut self, arms: &[Hir], groups: u32) -> Option<(String, usize)> {
        let (nodes, sets) = NfaBuilder::with_groups(arms, groups);
        // A split of more than two ways takes further nodes, which go before the last.
        let mut further: Vec<String> = Vec::new();
        let mut written = |node: &Node| match *node {
            Node::Char { set, next } => {
                let count = self.sets.len();
                format!("Node::Char(&SET_{},{next})", self.sets.entry(sets[set as usize].clone()).or_insert(count))
            }
            Node::Look { look, next } => {
                let pairs =
                    Context::ALL.into_iter().flat_map(|before| Context::ALL.map(|after| holds(look, before, after)));
                format!("Node::Look({},{next})", pairs.rev().fold(0u64, |bits, holds| bits << 1 | u64::from(holds)))
            }
            Node::Save { slot, next } => format!("Node::Save({slot},{next})"),
            Node::Accept { verdict: Verdict::Tag(arm), .. } => format!("Node::Accept({arm})"),
            Node::Split(ref ways) => ways.iter().rev().fold("Node::Fail".to_owned(), |rest, way| {
                further.push(rest);
                format!("Node::Split({way},{})", nodes.len() + further.len() - 2)
            }),
            _ => "Node::Fail".to_owned(),
        };
        let mut all: Vec<String> = nodes.iter().map(&mut written).collect();
        let start = all.pop();
        all.extend(further.into_iter().chain(start));
        self.count += 1;
        _ = writeln!(self.items, "static REGEX_{}: [Node; {}] = {};", self.count, all.len(), list(&all));
        (all.len() <= MOST_NODES).then(|| (format!("REGEX_{}", self.count), all.len()))
    }
}
