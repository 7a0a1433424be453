//! Writes the passes: the facts of each, and the type that pulls tokens through all of them.

use nomlex_runtime::passes::attach::AttachPart;
use nomlex_runtime::passes::indent::{IndentMarkers, IndentPart};
use nomlex_runtime::passes::json::{JsonPart, JsonTags};

use super::cells::Cells;
use super::code::{Code, lines};
use super::literals::{bytes, list, option};
use super::unit::Unit;
use crate::build::BoundPass;

/// Each item of the JSON pass's stack holds 64 levels, so these are enough for the greatest depth.
pub(super) const MOST_JSON_ITEMS: usize = 1024;

/// One pass as Rust.
struct Written {
    /// Its type with the name first, its fields, and the type of its state.
    name: &'static str,
    arguments: &'static str,
    fields: Code,
    state: String,
}

pub(super) struct PassWriter<'w> {
    pub cells: &'w Cells<'w>,
    pub unit: &'w mut Unit,
    pub depth: usize,
}

impl PassWriter<'_> {
    /// Writes the type `Tokens`, which has the methods of `Scanner`.
    pub fn tokens(&mut self, passes: &[BoundPass]) -> Code {
        if passes.is_empty() {
            return lines("pub type Tokens<'t> = Scanner<'t>;");
        }
        self.unit.import("fixed/stage", &["Passed", "Stage"]);
        let mut fields = lines("scanner: Scanner<'t>,\npub at: usize,\nhas_ended: bool,");
        let mut values = lines("scanner: Scanner::new(text),\nat: 0,\nhas_ended: false,");
        let mut next = lines(
            "let mut source = || self.scanner.next(false).map(|(_, found)| Passed { end: found.end, tag: found.tag });",
        );
        for (index, pass) in passes.iter().enumerate() {
            let Written { name, arguments, fields: facts, state } = self.written(pass);
            self.unit.data.block_then(format!("static PASS_{index}: {name}<{arguments}> = {name}"), facts, ";");
            fields.line(format!("stage_{index}: Stage<'t, {state}>,"));
            values.line(format!("stage_{index}: Stage::new(text.as_ref()),"));
            next.line(format!("let mut source = || self.stage_{index}.pull(&PASS_{index}, &mut source);"));
        }
        match self.cells.compiled.eof {
            Some(eof) => {
                let mut arms = lines("Some(token) => token,");
                arms.line(format!(
                    "None if !core::mem::replace(&mut self.has_ended, true) => Passed {{ end: self.at, tag: {eof} }},"
                ));
                arms.line("None => return None,");
                next.block_then("let token = match source()", arms, ";")
            }
            None => next.line("let token = source()?;"),
        };
        next.line("let start = core::mem::replace(&mut self.at, token.end);");
        next.line("Some((start, Found::new(token.end, token.tag, 0)))");

        let mut new = Code::new();
        new.block("Tokens", values);
        let mut methods = Code::new();
        methods.inlined("pub fn new(text: &'t Input) -> Self", new);
        methods.blank().block("pub fn next(&mut self, _may_skip: bool) -> Option<(usize, Found)>", next);
        let mut code = lines("#[derive(Clone)]");
        code.block("pub struct Tokens<'t>", fields).blank().block("impl<'t> Tokens<'t>", methods);
        code
    }

    fn written(&mut self, pass: &BoundPass) -> Written {
        let mut fields = Code::new();
        let (name, arguments, state) = match pass {
            BoundPass::Merge(merge) => {
                self.unit.import("passes/merge", &["Merge"]);
                fields.line(format!("merged: &{},", list(merge.merged.iter().copied().map(option))));
                ("Merge", "&[Option<u16>]", "Option<u16>".to_owned())
            }
            BoundPass::Trim(trim) => {
                self.unit.import("passes/trim", &["Trim", "TrimState"]);
                fields.line(format!("as_trivia: &{},", list(&trim.as_trivia)));
                ("Trim", "&[u16]", "TrimState".to_owned())
            }
            BoundPass::Attach(attach) => {
                self.unit.import("passes/attach", &["Attach", "AttachPart"]);
                fields.line(format!("is_host_first: {},", attach.is_host_first));
                fields.line(format!("parts: &{},", list(attach.parts.iter().copied().map(attach_part))));
                ("Attach", "&[AttachPart]", "Option<u16>".to_owned())
            }
            BoundPass::Indenter(indenter) => {
                self.unit.import("passes/indent", &["Depth", "IndentMarkers", "IndentPart", "IndentState", "Indenter"]);
                self.unit.import("stack", &["FixedStack"]);
                fields.line(format!("parts: &{},", list(indenter.parts.iter().copied().map(indent_part))));
                fields.line(format!("openers: &{},", self.texts(&indenter.openers)));
                fields.line(format!("closers: &{},", self.texts(&indenter.closers)));
                fields.block_then("markers: IndentMarkers", indent_markers(indenter.markers), ",");
                ("Indenter", "&[IndentPart], &[&[u8]]", format!("IndentState<FixedStack<Depth, {}>>", self.depth))
            }
            BoundPass::Json(checker) => {
                self.unit.import("passes/json", &["JsonChecker", "JsonPart", "JsonState", "JsonTags"]);
                self.unit.import("stack", &["FixedStack"]);
                fields.line(format!("parts: &{},", list(checker.parts.iter().copied().map(json_part))));
                fields.block_then("tags: JsonTags", json_tags(checker.tags), ",");
                (
                    "JsonChecker",
                    "&[JsonPart]",
                    format!("JsonState<FixedStack<u64, {}>>", self.depth.min(MOST_JSON_ITEMS)),
                )
            }
        };
        Written { name, arguments, fields, state }
    }

    /// The bytes of each of `texts` that the input can hold.
    fn texts(&self, texts: &[String]) -> String {
        list(texts.iter().filter_map(|text| self.cells.encoded(text)).map(|text| bytes(&text)))
    }
}

