//! Splits a grammar into the compiler's spec and the functions that go with it, and places the compiler's mistakes.

use std::panic::Location;

use nomlex_compiler::spec::{
    ConditionSpec, Help, HereDocumentSpec, Mistake, ModeSpec, RefinementSpec, RuleSpec, Site, Spec, TerminatorSpec,
};

use super::{Condition, Grammar, GrammarError, Matching, Refinement, Rule};
use crate::pass::Pass;
use crate::pattern::Pattern;
use crate::source::{Diagnostic, Origin, nearest};
use crate::token::{Highlight, KindId, TokenKind, as_name, kind_name};

pub(crate) struct Split<K> {
    pub spec: Spec,
    /// The kind of each number in the spec, and the classes that the grammar states for them.
    pub kinds: Vec<K>,
    pub highlights: Vec<(KindId, Highlight)>,
    /// These two are in the order of the spec's.
    pub rules: Vec<RuleParts>,
    pub passes: Vec<Pass<KindId>>,
}

/// What a rule has besides its spec: all that holds a function, and where it was written.
pub(crate) struct RuleParts {
    pub pattern: Pattern,
    /// The part of the pattern whose length counts against other rules, if a function reads on from it.
    pub head: Option<Pattern>,
    pub refinements: Vec<Refinement<KindId>>,
    pub conditions: Vec<Condition<KindId>>,
    /// The number that its author has given it.
    pub id: u32,
    pub origin: Option<Origin>,
    pub call: &'static Location<'static>,
}

impl<K: TokenKind> Grammar<K> {
    pub(crate) fn split(&self) -> Split<K> {
        let (grammar, mut kinds) = self.clone().numbered();
        let byte_order_mark = match as_name("byte-order-mark") {
            Some(kind) => {
                kinds.push(kind);
                kinds.len() as KindId - 1
            }
            None => grammar.kind_of_trivia(),
        };
        let modes = grammar.mode_names().into_iter().map(|name| grammar.mode_spec(name)).collect();
        let (specs, rules) = grammar.rules.into_iter().map(split_rule).unzip();
        let spec = Spec {
            kinds: kinds.iter().map(|&kind| kind_name(kind).into_owned()).collect(),
            error: grammar.error,
            byte_order_mark,
            reads_mark: grammar.plain.reads_mark,
            eof: grammar.eof,
            trivia: grammar.trivia,
            modes,
            rules: specs,
            passes: grammar.passes.iter().map(Pass::spec).collect(),
            bounds: grammar.plain.limits.unwrap_or_default().bounds(),
        };
        Split { spec, kinds, highlights: grammar.highlights, rules, passes: grammar.passes }
    }

    /// Everything that keeps the grammar from being built, as far as that can be told without compiling it.
    pub(crate) fn mistakes(&self) -> Vec<Diagnostic> {
        let of_spec = self.split().spec.mistakes().into_iter().map(|mistake| self.placed(mistake));
        self.plain.mistakes.iter().cloned().chain(of_spec).collect()
    }

    /// What the compiler has made of the grammar's spec, unless that or the grammar's own settings have mistakes.
    pub(crate) fn checked<T>(&self, result: Result<T, Vec<Mistake>>) -> Result<T, GrammarError> {
        let mut diagnostics = self.plain.mistakes.clone();
        match result {
            Ok(made) => GrammarError::check(diagnostics).map(|()| made),
            Err(mistakes) => {
                diagnostics.extend(mistakes.into_iter().map(|mistake| self.placed(mistake)));
                Err(GrammarError::of(diagnostics))
            }
        }
    }

