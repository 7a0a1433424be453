//! Finds everything that keeps a spec from being compiled.

use rustc_hash::FxHashSet;

use super::{Help, Mistake, PatternSpec, RuleSpec, Site, Spec};
use crate::pattern::Form;

/// Each rule takes a few of the 65,535 tags.
pub const MOST_RULES: usize = 10_000;

/// Placing a mistake takes a pass over its file, so the search for more ends here.
pub const MOST_MISTAKES: usize = 50;

/// A pass has a table over all tags, and goes over all tokens.
const NODES_PER_PASS: usize = 10_000;

impl Spec {
    pub fn mistakes(&self) -> Vec<Mistake> {
        if self.rules.len().max(self.modes.len()) > MOST_RULES {
            return vec![Mistake::new(
                Site::Grammar,
                format!("a grammar can have at most {MOST_RULES} rules and as many modes"),
            )];
        }
        let modes: FxHashSet<&str> = self.modes.iter().map(|mode| mode.name.as_str()).collect();
        let mut mistakes: Vec<Mistake> = Vec::new();
        for index in 0..self.rules.len() {
            mistakes.extend(self.check_patterns(index).err());
            mistakes.extend(self.check_modes_of_rule(index, &modes).err());
            if mistakes.len() >= MOST_MISTAKES {
                return mistakes;
            }
        }
        let of_modes = (0..self.modes.len()).filter_map(|index| self.check_inheritance(index, &modes).err());
        mistakes.extend(of_modes.take(MOST_MISTAKES));
        if mistakes.is_empty() && self.is_too_large() {
            let mistake = Mistake::new(Site::Grammar, self.bounds.grammar_too_large());
            mistakes.push(mistake.with_help("use fewer or smaller rules, or raise the limit"));
        }
        mistakes
    }

    /// A mistake that starts "rule `name`", at the rule with this `index`.
    pub fn rule_mistake(&self, index: usize, what: &str) -> Mistake {
        let kind = &self.kinds[self.rules[index].kind as usize];
        Mistake::new(Site::Rule(index), format!("rule `{kind}` {what}"))
    }

    fn check_patterns(&self, index: usize) -> Result<(), Mistake> {
        let rule = &self.rules[index];
        let form = self.usable_form(index, &rule.pattern)?;
        if form.can_be_empty() {
            let help = "a token needs at least one character, as `+` requires and `*` and `?` do not";
            return Err(self.rule_mistake(index, "can match empty text").with_help(help));
        }
        if !form.can_match() {
            return Err(self.rule_mistake(index, "can match no text at all"));
        }
        if let Some(group) = rule.capture
            && group as usize > group_count(rule, form)
        {
            let mistake =
                self.rule_mistake(index, &format!("captures the group {group}, which its pattern does not have"));
            return Err(mistake.with_help("a group needs a `regex` with no `suffix` or `before`; 0 is the whole token"));
        }
        for (pattern, _) in rule.look_aheads() {
            self.usable_form(index, pattern)?;
        }
        for refinement in &rule.refinements {
            if !self.usable_form(index, &refinement.pattern)?.is_regular() {
                return Err(self.rule_mistake(index, "is refined by a pattern that is not regular"));
            }
        }
        Ok(())
    }

    /// The form of one of the patterns of the rule with this `index`.
    fn usable_form<'p>(&self, index: usize, pattern: &'p PatternSpec) -> Result<&'p Form, Mistake> {
        let form = match pattern {
            Ok(pattern) => pattern.form(),
            Err(mistake) => return Err(self.rule_mistake(index, &format!("cannot be used: {mistake}"))),
        };
        let limit = self.bounds.regex_size;
        if form.size() > limit {
            let mistake = self.rule_mistake(index, &format!("is past the limit `regex_size` of {limit}"));
            return Err(mistake.with_help("use smaller counts in `{}`, or raise the limit"));
        }
        Ok(form)
    }

    fn check_modes_of_rule(&self, index: usize, modes: &FxHashSet<&str>) -> Result<(), Mistake> {
        let rule = &self.rules[index];
        if rule.modes.is_empty() {
            return Err(self.rule_mistake(index, "is in no mode"));
        }
        for mode in rule.change.iter().flat_map(|change| change.entered()) {
            if !modes.contains(mode.as_str()) {
                let mistake = self.rule_mistake(index, &format!("enters the mode `{mode}`, which has no rules"));
                return Err(Mistake {
                    site: Site::Change(index),
                    help: Some(Help::UnknownMode(mode.clone())),
                    ..mistake
                });
            }
        }
        Ok(())
    }

    fn check_inheritance(&self, index: usize, modes: &FxHashSet<&str>) -> Result<(), Mistake> {
        let mode = &self.modes[index];
        let Some(missing) = mode.inherits.iter().find(|name| !modes.contains(name.as_str())) else { return Ok(()) };
        let message = format!("mode `{}` inherits the mode `{missing}`, which has no rules", mode.name);
        Err(Mistake { site: Site::Mode(index), message, help: Some(Help::UnknownMode(missing.clone())) })
    }

    /// Counts each pattern and keyword once, and each place where a mode starts one.
    fn is_too_large(&self) -> bool {
        let mut size = self.passes.len().saturating_mul(NODES_PER_PASS);
        for rule in &self.rules {
            size = size.saturating_add(size_of_rule(rule));
        }
        // Modes that inherit can make this quadratic, so it ends as soon as the answer is known.
        for rules in self.rules_by_mode() {
            for id in rules {
                let rule = &self.rules[id as usize];
                size = size.saturating_add(1 + rule.keywords.len() + rule.refinements.len());
            }
            if size > self.bounds.grammar_size {
                return true;
            }
        }
        false
    }
}

fn group_count(rule: &RuleSpec, form: &Form) -> usize {
    match &form.branches[..] {
        [regex] if rule.has_numbered_groups => regex.hir.properties().explicit_captures_len(),
        _ => 0,
    }
}

fn size_of_rule(rule: &RuleSpec) -> usize {
    let look_aheads = rule.look_aheads().map(|(pattern, _)| pattern);
    let refinements = rule.refinements.iter().map(|refinement| &refinement.pattern);
    let mut size: usize = rule.keywords.iter().map(|(word, _)| word.len() + 1).sum();
    for pattern in look_aheads.chain(refinements).chain([&rule.pattern]).flatten() {
        size = size.saturating_add(pattern.form().size());
    }
    size
}
