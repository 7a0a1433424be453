//! Writes the blocks that are not regular. Each part of a pattern is a function that calls the runtime.

use std::sync::Arc;

use nomlex_runtime::blocks::parser::ASTRAY;
use regex_syntax::hir::Hir;

use super::code::{Code, lines};
use super::literals::{list, option, string};
use super::regexes::{Folded, Regexes};
use super::unit::Unit;
use crate::pattern::{Form, Marker, Parser, Pattern, Piece, Shape, Template, UNCLOSED_PAIR};
use crate::program::CompiledRule;

pub(super) struct BlockWriter<'w> {
    pub unit: &'w mut Unit,
    pub regexes: &'w mut Regexes,
    pub folded: &'w mut Folded,
    pub functions: &'w mut Code,
    /// The rule whose pattern is written, and the start of the names of its functions.
    pub rule: &'w CompiledRule,
    pub stem: String,
    pub count: usize,
}

impl BlockWriter<'_> {
    /// The name of a function that scans `pattern`.
    pub fn function(&mut self, pattern: &Pattern) -> String {
        let mut parts: Vec<String> = Vec::new();
        for part in pattern.parts() {
            parts.push(self.function(part));
        }
        self.add_function(pattern, &parts)
    }

    /// This is kept out of the recursion above, as its frame is large.
    #[inline(never)]
    fn add_function(&mut self, pattern: &Pattern, parts: &[String]) -> String {
        // As pointers, the parts make one instance of each combinator. The compiler refuses 128 instances inside each other.
        let pointers: Vec<String> = parts.iter().map(|part| format!("{part} as Part<Input, u16>")).collect();
        let body = match pattern.shape() {
            None => self.regex(pattern.form(), &[]),
            Some(Shape::Before(whole)) => self.regex(whole, &[1]),
            Some(Shape::Then(..)) => self.composition("then", &pointers.join(", ")),
            Some(Shape::Or(..)) => self.composition("or", &pointers.join(", ")),
            Some(Shape::Guarded { .. }) => self.composition("guarded", &pointers.join(", ")),
            Some(Shape::Repeat { min, max, .. }) => {
                self.composition("repeat", &format!("{min}, {}, {}", option(*max), pointers[0]))
            }
            Some(Shape::Nested { open, close, unclosed }) => self.nested(open, close, unclosed),
            Some(Shape::Until(stops)) => self.until(stops),
            Some(Shape::Paired { close }) => self.paired(&pattern.form().branches[0].hir, close),
            Some(Shape::Word(template)) => self.with_word(template, "word", "word(at, needle.compare(text, at))"),
            Some(Shape::UntilWord(template)) => {
                self.with_word(template, "until", "until(at, text.len(), needle.find(text, at, window.allowance))")
            }
            Some(Shape::Parser(parser)) => self.parser(parser, parts.first()),
        };
        self.count += 1;
        let name = format!("{}_{}", self.stem, self.count);
        let mut function = lines("let text = window.text;");
        function.append(body);
        self.functions.blank().block(format!("fn {name}(window: Window<'_, Input>, at: usize) -> Scan<u16>"), function);
        name
    }

    fn regex(&mut self, form: &Form, groups: &[u32]) -> Code {
        let arms: Vec<Hir> = form.branches.iter().map(|branch| branch.hir.clone()).collect();
        let tags = form
            .branches
            .iter()
            .map(|branch| option(branch.ending.error().map(|error| self.rule.malformed_tag(error))));
        let tags = list(tags);
        lines(format!("{}.scan(text, at, &{tags})", self.regexes.add(&arms, groups, self.unit)))
    }

    fn composition(&mut self, function: &'static str, arguments: &str) -> Code {
        self.unit.import("blocks/compose", &["Part", function]);
        lines(format!("{function}(window, at, {arguments})"))
    }

    fn nested(&mut self, open: &Marker, close: &Marker, unclosed: &Arc<str>) -> Code {
        self.unit.import("blocks/nested", &["nested"]);
        let mut code = Code::new();
        code.line(format!("let open = |at: usize| {}.end_at(text, at);", self.marker(open)));
        code.line(format!("let close = |at: usize| {}.end_at(text, at);", self.marker(close)));
        code.line("let next = |at: usize| if at < text.len() { Some(at) } else { None };");
        code.line(format!("nested(at, text.len(), open, close, next, {})", self.rule.malformed_tag(unclosed)));
        code
    }

    fn until(&mut self, stops: &[Marker]) -> Code {
        self.unit.import("blocks/search", &["first_of", "until"]);
        let mut tests = Code::new();
        for stop in stops {
            tests.line(format!("if let Some(end) = {}.end_at(text, at) {{ return Some(end) }}", self.marker(stop)));
        }
        tests.line("None");
        let mut code = Code::new();
        code.block_then("let end_at = |at: usize|", tests, ";");
        code.line("until(at, text.len(), first_of(at, text.len(), end_at))");
        code
    }

    fn paired(&mut self, open: &Hir, close: &Template) -> Code {
        self.unit.import("blocks/search", &["through"]);
        let mut groups: Vec<u32> = close.words().filter(|&group| group > 0).map(|group| group as u32).collect();
        groups.sort_unstable();
        groups.dedup();
        let regex = self.regexes.add(std::slice::from_ref(open), &groups, self.unit);
        let closer = self.template(close, |group| match groups.binary_search(&(group as u32)) {
            Ok(index) => format!("text.slice(open.group({index}))"),
            Err(_) => "text.slice(at..open.end)".to_owned(),
        });
        let mut code = Code::new();
        code.line(format!("let (open, reach) = {regex}.groups(text, at);"));
        code.line("let opener: Scan<u16> = Scan { work: reach - at, ..Scan::NOTHING };");
        code.line("let Some(open) = open else { return opener };");
        code.line(format!("let closer = {closer}.find(text, open.end, window.allowance);"));
        code.line(format!("opener.then(through(text.len(), closer, {}))", self.rule.malformed_tag(UNCLOSED_PAIR)));
        code
    }

    /// `call` is one of the runtime's `function`, with a `needle` that has the captured word in its holes.
    fn with_word(&mut self, template: &Template, function: &'static str, call: &str) -> Code {
        self.unit.import("blocks/search", &[function]);
        let mut code = lines("let Some(captured) = window.word else { return Scan::NOTHING };");
        code.line(format!("let needle = {};", self.template(template, |_| "captured".to_owned())));
        code.line(call);
        code
    }

    fn parser(&mut self, parser: &Parser, prefix: Option<&String>) -> Code {
        self.unit.import("blocks/by_nom", &["ParserRule", "call_of"]);
        let mut fields = Code::new();
        fields.line(format!(
            "call: |text| call_of(text, {}(text)),",
            path_from_code(parser.path.as_deref().unwrap_or_default())
        ));
        fields.line(format!("is_counted: {},", parser.is_counted));
        fields.line(format!("failure: {},", self.rule.malformed_tag(&parser.failure)));
        fields.line(format!("astray: {},", self.rule.malformed_tag(ASTRAY)));
        let mut code = Code::new();
        code.block_then("let parser = ParserRule", fields, ";");
        let Some(prefix) = prefix else { return code.line("parser.scan(text, at, || None)").clone() };
        self.unit.import("blocks/compose", &["guarded"]);
        code.line(format!("let prefix_end = || {prefix}(window, at).found.map(|found| found.end);"));
        code.line(format!("guarded(window, at, {prefix}, |_, at| parser.scan(text, at, prefix_end))"));
        code
    }

    fn marker(&mut self, marker: &Marker) -> String {
        if marker.is_folded() {
            self.folded.characters.extend(marker.text().chars());
        }
        self.needle(&format!("{}.chars()", string(marker.text())), marker.is_folded())
    }

    /// `word` gives the expression for the hole with a number.
    fn template(&mut self, template: &Template, word: impl Fn(usize) -> String) -> String {
        self.folded.has_all |= template.ignores_case;
        let mut characters = String::new();
        for piece in &template.pieces {
            let next = match piece {
                Piece::Text(text) => format!("{}.chars()", string(text)),
                Piece::Word(number) => format!("{}.characters()", word(*number)),
            };
            characters = if characters.is_empty() { next } else { format!("{characters}.chain({next})") };
        }
        self.needle(&characters, template.ignores_case)
    }

    fn needle(&mut self, characters: &str, is_folded: bool) -> String {
        self.unit.import("blocks/needle", &["Needle"]);
        format!("(Needle {{ characters: {characters}, fold: {} }})", if is_folded { "Some(fold)" } else { "None" })
    }
}

/// The user's `path`, as it is written in the module `code`. The file's own modules lie between that and the user's.
fn path_from_code(path: &str) -> String {
    match path.split_once("::") {
        Some(("super", _)) => format!("super::super::{path}"),
        Some(("self", rest)) => format!("super::super::{rest}"),
        _ => path.to_owned(),
    }
}
