//! Has a grammar's spec compiled, and adds what only the engine needs: the table, the passes and the functions.

use nomlex_compiler::build::{Target, compile};
use nomlex_compiler::program::Compiled;
use nomlex_compiler::spec::Mistake;

use super::meanings::meanings;
use crate::grammar::{Condition, Grammar, GrammarError, Split};
use crate::lexer::compiled::{Callers, Hindsight, Program, RuleFunctions};
use crate::lexer::drive::Lexer;
use crate::lexer::table::{CODES, Table, build_table};
use crate::pass::BoundPasses;
use crate::pattern::Pattern;
use crate::token::{Tag, TokenKind};

impl<K: TokenKind> Grammar<K> {
    /// Checks the grammar and compiles it, which for a real language takes some milliseconds.
    ///
    /// The error has every mistake, and names the rule of each.
    pub fn build(&self) -> Result<Lexer<K>, GrammarError> {
        self.checked(self.lexer())
    }

    fn lexer(&self) -> Result<Lexer<K>, Vec<Mistake>> {
        let Split { spec, kinds, highlights, rules, passes } = self.split();
        let mut compiled = compile(spec, Target { reserved_tags: CODES, depth: None })?;
        let (table, tags_of_codes) = add_table(&mut compiled);
        let passes = BoundPasses::new(&passes, &mut compiled);
        compiled.check_tags()?;

        let rules = rules.into_iter().zip(&compiled.spec.rules);
        let functions: Vec<RuleFunctions> =
            rules.map(|(parts, spec)| RuleFunctions::new(parts, spec.capture)).collect();
        let callers = Callers::of_modes(&compiled, &functions);
        let of_passes = if passes.looks_behind { Hindsight::Character } else { Hindsight::Nothing };
        let patterns = functions.iter().flat_map(|rule| rule.look_aheads.iter().chain([&rule.pattern]));
        let lacks_promise = patterns.flat_map(Pattern::form).any(|form| form.lacks_promise);
        let program = Program {
            has_callers: callers.iter().any(|callers| !callers.is_empty()),
            is_shown: compiled.tags.map(|facts| facts.is_shown()),
            lacks_promise,
            hindsight: functions.iter().map(hindsight).fold(of_passes, Hindsight::max),
            limits: self.plain.limits.unwrap_or_default(),
            declaration: self.declaration(),
            compiled,
            functions,
            callers,
            table,
            tags_of_codes,
            passes,
        };
        let meanings = meanings(&program, &kinds, &highlights);
        Ok(Lexer::new(program, meanings))
    }
}

/// The table, and the tag that each code stands for. The reserved tags become aliases of those.
fn add_table(compiled: &mut Compiled) -> (Option<Table>, Vec<Tag>) {
    let Some((table, aliases)) = build_table(compiled) else { return (None, Vec::new()) };
    let mut tags_of_codes: Vec<Tag> = vec![0; CODES];
    for (code, tag) in aliases {
        compiled.alias(code.byte().into(), tag);
        tags_of_codes[code.index()] = tag;
    }
    (Some(table), tags_of_codes)
}

fn hindsight(rule: &RuleFunctions) -> Hindsight {
    if rule.before.iter().any(|condition| !matches!(condition, Condition::LineStart)) {
        Hindsight::Character
    } else if rule.pattern.form().is_ok_and(|form| form.looks_behind()) {
        Hindsight::Context
    } else if !rule.before.is_empty() {
        Hindsight::Lines
    } else {
        Hindsight::Nothing
    }
}
