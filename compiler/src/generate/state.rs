//! Writes what a token does to the scanner's state: its effect, its word and its spelling.

use std::collections::BTreeMap;

use nomlex_runtime::ids::{ModeId, Spelling, Tag};
use nomlex_runtime::state::effect::{Effect, ModeChange, Pushed, Role};

use super::cells::Cells;
use super::code::{Code, lines};
use super::literals::{bytes, character, list, option, string, table, transparent_table};
use super::regexes::{Folded, Regexes};
use super::unit::Unit;
use crate::program::Compiled;
use crate::spec::KindId;

/// What a grammar has that a scanner has to keep track of.
#[derive(Clone, Copy)]
pub(super) struct Features {
    /// Some token of the text does something to those after it.
    pub effects: bool,
    pub markers: bool,
    /// It has one of those two, and so needs a `ModeState`.
    pub state: bool,
    pub captures: bool,
    pub here_documents: bool,
    pub terminator: bool,
    pub spellings: bool,
}

impl Features {
    pub fn of(compiled: &Compiled) -> Features {
        let has_role = |role: Role| compiled.effects.iter().any(|effect| effect.role == role);
        Features {
            effects: !compiled.is_stateless,
            markers: compiled.has_markers(),
            state: !compiled.is_stateless || compiled.has_markers(),
            captures: has_role(Role::Captures),
            here_documents: has_role(Role::Announces),
            terminator: compiled.spec.may_cut_tokens(),
            spellings: compiled.spellings.count() > 1,
        }
    }
}

/// Writes `EFFECTS` and `CLASSES`.
pub(super) fn add_effects(compiled: &Compiled, unit: &mut Unit) {
    unit.import("state/effect", &["Effect", "ModeChange", "Pushed", "Role"]);
    let has_classes = compiled.roots.classes > 1;
    let effect = |effect: &Effect| {
        let first_class = if has_classes { effect.first_class } else { None };
        format!(
            "Effect{{rule:{},change:{},misused:{},first_class:{},role:Role::{}}}",
            option(effect.rule),
            option(effect.change.map(mode_change)),
            effect.misused,
            option(first_class),
            role(effect.role)
        )
    };
    let classes = if has_classes { compiled.classes.of_pairs() } else { &[] };
    unit.data.line(transparent_table("EFFECTS", "Effect", compiled.effects.iter().map(effect)));
    unit.data.line(table("CLASSES", "Previous", classes.iter().map(|class| format!("Previous({})", class.0))));
}

fn mode_change(change: ModeChange<ModeId>) -> String {
    let mode = |mode: ModeId| format!("ModeId({})", mode.0);
    let push = change.push.map(|pushed| match pushed {
        Pushed::Mode(id) => format!("Pushed::Mode({})", mode(id)),
        Pushed::Current => "Pushed::Current".to_owned(),
    });
    let ModeChange { pops, is_lenient, switch, .. } = change;
    format!(
        "ModeChange{{pops:{pops},is_lenient:{is_lenient},switch:{},push:{}}}",
        option(switch.map(mode)),
        option(push)
    )
}

fn role(role: Role) -> &'static str {
    match role {
        Role::None => "None",
        Role::Captures => "Captures",
        Role::Announces => "Announces",
        Role::Body => "Body",
        Role::SetsTerminator => "SetsTerminator",
        Role::Closes => "Closes",
        Role::Ends => "Ends",
    }
}

/// The body of `Scanner::take`, which does what the token `found` at `start` does. The stack has room for so many `modes`.
pub(super) fn take(cells: &Cells, has: Features, modes: usize, unit: &mut Unit) -> Code {
    let mut body = lines("let effect = &EFFECTS[usize::from(found.tag)];");
    body.line(format!("let left = self.state.take(effect, Spelling::new(found.spelling), &CLASSES, {modes});"));
    if has.captures || has.here_documents || has.terminator {
        unit.import("text", &["Text"]);
        body.line("let rule = effect.rule.unwrap_or_default();");
    }
    if has.captures {
        let mut captures = lines("self.captures.drop_from(left + 1);");
        let capture = "self.captures.capture(self.state.stack.len(), captured(rule, self.text, start..found.end));";
        captures.block("if effect.role == Role::Captures", lines(capture));
        body.block("if let Some(left) = left", captures);
    }
    if has.terminator {
        body.block(
            "if effect.role == Role::SetsTerminator",
            lines("self.terminator = terminator(rule, self.text.slice(start..found.end));"),
        );
    }
    if has.here_documents {
        let mut announce =
            lines("let document = Announced { word: self.text.slice(start..found.end), rule, is_quoted: false };");
        let too_deep = format!("return Found::new(found.end, {}, 0);", cells.compiled.too_deep);
        announce.block("if !self.documents.announce(document)", lines(too_deep));
        let mut arms = Code::new();
        arms.block("Role::Announces =>", announce);
        arms.line("Role::Body => self.documents.take_body(),");
        arms.line("_ => self.documents.note(|rule| comes_before_body(rule, found.tag)),");
        body.block("match effect.role", arms);
    }
    body.line("if left.is_some() { found } else { Found::new(found.end, effect.misused, 0) }");
    body
}

/// The functions by which `take` and `slow` deal with the words of each rule.
pub(super) fn functions_of_words(compiled: &Compiled, has: Features, regexes: &mut Regexes, unit: &mut Unit) -> Code {
    let mut code = Code::new();
    if has.captures {
        code.blank().append(captured(compiled, regexes, unit));
    }
    if has.here_documents {
        code.blank().append(here_documents(compiled, unit));
    }
    if has.terminator {
        code.blank().append(terminator(compiled, unit));
    }
    code
}

