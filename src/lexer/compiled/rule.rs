//! A rule as the engine runs it.

use std::panic::Location;
use std::sync::Arc;

use regex_syntax::hir::{Hir, Look};
use rustc_hash::FxHashMap;

use crate::grammar::{Condition, HereDocument, ModeChange, Terminator, fold_keyword};
use crate::lexer::automaton::{ModeId, Question, Root};
use crate::pattern::{Erased, LazyRegex, Match, Pattern};
use crate::source::Origin;
use crate::token::{KindId, Tag};

pub(crate) struct CompiledRule {
    pub pattern: Pattern,
    /// The pattern again, if it is a user's parser by itself.
    pub parser: Option<Erased>,
    pub tag: Tag,
    pub is_preferred: bool,
    pub malformed: Vec<(Arc<str>, Tag)>,
    /// Each keyword as it was written.
    pub words: Vec<String>,
    pub keywords: FxHashMap<String, Tag>,
    pub ignores_keyword_case: bool,
    pub refinements: Vec<CompiledRefinement>,
    /// The conditions on the previous token, as they were written and as they are asked.
    pub after: Vec<Condition<KindId>>,
    pub questions: Vec<Question>,
    /// The conditions on the character before the token.
    pub before: Vec<Condition<KindId>>,
    pub ahead: Vec<Lookahead>,
    pub action: Option<ModeChange<ModeId>>,
    /// The group that it captures, and for any but the whole, its regex.
    pub capture: Option<(u32, Option<LazyRegex>)>,
    pub counts_as: Option<KindId>,
    pub is_seen: bool,
    pub here_document: Option<CompiledHereDocument>,
    pub terminator: Option<CompiledTerminator>,
    pub head: Option<Pattern>,
    pub origin: Option<Origin>,
    pub call: &'static Location<'static>,
}

pub(crate) struct Lookahead {
    pub pattern: Pattern,
    pub wanted: bool,
    pub root: Root,
}

pub(crate) struct CompiledTerminator {
    pub settings: Terminator<KindId>,
    pub tag: Tag,
}

pub(crate) struct CompiledRefinement {
    pub whole: LazyRegex,
    /// The pattern, if it has to give a value.
    pub must_decode: Option<Pattern>,
    pub tag: Tag,
}

pub(crate) struct CompiledHereDocument {
    pub settings: HereDocument<KindId>,
    pub closed: Tag,
    pub unclosed: Tag,
}

impl CompiledRule {
    pub fn has_conditions(&self) -> bool {
        !(self.questions.is_empty() && self.before.is_empty() && self.ahead.is_empty())
    }

    /// Whether its tokens leave a word to remember.
    pub fn remembers(&self) -> bool {
        self.capture.is_some() || self.here_document.is_some() || self.terminator.is_some()
    }

    /// The end that counts against other rules, for a match from `start` to `end` of `text`.
    #[inline(always)]
    pub fn claim(&self, text: &str, start: usize, end: usize) -> usize {
        self.head.as_ref().and_then(|head| head.scan(text, start).found).map_or(end, |head| head.end)
    }

    /// The tag of the match `found`, which starts at `start` of `text`.
    #[inline(always)]
    pub fn tag_of(&self, text: &str, start: usize, found: Match) -> Tag {
        match found.error {
            None if self.keywords.is_empty() && self.refinements.is_empty() => self.tag,
            None => self.classify(&text[start..found.end]),
            Some(error) => self.malformed_tag(error),
        }
    }

    fn malformed_tag(&self, error: &str) -> Tag {
        self.malformed.iter().find(|(known, _)| **known == *error).map_or(self.tag, |&(_, tag)| tag)
    }

    fn classify(&self, token: &str) -> Tag {
        let keyword =
            if self.ignores_keyword_case { self.keywords.get(&fold_keyword(token)) } else { self.keywords.get(token) };
        let refined =
            || self.refinements.iter().find(|refinement| refinement.applies(token)).map(|refinement| &refinement.tag);
        *keyword.or_else(refined).unwrap_or(&self.tag)
    }
}

impl CompiledRefinement {
    pub fn new(hir: Hir, must_decode: Option<Pattern>, tag: Tag) -> Self {
        CompiledRefinement {
            whole: LazyRegex::new(vec![Hir::concat(vec![hir, Hir::look(Look::End)])]),
            must_decode,
            tag,
        }
    }

    fn applies(&self, token: &str) -> bool {
        self.whole.find(token, 0).is_some()
            && self.must_decode.as_ref().is_none_or(|pattern| pattern.decode(token).is_some())
    }
}
