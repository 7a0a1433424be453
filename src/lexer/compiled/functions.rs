//! The functions that the engine holds for a rule of the spec.

use std::panic::Location;
use std::sync::OnceLock;

use regex_syntax::hir::{Hir, Look};

use crate::grammar::{Condition, RuleParts};
use crate::pattern::{Erased, LazyRegex, NomParser, Pattern};
use crate::source::Origin;
use crate::token::KindId;

pub(crate) struct RuleFunctions {
    pub pattern: Pattern,
    /// The pattern again, if it is a user's parser by itself whose reading is not counted.
    pub parser: Option<Erased>,
    /// The part of the pattern whose length counts against other rules, if a function reads on from it.
    pub head: Option<Pattern>,
    pub refinements: Vec<RefinementTest>,
    /// The conditions on the previous token, and those on the character before the token.
    pub after: Vec<Condition<KindId>>,
    pub before: Vec<Condition<KindId>>,
    /// The pattern of each look-ahead.
    pub look_aheads: Vec<Pattern>,
    /// The pattern with its groups, if the rule captures one.
    pub groups: Option<LazyRegex>,
    /// The number that the rule's author has given it.
    pub id: u32,
    pub origin: Option<Origin>,
    pub call: &'static Location<'static>,
}

pub(crate) struct RefinementTest {
    pub pattern: Pattern,
    needs_value: bool,
    /// The automaton tests most refinements, so this is made only when it is needed.
    whole: OnceLock<Option<LazyRegex>>,
}

impl RuleFunctions {
    pub fn new(parts: RuleParts, capture: Option<u32>) -> RuleFunctions {
        let RuleParts { pattern, head, refinements, conditions, id, origin, call } = parts;
        let parser = if head.is_none() { pattern.as_nom_parser().and_then(NomParser::uncounted) } else { None };
        let groups = if capture.is_some_and(|group| group > 0) { pattern.with_groups() } else { None };
        let mut functions = RuleFunctions {
            pattern,
            parser,
            head,
            refinements: Vec::new(),
            after: Vec::new(),
            before: Vec::new(),
            look_aheads: Vec::new(),
            groups,
            id,
            origin,
            call,
        };
        for own in refinements {
            functions.refinements.push(RefinementTest {
                pattern: own.pattern,
                needs_value: own.needs_value,
                whole: OnceLock::new(),
            });
        }
        for condition in conditions {
            match condition {
                Condition::FollowedBy { pattern, .. } => functions.look_aheads.push(pattern),
                Condition::AfterKind { .. } | Condition::AfterText { .. } => functions.after.push(condition),
                Condition::LineStart | Condition::StartsWhere(_) => functions.before.push(condition),
            }
        }
        functions
    }

    /// The end that counts against other rules, for a match from `start` to `end` of `text`.
    #[inline(always)]
    pub fn claim(&self, text: &str, start: usize, end: usize) -> usize {
        match self.head.as_ref().and_then(|head| head.scan(text, start).found) {
            Some(head) => head.end,
            None => end,
        }
    }
}

impl RefinementTest {
    pub fn applies(&self, token: &str) -> bool {
        let whole = self.whole.get_or_init(|| {
            let hir = self.pattern.form().ok()?.well_formed();
            Some(LazyRegex::new(vec![Hir::concat(vec![hir, Hir::look(Look::End)])]))
        });
        let matches = whole.as_ref().is_some_and(|whole| whole.find(token, 0).is_some());
        matches && (!self.needs_value || self.pattern.decode(token).is_some())
    }
}
