//! Finds what is useless in a grammar that builds.
//!
//! ```
//! use nomlex::{Grammar, Rule, pattern::*};
//!
//! let grammar = Grammar::new("error").rule(Rule::new("name", identifier())).rule(Rule::new("if", "if"));
//! let findings = grammar.lint()?;
//! assert_eq!(findings[0].diagnostic.message(), "rule `if` can never win: rule `name` takes its text, such as \"if\"");
//! # Ok::<(), nomlex::GrammarError>(())
//! ```

mod alternatives;
mod conditions;
mod idle;
mod misread;
mod promises;

use std::collections::BTreeSet;

pub use crate::grammar::Check;

use crate::grammar::{Grammar, GrammarError, MAIN, Rule};
use crate::lexer::Lexer;
use crate::source::{Diagnostic, Origin, quote};
use crate::token::{TokenKind, kind_name};

/// One thing that [`Grammar::lint`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// Which check found it.
    pub check: Check,
    /// What and, for a grammar from a file, where.
    pub diagnostic: Diagnostic,
}

impl Finding {
    /// Whether this is only worth knowing, and no fault.
    pub fn is_note(&self) -> bool {
        self.diagnostic.is_note()
    }
}

impl<K: TokenKind> Grammar<K> {
    /// Builds the grammar and reports what is useless in it. Rules from other grammars are left to those.
    ///
    /// [`Rule::allow`] and [`Grammar::allow`] leave out a finding that is wrong for the grammar at hand.
    pub fn lint(&self) -> Result<Vec<Finding>, GrammarError> {
        let lexer = self.build()?;
        let wins = lexer.possible_winners();
        let given = conditions::GivenKinds::of(self);
        let mut findings: Vec<Finding> = Vec::new();
        let mut report = |allowed: &[Check], check: Check, diagnostics: Vec<Diagnostic>| {
            if !allowed.contains(&check) && !self.plain.allowed.contains(&check) {
                findings.extend(diagnostics.into_iter().map(|diagnostic| Finding { check, diagnostic }));
            }
        };
        let mut classes = misread::Classes::default();
        for (index, rule) in self.rules.iter().enumerate().filter(|(_, rule)| !rule.plain.is_borrowed) {
            let mut found = |check, diagnostics| report(&rule.plain.allowed, check, diagnostics);
            if !rule.plain.allowed.contains(&Check::FragmentInClass) {
                found(Check::FragmentInClass, classes.of_rule(rule));
            }
            found(Check::RegexAsLiteral, misread::regexes_as_literals(self, rule));
            found(Check::ImpossibleLookahead, conditions::impossible_look_aheads(rule));
            found(Check::IdleSetting, idle::settings(self, rule));
            found(Check::UnknownKind, given.unknown_in(rule));
            found(Check::HiddenAlternative, alternatives::hidden(rule));
            if wins.as_ref().is_some_and(|wins| !wins[index]) {
                found(Check::HiddenRule, vec![self.hidden(&lexer, index)]);
            } else {
                found(Check::UnmatchedKeyword, self.unmatched_keywords(&lexer, index));
                found(Check::NotCompiled, by_nom(rule).into_iter().collect());
            }
        }
        let mut found = |check, diagnostics| report(&[], check, diagnostics);
        found(Check::FragmentInClass, classes.of_file(&self.plain.fragments_in_classes));
        found(Check::UnenteredMode, self.unentered_modes());
        found(Check::UnusedFragment, self.unused_fragments());
        if !lexer.is_compiled() {
            let message = "the automaton is past the limit `automaton_states`, so all rules run on a slower path and hidden ones may go unnoticed";
            found(Check::NotCompiled, vec![Origin::report(self.plain.origin.as_ref(), message).into_note()]);
        }
        Ok(findings)
    }

    fn hidden(&self, lexer: &Lexer<K>, index: usize) -> Diagnostic {
        let rule = &self.rules[index];
        let Some(sample) = lexer.sample_of(index) else { return rule.report("can never win, as no text matches it") };
        let winner = lexer
            .winner(&rule.plain.modes[0], &sample)
            .map_or("another rule".to_owned(), |(winner, _)| format!("rule `{}`", kind_name(self.rules[winner].kind)));
        rule.report(&format!("can never win: {winner} takes its text, such as {}", quote(&sample)))
            .with_help("move it before that rule, or make it a keyword of it")
    }

