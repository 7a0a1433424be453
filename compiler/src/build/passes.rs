//! Makes the built-in passes ready for one lexer: a pass learns what each tag is to it, and adds the tags that it will give.

use std::collections::BTreeSet;
use std::sync::Arc;

use nomlex_runtime::ids::{RuleId, Tag};
use nomlex_runtime::passes::attach::{Attach, AttachPart};
use nomlex_runtime::passes::indent::{IndentMarkers, IndentPart, Indenter};
use nomlex_runtime::passes::json::{Expect, JsonChecker, JsonPart, JsonTags};
use nomlex_runtime::passes::merge::Merge;
use nomlex_runtime::passes::trim::Trim;

use crate::program::{Compiled, DecoderId, Decoding, TagFacts};
use crate::spec::{IndentationSpec, JsonKinds, KindId, PassSpec};

/// The errors of the JSON pass, in the order of [`Expect`].
const EXPECTED: [&str; 9] = [
    "expected a value",
    "expected a value or `]`",
    "expected a key in double quotes",
    "expected a key in double quotes or `}`",
    "expected `:`",
    "expected `,` or `]`",
    "expected `,` or `}`",
    "expected the end of the input",
    "expected a closing `\"`",
];

pub enum BoundPass {
    Merge(Merge<Vec<Option<Tag>>>),
    Attach(Attach<Vec<AttachPart>>),
    Trim(Trim<Vec<Tag>>),
    Indenter(Indenter<Vec<IndentPart>, Vec<String>>),
    Json(JsonChecker<Vec<JsonPart>>),
}

impl Compiled {
    /// Binds the pass with this `index`, unless it is the user's own. Each has to see the tags of those before it.
    pub fn bind_pass(&mut self, index: usize) -> Option<BoundPass> {
        Some(match self.spec.passes[index].clone() {
            PassSpec::Merge(kind) => BoundPass::Merge(self.bind_merge(kind)),
            PassSpec::Append(kind) => BoundPass::Attach(self.bind_attach(kind, true)),
            PassSpec::Prepend(kind) => BoundPass::Attach(self.bind_attach(kind, false)),
            PassSpec::Trim(kind) => BoundPass::Trim(self.bind_trim(kind)),
            PassSpec::Indentation(settings) => {
                BoundPass::Indenter(self.bind_indenter(settings, self.first_text_set(index)))
            }
            PassSpec::JsonStructure(kinds) => BoundPass::Json(self.bind_json(kinds)),
            PassSpec::Own { .. } => return None,
        })
    }

    /// The index, among the sets of the spellings, of the first that the pass with this `index` asks about.
    pub fn first_text_set(&self, index: usize) -> usize {
        self.spec.passes[..index].iter().map(|pass| pass.texts().len()).sum()
    }

    fn bind_merge(&mut self, kind: KindId) -> Merge<Vec<Option<Tag>>> {
        let mut merged: Vec<Option<Tag>> = Vec::new();
        for tag in self.tags.all() {
            // A token with an error stands alone, so that the error keeps its place.
            if self.tags[tag].kind != kind || self.tags[tag].error.is_some() {
                merged.push(None);
                continue;
            }
            merged.push(Some(self.tags.variant(tag, |facts| {
                facts.decoding = None;
                facts.spelling = None;
            })));
        }
        Merge { merged }
    }

    fn bind_trim(&mut self, kind: KindId) -> Trim<Vec<Tag>> {
        let mut as_trivia: Vec<Tag> = Vec::new();
        for tag in self.tags.all() {
            as_trivia.push(self.tags.variant(tag, |facts| facts.is_trivia |= facts.kind == kind));
        }
        Trim { as_trivia }
    }

    fn bind_attach(&mut self, kind: KindId, is_host_first: bool) -> Attach<Vec<AttachPart>> {
        let is_attached = |facts: &TagFacts| !facts.is_trivia && facts.kind == kind && facts.error.is_none();
        let attached = self.tags.facts.iter().filter(|facts| is_attached(facts));
        let heads: Arc<BTreeSet<RuleId>> = Arc::new(attached.filter_map(|facts| facts.rule).collect());
        if !is_host_first {
            self.joined_heads.extend(heads.iter());
        }
        let all_heads = Arc::new(self.joined_heads.clone());
        let pad = |facts: &mut TagFacts| {
            facts.spelling = None;
            match &mut facts.decoding {
                Some(decoding) if facts.rule.is_some() && is_host_first => decoding.has_tail = true,
                Some(decoding) if facts.rule.is_some() => add_heads(decoding, &heads, &all_heads),
                _ => {}
            }
        };
        let mut parts: Vec<AttachPart> = Vec::new();
        for tag in self.tags.all() {
            parts.push(if self.tags[tag].is_trivia {
                AttachPart::Neither
            } else if is_attached(&self.tags[tag]) {
                AttachPart::Attached
            } else {
                AttachPart::Host(self.tags.variant(tag, pad))
            });
        }
        Attach { is_host_first, parts }
    }

