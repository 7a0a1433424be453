//! Puts a compiled grammar together: the tags and the threads of the rules first, then the automaton, and last the effects.

use nomlex_runtime::ids::{ModeId, Previous, RuleId, Spelling, Tag};
use nomlex_runtime::scan::automaton::Verdict;
use nomlex_runtime::scan::job::LookAhead;
use rustc_hash::FxHashMap;

use super::conditions::{Conditions, compile_conditions};
use super::effects::add_effects;
use super::rule::{RuleCompiler, checked};
use crate::automaton::{Determinizer, NfaBuilder, PreviousClasses, Roots, Spellings, Standing};
use crate::pattern::Ending;
use crate::program::{Compiled, CompiledMode, CompiledRule, TagFacts, TagTable};
use crate::spec::{Mistake, Site, Spec};

/// What a grammar is compiled for.
#[derive(Clone, Copy, Default)]
pub struct Target {
    /// So many of the first tags are left for [`Compiled::alias`].
    pub reserved_tags: usize,
    /// The depth of its stacks, if they are not on a heap.
    pub depth: Option<usize>,
}

/// Checks `spec` and compiles it. Its passes are not bound yet.
pub fn compile(spec: Spec, target: Target) -> Result<Compiled, Vec<Mistake>> {
    let mistakes = spec.mistakes();
    if !mistakes.is_empty() {
        return Err(mistakes);
    }
    let too_large = || vec![Mistake::new(Site::Grammar, spec.bounds.grammar_too_large())];
    let mut tags = TagTable::default();
    tags.facts = vec![TagFacts::of_kind(spec.error); target.reserved_tags];
    let modes = compile_modes(&spec, &mut tags);
    let Conditions { spellings, classes, questions } = compile_conditions(&spec, &modes).ok_or_else(too_large)?;

    let mut nfa = NfaBuilder::default();
    let mode_ids = (0..).map(ModeId::new).zip(&spec.modes).map(|(id, mode)| (mode.name.as_str(), id)).collect();
    let has_classes = classes.count().is_some();
    let mut compiler = RuleCompiler { spec: &spec, mode_ids, has_classes, tags: &mut tags, nfa: &mut nfa };
    let mut rules: Vec<CompiledRule> =
        (0..).zip(questions).map(|(id, questions)| compiler.compile(id, questions)).collect();
    add_look_aheads(&spec, &mut rules, &mut nfa);
    if has_classes {
        nfa.spellings(&spellings.texts);
    }
    let roots = add_roots(&modes, &rules, &classes, &mut nfa);
    let nfa = nfa.finish(spec.bounds.grammar_size).ok_or_else(too_large)?;
    let dfa = Determinizer::complete(&nfa, spec.bounds.automaton_states);

    let error = |message: &str| TagFacts::of_kind(spec.error).with_error(message);
    let watches_previous = rules.iter().any(|rule| !rule.questions.is_empty());
    let changes_state = spec.rules.iter().any(|rule| rule.change.is_some() || rule.leaves_word());
    let too_deep = format!("this is nested past the lexer's depth of {}", target.depth.unwrap_or(usize::MAX));
    let mut compiled = Compiled {
        spelled_tags: add_spelled_tags(&spec, &rules, &spellings, &mut tags),
        overworked: tags.add(error(&spec.bounds.too_much_backtracking())),
        too_deep: tags.add(error(&too_deep)),
        byte_order_mark: tags.add(TagFacts { is_trivia: true, ..TagFacts::of_kind(spec.byte_order_mark) }),
        eof: spec.eof.map(|kind| tags.add(TagFacts { is_eof: true, ..TagFacts::of_kind(kind) })),
        is_stateless: !watches_previous && !changes_state,
        effects: Vec::new(),
        joined_heads: Default::default(),
        spec,
        rules,
        modes,
        tags,
        spellings,
        classes,
        roots,
        nfa,
        dfa,
    };
    add_effects(&mut compiled, target.depth);
    compiled.check_tags()?;
    Ok(compiled)
}