    fn unmatched_keywords(&self, lexer: &Lexer<K>, index: usize) -> Vec<Diagnostic> {
        let rule = &self.rules[index];
        let fault = |word: &str| {
            let cases = [word.to_owned(), word.to_lowercase(), word.to_uppercase()];
            let cases = &cases[..if rule.plain.ignores_keyword_case { 3 } else { 1 }];
            let is_matched =
                |word: &&String| rule.plain.pattern.scan(word, 0).found.is_some_and(|found| found.end == word.len());
            let Some(word) = cases.iter().find(is_matched) else {
                return Some(format!("rule `{}` cannot match it", kind_name(rule.kind)));
            };
            // Without the whole automaton, each keyword would have to build its start anew.
            if !lexer.is_compiled() {
                return None;
            }
            // A rule with conditions may well lose here and win in its place, or the reverse.
            let rivals = rule.plain.modes.iter().map(|mode| {
                lexer.winner(mode, word).filter(|&(rival, _)| {
                    rival != index
                        && (rival < index || self.rules[rival].plain.is_preferred)
                        && self.rules[rival].conditions.is_empty()
                })
            });
            let (rival, _) = *rivals.collect::<Option<Vec<_>>>()?.first()?;
            Some(format!("rule `{}` takes it first", kind_name(self.rules[rival].kind)))
        };
        let report = |keyword: &crate::grammar::Keyword<K>| {
            Some(Origin::report(
                keyword.origin.as_ref(),
                format!("keyword `{}` never applies: {}", keyword.word, fault(&keyword.word)?),
            ))
        };
        rule.keywords.iter().filter_map(report).collect()
    }

    /// A fragment that stands in a class has been reported for that, and is not reported again here.
    fn unused_fragments(&self) -> Vec<Diagnostic> {
        let in_rules = self.rules.iter().flat_map(|rule| &rule.plain.fragments_in_classes);
        let in_classes: BTreeSet<&String> =
            in_rules.chain(&self.plain.fragments_in_classes).map(|own| &own.name).collect();
        let unused = self.plain.unused_fragments.iter().filter(|(name, _)| !in_classes.contains(name));
        unused.map(|(name, origin)| origin.diagnostic(format!("fragment `{name}` is never used"))).collect()
    }

    fn unentered_modes(&self) -> Vec<Diagnostic> {
        // A mode that is allowed is entered by a parser, and so are those that it leads to.
        let allowing = self.rules.iter().filter(|rule| rule.plain.allowed.contains(&Check::UnenteredMode));
        let mut entered: BTreeSet<&str> = allowing.flat_map(|rule| &rule.plain.modes).map(String::as_str).collect();
        entered.insert(MAIN);
        let mut queue: Vec<&str> = entered.iter().copied().collect();
        let is_in = |rule: &&Rule<K>, mode: &str| rule.plain.modes.iter().any(|name| name == mode);
        while let Some(mode) = queue.pop() {
            let inherited =
                self.modes.iter().filter(|settings| settings.name == mode).flat_map(|settings| &settings.inherits);
            queue.extend(inherited.map(String::as_str).filter(|name| entered.insert(name)));
            for rule in self.rules.iter().filter(|rule| is_in(rule, mode)) {
                for next in rule.plain.action.iter().flat_map(|action| action.entered()) {
                    if entered.insert(next) {
                        queue.push(next.as_str());
                    }
                }
            }
        }
        let report = |mode: &str| {
            let own_rule = self
                .rules
                .iter()
                .find(|rule| is_in(rule, mode) && !rule.plain.is_borrowed)
                .and_then(|rule| rule.plain.origin.as_ref());
            let origin = own_rule.or(self
                .modes
                .iter()
                .find(|settings| settings.name == mode)
                .and_then(|settings| settings.origin.as_ref()));
            Origin::report(origin.or(self.plain.origin.as_ref()), format!("mode `{mode}` is never entered"))
                .with_help("no rule that can be reached pushes it or switches to it")
        };
        // An included grammar's modes are reached through the mode that includes it.
        self.mode_names()
            .into_iter()
            .filter(|mode| !entered.contains(mode) && !mode.contains('/'))
            .map(report)
            .collect()
    }
}

fn by_nom<K: TokenKind>(rule: &Rule<K>) -> Option<Diagnostic> {
    let form = rule.plain.pattern.form().ok().filter(|form| !form.is_regular())?;
    let when = match form.branches.len() {
        1 if form.prefix().properties().minimum_len() == Some(0) => {
            "at every token of its mode; say what it starts with to avoid that"
        }
        1 => "where its prefix matches",
        _ => "for the tokens that need it",
    };
    Some(rule.report(&format!("runs outside the compiled automaton {when}")).into_note())
}