    fn bind_indenter(&mut self, settings: IndentationSpec, first_set: usize) -> Indenter<Vec<IndentPart>, Vec<String>> {
        let content = |brackets: i8| IndentPart::Known { is_trivia: false, brackets };
        let mut parts: Vec<IndentPart> = Vec::new();
        for tag in self.tags.all() {
            let facts = &self.tags[tag];
            parts.push(match facts.spelling {
                _ if facts.kind == settings.newline => {
                    IndentPart::Newline(self.tags.variant(tag, |facts| facts.is_trivia = true))
                }
                _ if facts.is_trivia => IndentPart::Known { is_trivia: true, brackets: 0 },
                _ if settings.never_brackets.contains(&facts.kind) => content(0),
                Some(spelling) if self.spellings.members(first_set).contains(&spelling) => content(1),
                Some(spelling) if self.spellings.members(first_set + 1).contains(&spelling) => content(-1),
                Some(_) => content(0),
                None => IndentPart::MaybeBracket,
            });
        }
        let error = |message: &str| TagFacts::of_kind(self.spec.error).with_error(message);
        let markers = IndentMarkers {
            no_such_level: self.tags.add(error("this line's indentation matches no outer level")),
            mixed_tabs: self.tags.add(error("inconsistent use of tabs and spaces in indentation")),
            newline: self.tags.add(TagFacts::of_kind(settings.newline)),
            indent: self.tags.add(TagFacts::of_kind(settings.indent)),
            dedent: self.tags.add(TagFacts::of_kind(settings.dedent)),
            too_deep: self.too_deep,
        };
        let [openers, closers] = settings.brackets;
        Indenter { parts, openers, closers, markers }
    }

    fn bind_json(&mut self, kinds: JsonKinds) -> JsonChecker<Vec<JsonPart>> {
        let parts = self.tags.all().map(|tag| self.json_part(tag, &kinds)).collect();
        let plain = TagFacts::of_kind;
        let with_text = |kind: KindId| TagFacts { decoding: Some(DecoderId::Text.into()), ..plain(kind) };
        let expected = |message: &str| {
            let is_foreign = message == EXPECTED[Expect::End as usize];
            TagFacts { is_foreign, ..plain(kinds.error).with_error(message) }
        };
        let tags = JsonTags {
            empty_object: self.tags.add(plain(kinds.empty_object_close)),
            empty_array: self.tags.add(plain(kinds.empty_array_close)),
            member_comma: self.tags.add(plain(kinds.member_comma)),
            open_key: self.tags.add(plain(kinds.open_key_quote)),
            close_key: self.tags.add(plain(kinds.close_key_quote)),
            string: self.tags.add(plain(kinds.string)),
            empty_string: self.tags.add(with_text(kinds.string)),
            empty_key: self.tags.add(with_text(kinds.key)),
            too_deep: self.too_deep,
            expected: EXPECTED.map(|message| self.tags.add(expected(message))),
        };
        JsonChecker { parts, tags }
    }

    fn json_part(&mut self, tag: Tag, kinds: &JsonKinds) -> JsonPart {
        let facts = &self.tags[tag];
        if facts.error.is_some() {
            return JsonPart::Garbage(self.tags.variant(tag, |facts| {
                facts.kind = kinds.error;
                facts.decoding = None;
            }));
        }
        if facts.is_trivia {
            return JsonPart::Trivia;
        }
        match facts.kind {
            kind if kind == kinds.object_open => JsonPart::OpenObject,
            kind if kind == kinds.object_close => JsonPart::CloseObject,
            kind if kind == kinds.array_open => JsonPart::OpenArray,
            kind if kind == kinds.array_close => JsonPart::CloseArray,
            kind if kind == kinds.member_comma || kind == kinds.element_comma => JsonPart::Comma,
            kind if kind == kinds.colon => JsonPart::Colon,
            kind if kind == kinds.open_string_quote => JsonPart::OpenQuote,
            kind if kind == kinds.string => JsonPart::Content(self.tags.variant(tag, |facts| facts.kind = kinds.key)),
            kind if kind == kinds.close_string_quote => JsonPart::CloseQuote,
            // This makes a value of any token that a user's own rule adds.
            _ => JsonPart::Scalar,
        }
    }
}

/// Says that tokens of the rules `heads` may have been joined to the start of a token.
fn add_heads(decoding: &mut Decoding, heads: &Arc<BTreeSet<RuleId>>, all_heads: &Arc<BTreeSet<RuleId>>) {
    match &decoding.heads {
        Some(known) if heads.is_subset(known) => {}
        // To tell just which passes have joined something would take a tag for each subset of them.
        Some(known) if !known.is_empty() => decoding.heads = Some(all_heads.clone()),
        _ => decoding.heads = Some(heads.clone()),
    }
}