impl Compiled {
    /// Fails if more tags have been asked for than there can be.
    pub fn check_tags(&self) -> Result<(), Vec<Mistake>> {
        if self.tags.has_overflowed {
            return Err(vec![Mistake::new(
                Site::Grammar,
                format!("a lexer can have at most {} sorts of token", Tag::MAX),
            )]);
        }
        Ok(())
    }
}

fn compile_modes(spec: &Spec, tags: &mut TagTable) -> Vec<CompiledMode> {
    let error = |message: &str| TagFacts::of_kind(spec.error).with_error(message);
    let no_rule = tags.add(TagFacts { is_foreign: true, ..error("no rule matches this text") });
    let mut modes: Vec<CompiledMode> = Vec::new();
    for (mode, rules) in spec.modes.iter().zip(spec.rules_by_mode()) {
        let unmatched = match mode.unmatched {
            // A token of the error kind always has an error.
            Some(kind) if kind != spec.error => {
                tags.add(TagFacts { is_trivia: spec.trivia.contains(&kind), ..TagFacts::of_kind(kind) })
            }
            _ => no_rule,
        };
        let unclosed = mode.unclosed.as_ref().map(|message| tags.add(error(message)));
        let ranks = if rules.is_sorted() { None } else { Some(rules.iter().copied().zip(0..).collect()) };
        modes.push(CompiledMode { rules, ranks, first_wins: mode.first_wins, unmatched, unclosed });
    }
    modes
}

/// Each look-ahead is a rule of the automaton with a root of its own. They come after the grammar's rules, whose numbers stay.
fn add_look_aheads(spec: &Spec, rules: &mut [CompiledRule], nfa: &mut NfaBuilder) {
    // A look-ahead makes no token, so its tag is a placeholder.
    let verdict = |ending: &Ending| if *ending == Ending::Handover { Verdict::Handover } else { Verdict::Tag(0) };
    for (rule, compiled) in spec.rules.iter().zip(rules) {
        for (pattern, wanted) in rule.look_aheads() {
            let id = nfa.rule(checked(pattern).form(), Standing::default(), verdict);
            compiled.look_aheads.push(LookAhead { root: nfa.root(&[id], false), wanted });
        }
    }
}

fn add_roots(modes: &[CompiledMode], rules: &[CompiledRule], classes: &PreviousClasses, nfa: &mut NfaBuilder) -> Roots {
    let mut roots = Roots { all: Vec::new(), classes: classes.count().unwrap_or(1) };
    for mode in modes {
        for previous in (0..roots.classes).map(Previous::new) {
            let mut allowed: Vec<RuleId> = mode.rules.clone();
            if classes.count().is_some() {
                allowed.retain(|&rule| classes.allows(previous, &rules[rule as usize].questions));
            }
            roots.all.push(nfa.root(&allowed, mode.first_wins));
        }
    }
    roots
}

/// Gives a regular rule a tag for each text that passes ask about and that it might match, so that they need not look.
fn add_spelled_tags(
    spec: &Spec,
    rules: &[CompiledRule],
    spellings: &Spellings,
    tags: &mut TagTable,
) -> FxHashMap<(Tag, Spelling), Tag> {
    let mut spelled = FxHashMap::default();
    let sets: usize = spec.passes.iter().map(|pass| pass.texts().len()).sum();
    if sets == 0 {
        return spelled;
    }
    let is_asked = |spelling: &Spelling| (0..sets).any(|set| spellings.members(set).contains(spelling));
    let asked: Vec<_> = spellings.texts.iter().filter(|(_, spelling)| is_asked(spelling)).collect();
    let may_be_cut = spec.may_cut_tokens();
    for tag in tags.all() {
        let Some(rule) = tags[tag].rule else { continue };
        let pattern = &rules[rule as usize].pattern;
        if !pattern.form().is_regular() {
            continue;
        }
        tags.facts[usize::from(tag)].spelling = Some(Spelling::OTHER);
        for (text, spelling) in &asked {
            if may_be_cut || pattern.may_match(text) {
                let facts = TagFacts { spelling: Some(*spelling), ..tags[tag].clone() };
                spelled.entry((tag, *spelling)).or_insert_with(|| tags.add(facts));
            }
        }
    }
    spelled
}