    fn placed(&self, mistake: Mistake) -> Diagnostic {
        let origin = match mistake.site {
            Site::Grammar => self.plain.origin.as_ref(),
            Site::Rule(index) => self.rules[index].plain.origin.as_ref(),
            Site::Change(index) => self.rules[index].plain.action_origin.as_ref(),
            Site::Mode(index) => {
                let name = self.mode_names()[index];
                self.modes.iter().find(|mode| mode.name == name).and_then(|mode| mode.origin.as_ref())
            }
        };
        let report = Origin::report(origin, mistake.message);
        match mistake.help {
            Some(Help::Text(help)) => report.with_help(help),
            Some(Help::UnknownMode(name)) => match nearest(&name, self.mode_names()) {
                Some(near) => report.with_help(format!("did you mean `{near}`?")),
                None => report.with_help(format!("put a rule in the mode `{name}`")),
            },
            None => report,
        }
    }
}

impl Grammar<KindId> {
    /// The kind that a byte-order mark has among kinds that have no name for it.
    fn kind_of_trivia(&self) -> KindId {
        let of_rule = self.rules.iter().find(|rule| rule.plain.trivia).map(|rule| rule.kind);
        of_rule.or(self.unmatched).unwrap_or(self.error)
    }

    fn mode_spec(&self, name: &str) -> ModeSpec {
        let mode = self.settings_of(name);
        ModeSpec {
            name: mode.name,
            first_wins: mode.matching == Some(Matching::First),
            unmatched: mode.unmatched,
            unclosed: mode.unclosed,
            inherits: mode.inherits,
        }
    }
}

fn split_rule(rule: Rule<KindId>) -> (RuleSpec, RuleParts) {
    let plain = rule.plain;
    let has_numbered_groups = plain.pattern.written().is_some();
    let longest = if plain.is_longest { plain.pattern.longest() } else { None };
    let pattern = longest.unwrap_or(plain.pattern);
    let spec = RuleSpec {
        kind: rule.kind,
        pattern: pattern.spec(),
        has_numbered_groups,
        has_value: pattern.value_fn().is_some(),
        reads_on: plain.head.is_some(),
        modes: plain.modes,
        is_trivia: plain.trivia,
        is_preferred: plain.is_preferred,
        priority: plain.priority,
        error: plain.error,
        malformed_kind: rule.malformed_kind,
        keywords: rule.keywords.into_iter().map(|keyword| (keyword.word, keyword.kind)).collect(),
        ignores_keyword_case: plain.ignores_keyword_case,
        refinements: rule.refinements.iter().map(refinement_spec).collect(),
        conditions: rule.conditions.iter().map(condition_spec).collect(),
        ignores_case: plain.ignores_case,
        counts_as: rule.counts_as,
        is_seen: plain.is_seen,
        change: plain.action,
        capture: plain.capture,
        here_document: rule.here_document.map(|own| HereDocumentSpec {
            kind: own.kind,
            after: own.after,
            indentation: own.indentation,
            continuation: own.continuation,
        }),
        terminator: rule.terminator.map(|own| TerminatorSpec { kind: own.kind, ends: own.ends, default: own.default }),
    };
    let parts = RuleParts {
        pattern,
        head: plain.head,
        refinements: rule.refinements,
        conditions: rule.conditions,
        id: plain.id,
        origin: plain.origin,
        call: plain.call,
    };
    (spec, parts)
}

fn refinement_spec(refinement: &Refinement<KindId>) -> RefinementSpec {
    RefinementSpec {
        pattern: refinement.pattern.spec(),
        kind: refinement.kind,
        has_value: refinement.pattern.value_fn().is_some(),
        needs_value: refinement.needs_value,
        error: refinement.error.clone(),
    }
}

fn condition_spec(condition: &Condition<KindId>) -> ConditionSpec {
    match condition {
        Condition::LineStart => ConditionSpec::LineStart,
        Condition::FollowedBy { pattern, wanted } => {
            ConditionSpec::FollowedBy { pattern: pattern.spec(), wanted: *wanted }
        }
        Condition::AfterKind { kinds, wanted } => ConditionSpec::AfterKind { kinds: kinds.clone(), wanted: *wanted },
        Condition::AfterText { texts, wanted } => ConditionSpec::AfterText { texts: texts.clone(), wanted: *wanted },
        Condition::StartsWhere(_) => ConditionSpec::StartsWhere,
    }
}