fn attach_part(part: AttachPart) -> String {
    match part {
        AttachPart::Attached => "AttachPart::Attached".to_owned(),
        AttachPart::Host(padded) => format!("AttachPart::Host({padded})"),
        AttachPart::Neither => "AttachPart::Neither".to_owned(),
    }
}

fn indent_part(part: IndentPart) -> String {
    match part {
        IndentPart::Known { is_trivia, brackets } => {
            format!("IndentPart::Known{{is_trivia:{is_trivia},brackets:{brackets}}}")
        }
        IndentPart::Newline(as_trivia) => format!("IndentPart::Newline({as_trivia})"),
        IndentPart::MaybeBracket => "IndentPart::MaybeBracket".to_owned(),
    }
}

fn indent_markers(markers: IndentMarkers) -> Code {
    let IndentMarkers { newline, indent, dedent, no_such_level, mixed_tabs, too_deep } = markers;
    let mut fields = lines(format!("newline: {newline}, indent: {indent}, dedent: {dedent},"));
    fields.line(format!("no_such_level: {no_such_level}, mixed_tabs: {mixed_tabs}, too_deep: {too_deep},"));
    fields
}

fn json_part(part: JsonPart) -> String {
    let variant = match part {
        JsonPart::Trivia => "Trivia",
        JsonPart::OpenObject => "OpenObject",
        JsonPart::OpenArray => "OpenArray",
        JsonPart::CloseObject => "CloseObject",
        JsonPart::CloseArray => "CloseArray",
        JsonPart::Comma => "Comma",
        JsonPart::Colon => "Colon",
        JsonPart::OpenQuote => "OpenQuote",
        JsonPart::Content(as_key) => &format!("Content({as_key})"),
        JsonPart::CloseQuote => "CloseQuote",
        JsonPart::Scalar => "Scalar",
        JsonPart::Garbage(as_error) => &format!("Garbage({as_error})"),
    };
    format!("JsonPart::{variant}")
}

fn json_tags(tags: JsonTags) -> Code {
    let JsonTags { empty_object, empty_array, member_comma, open_key, close_key, .. } = tags;
    let JsonTags { string, empty_string, empty_key, too_deep, expected, .. } = tags;
    let mut fields =
        lines(format!("empty_object: {empty_object}, empty_array: {empty_array}, member_comma: {member_comma},"));
    fields.line(format!("open_key: {open_key}, close_key: {close_key}, string: {string},"));
    fields.line(format!("empty_string: {empty_string}, empty_key: {empty_key}, too_deep: {too_deep},"));
    fields.line(format!("expected: {},", list(expected)));
    fields
}
