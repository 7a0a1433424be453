//! The whole of a grammar.

use std::cmp::Reverse;

use nomlex_runtime::ids::RuleId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{KindId, PassSpec, RuleSpec};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Spec {
    /// The name of each kind.
    pub kinds: Vec<String>,
    pub error: KindId,
    /// The kind of a byte-order mark, and whether the rules read that as any other character instead.
    pub byte_order_mark: KindId,
    pub reads_mark: bool,
    pub eof: Option<KindId>,
    /// The kinds whose tokens are all trivia.
    pub trivia: Vec<KindId>,
    /// Lexing starts in the first.
    pub modes: Vec<ModeSpec>,
    pub rules: Vec<RuleSpec>,
    pub passes: Vec<PassSpec>,
    pub bounds: Bounds,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ModeSpec {
    pub name: String,
    /// The first rule that matches wins, and not the longest.
    pub first_wins: bool,
    /// The kind of text that no rule matches, which then is no error.
    pub unmatched: Option<KindId>,
    /// The error for an input that ends inside the mode.
    pub unclosed: Option<String>,
    /// The modes whose rules it has after its own.
    pub inherits: Vec<String>,
}

/// The limits that bear on compiling and on tokens. `nomlex::Limits` explains each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bounds {
    pub mode_depth: usize,
    pub regex_size: usize,
    pub grammar_size: usize,
    pub backtracking: usize,
    pub automaton_states: usize,
}

impl Bounds {
    pub const DEFAULT: Bounds = Bounds {
        mode_depth: 10_000,
        regex_size: 250_000,
        grammar_size: 2_000_000,
        backtracking: 512,
        automaton_states: 20_000,
    };

    pub fn grammar_too_large(&self) -> String {
        format!("the grammar is past the limit `grammar_size` of {}", self.grammar_size)
    }

    pub fn too_much_backtracking(&self) -> String {
        format!("the rules read this text in vain past the limit `backtracking` of {} steps a byte", self.backtracking)
    }
}

impl Spec {
    /// A grammar with no rules, the mode `main`, and the one kind `error`.
    pub fn new() -> Spec {
        Spec {
            kinds: vec!["error".to_owned()],
            error: 0,
            byte_order_mark: 0,
            reads_mark: false,
            eof: None,
            trivia: Vec::new(),
            modes: vec![ModeSpec { name: "main".to_owned(), ..ModeSpec::default() }],
            rules: Vec::new(),
            passes: Vec::new(),
            bounds: Bounds::DEFAULT,
        }
    }

    /// For each mode its rules, in the order in which they win a tie.
    pub fn rules_by_mode(&self) -> impl Iterator<Item = Vec<RuleId>> {
        let mut own_rules: FxHashMap<&str, Vec<RuleId>> = FxHashMap::default();
        for (id, rule) in (0..).zip(&self.rules) {
            for name in &rule.modes {
                own_rules.entry(name).or_default().push(id);
            }
        }
        let inherits: FxHashMap<&str, &[String]> =
            self.modes.iter().map(|mode| (&*mode.name, &*mode.inherits)).collect();
        self.modes.iter().map(move |mode| {
            let mut rules = with_inherited(&mode.name, &own_rules, &inherits);
            rules.sort_by_key(|&id| {
                let rule = &self.rules[id as usize];
                // Where the first match wins, as it does among preferred rules, there are no ties for a priority to decide.
                let priority = if mode.first_wins || rule.is_preferred { 0 } else { rule.priority };
                (!rule.is_preferred, Reverse(priority))
            });
            rules
        })
    }

    /// Whether a token may be only the start of its rule's match.
    pub fn may_cut_tokens(&self) -> bool {
        self.rules.iter().any(|rule| rule.terminator.is_some())
    }
}

impl Default for Spec {
    fn default() -> Self {
        Spec::new()
    }
}

/// The rules of the mode `name`, and after them those of each mode that it inherits, depth first.
fn with_inherited(
    name: &str,
    own_rules: &FxHashMap<&str, Vec<RuleId>>,
    inherits: &FxHashMap<&str, &[String]>,
) -> Vec<RuleId> {
    let mut rules: Vec<RuleId> = Vec::new();
    let mut open: Vec<&str> = vec![name];
    let mut seen_modes: FxHashSet<&str> = FxHashSet::default();
    let mut seen_rules: FxHashSet<RuleId> = FxHashSet::default();
    while let Some(mode) = open.pop() {
        if !seen_modes.insert(mode) {
            continue;
        }
        for &rule in own_rules.get(mode).into_iter().flatten() {
            if seen_rules.insert(rule) {
                rules.push(rule);
            }
        }
        if let Some(names) = inherits.get(mode) {
            open.extend(names.iter().rev().map(String::as_str));
        }
    }
    rules
}