/// A function that is one `match` on `subject`.
fn matching(signature: &str, subject: &str, arms: Code) -> Code {
    let mut body = Code::new();
    body.block(format!("match {subject}"), arms);
    let mut code = Code::new();
    code.block(signature, body);
    code
}

fn captured(compiled: &Compiled, regexes: &mut Regexes, unit: &mut Unit) -> Code {
    let mut arms = Code::new();
    for (id, (spec, rule)) in compiled.spec.rules.iter().zip(&compiled.rules).enumerate() {
        if let Some(group @ 1..) = spec.capture {
            let regex = regexes.add(&[rule.pattern.form().prefix()], &[group], unit);
            arms.line(format!(
                "{id} => text.slice({regex}.groups_of(text, token).map_or(0..0, |groups| groups.group(0))),"
            ));
        }
    }
    arms.line("_ => text.slice(token),");
    matching("fn captured(rule: u32, text: &Input, token: core::ops::Range<usize>) -> &Input", "rule", arms)
}

/// The tags of a scan's tokens that have one of `kinds`.
fn tags_of_kinds(compiled: &Compiled, kinds: &[KindId]) -> String {
    list((0..compiled.effects.len() as Tag).filter(|&tag| kinds.contains(&compiled.tags[tag].kind)))
}

fn here_documents(compiled: &Compiled, unit: &mut Unit) -> Code {
    unit.import("state/here_document", &["Closer", "line_length"]);
    let mut lasts = Code::new();
    let mut settings = Code::new();
    for (id, (spec, rule)) in compiled.spec.rules.iter().zip(&compiled.rules).enumerate() {
        let (Some(document), Some(tags)) = (&spec.here_document, rule.body) else { continue };
        lasts.line(format!("{id} => {}.contains(&tag),", tags_of_kinds(compiled, &[document.after])));
        let continuation = option(document.continuation.map(character));
        settings.line(format!(
            "{id} => ({}, {continuation}, {}, {}),",
            string(&document.indentation),
            tags.closed,
            tags.unclosed
        ));
    }
    lasts.line("_ => false,");
    settings.line("_ => (\"\", None, 0, 0),");

    let mut body = Code::new();
    body.block_then("let (indentation, continuation, closed, unclosed) = match document.rule", settings, ";");
    body.line("let closer = Closer { word: document.word, indentation, continuation, bracket: None };");
    let ends = lines("Some(end) => Found::new(end, closed, 0),\nNone => Found::new(text.len(), unclosed, 0),");
    body.block("match closer.end_of_body(text, at, line_length)", ends);
    let mut code = matching("fn comes_before_body(rule: u32, tag: u16) -> bool", "rule", lasts);
    code.blank().block("fn body(text: &Input, at: usize, document: &Announced<&Input>) -> Found", body);
    code
}

fn terminator(compiled: &Compiled, unit: &mut Unit) -> Code {
    unit.import("state/terminator", &["is_terminator"]);
    let mut arms = Code::new();
    for (id, (spec, rule)) in compiled.spec.rules.iter().zip(&compiled.rules).enumerate() {
        let (Some(settings), Some(tag)) = (&spec.terminator, rule.terminator) else { continue };
        let default = option(settings.default.as_deref().map(string));
        let cuts = tags_of_kinds(compiled, &settings.ends);
        arms.line(format!(
            "{id} if is_terminator(word, {default}) => Some(FixedTerminator::new(word.as_ref(), {tag}, &{cuts})),"
        ));
    }
    arms.line("_ => None,");
    matching("fn terminator(rule: u32, word: &Input) -> Option<FixedTerminator<'_>>", "rule", arms)
}

/// The function `spelled`, which gives a token of the exact scan its spelling, and the tag for that.
pub(super) fn spelled(cells: &Cells, has: Features, folded: &mut Folded, unit: &mut Unit) -> Code {
    let compiled = cells.compiled;
    let mut spellings = Code::new();
    if has.effects {
        spellings.line("_ if EFFECTS[usize::from(tag)].rule.is_none() => 0,");
    }
    // The texts in one case come first, and win.
    for (text, spelling) in &compiled.spellings.texts {
        if text.is_folded() {
            folded.characters.extend(text.text().chars());
            let is_same = format!("token.characters().map(fold).eq({}.chars().map(fold))", string(text.text()));
            spellings.line(format!("_ if {is_same} => {},", spelling.0));
        } else if let Some(encoded) = cells.encoded(text.text()) {
            spellings.line(format!("{} => {},", bytes(&encoded), spelling.0));
        }
    }
    spellings.line("_ => 0,");
    let in_order: BTreeMap<(Tag, Spelling), Tag> =
        compiled.spelled_tags.iter().map(|(&key, &tag)| (key, tag)).collect();
    let mut tags = Code::new();
    for ((tag, spelling), spelled) in in_order {
        tags.line(format!("({tag}, {}) => {spelled},", spelling.0));
    }
    tags.line("_ => tag,");

    unit.import("text", &["Text"]);
    let mut body = Code::new();
    body.block_then("let spelling = match Text::bytes(token)", spellings, ";");
    body.block_then("let tag = match (tag, spelling)", tags, ";");
    body.line("Found::new(end, tag, spelling)");
    let mut code = Code::new();
    code.blank().block("fn spelled(end: usize, tag: u16, token: &Input) -> Found", body);
    code
}
