//! From a grammar to a lexer.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::automaton::{CODES, Determinizer, ModePlan, NfaBuilder, TagPlan, Verdict, build_table};
use super::program::{CompiledHereDocument, CompiledMode, CompiledRefinement, CompiledRule, Lookahead, Program};
use super::{Compiled, Lexer};
use crate::grammar::{Action, Condition, Grammar, GrammarError, Matching, Rule, fold_keyword};
use crate::pattern::{Ending, Pattern};
use crate::source::{Diagnostic, Origin};
use crate::token::{Entry, Highlight, KindId, Tag, TagInfo, TagTable, TokenKind, as_name, kind_name};

impl<K: TokenKind> Grammar<K> {
    /// Checks the grammar and compiles it, which for a real language takes a few milliseconds.
    ///
    /// The error has every mistake, and names the rule of each.
    pub fn build(&self) -> Result<Lexer<K>, GrammarError> {
        GrammarError::check(self.mistakes())?;
        let (grammar, mut kinds) = self.clone().numbered();
        let mark = as_name("byte-order-mark").map(|kind| {
            kinds.push(kind);
            kinds.len() as KindId - 1
        });
        let program = compile(&grammar, mark)?;
        let stated = |kind: K| self.highlights.iter().find(|stated| stated.0 == kind).map(|stated| stated.1);
        let highlights: Vec<Highlight> =
            kinds.iter().map(|&kind| stated(kind).unwrap_or_else(|| Highlight::of_kind(&kind_name(kind)))).collect();
        let entries = program.tags.map(|info| Entry {
            kind: kinds[info.kind as usize],
            info: TagInfo { highlight: highlights[info.kind as usize], ..info.clone() },
        });
        Ok(Lexer::new(Compiled { program, entries }))
    }
}

fn compile(grammar: &Grammar<KindId>, mark: Option<KindId>) -> Result<Program, Diagnostic> {
    let names = grammar.mode_names();
    let mode_ids: FxHashMap<&str, u16> = names.iter().copied().zip(0..).collect();
    let limits = grammar.plain.limits.unwrap_or_default();
    let mut tags = TagTable { infos: vec![TagInfo::of_kind(grammar.error); CODES], overflowed: false };
    let mut nfa = NfaBuilder::default();

    let rules = (0..)
        .zip(&grammar.rules)
        .map(|(index, rule)| compile_rule(rule, index, &grammar.trivia, &mode_ids, &mut tags, &mut nfa));
    let mut rules: Vec<CompiledRule> = rules.collect::<Result<_, _>>().map_err(Diagnostic::unplaced)?;
    let modes = compile_modes(grammar, &names, &mode_ids, &mut tags);
    modes.iter().for_each(|mode| _ = nfa.entry(&mode.rules, mode.first_wins));
    for ahead in rules.iter_mut().flat_map(|rule| &mut rule.ahead) {
        let rule =
            nfa.rule(ahead.pattern.form().map_err(Diagnostic::unplaced)?, false, |ending| verdict(ending, |_| 0));
        ahead.entry = nfa.entry(&[rule], false);
    }
    let nfa = nfa.finish();
    let dfa = Determinizer::complete(&nfa, limits.automaton_states);

    let plan = |tag: Tag| match tags[tag].rule.map(|rule| &rules[rule as usize]) {
        Some(rule) if rule.here_document.is_some() => TagPlan::More,
        rule => rule.and_then(|rule| rule.action).map_or(TagPlan::Nothing, TagPlan::Mode),
    };
    let mode_plans = plan_modes(&modes, &rules, &tags);
    let table =
        dfa.as_ref().and_then(|dfa| build_table(dfa, &nfa.alphabet, &mode_plans, &plan, limits.automaton_states));
    let (table, codes) = table.unzip();
    codes.into_iter().flatten().for_each(|(code, tag)| tags.infos[code as usize] = tags[tag].clone());

    let too_deep = format!("modes are nested past the limit `mode_depth` of {}", limits.mode_depth);
    let misused = tags.variants(|info| match rules[info.rule? as usize].action? {
        Action::Push(_) => Some(info.clone().with_error(&too_deep)),
        Action::Pop => Some(info.clone().with_error("there is nothing open for this to close")),
        Action::Switch(_) => None,
    });
    let patterns: Vec<Pattern> = rules.iter().map(|rule| rule.pattern.clone()).collect();
    let passes = grammar.passes.iter().map(|pass| pass.bind(&mut tags, &patterns, grammar.error)).collect();
    let trivia_kind = || grammar.rules.iter().find(|rule| rule.plain.trivia).map(|rule| rule.kind);
    let mark = mark.or_else(trivia_kind).or(grammar.unmatched).unwrap_or(grammar.error);
    let byte_order_mark = tags.add(TagInfo { trivia: true, ..TagInfo::of_kind(mark) });
    let eof = grammar.eof.map(|kind| tags.add(TagInfo { is_eof: true, ..TagInfo::of_kind(kind) }));
    if tags.overflowed {
        return Err(Origin::report(
            grammar.plain.origin.as_ref(),
            format!("a lexer can have at most {} sorts of token", Tag::MAX),
        ));
    }

    let (mut watched_kinds, mut watched_texts) = (Vec::new(), Vec::new());
    for condition in rules.iter().flat_map(|rule| &rule.before) {
        match condition {
            Condition::AfterKind { kinds, .. } => watched_kinds.extend(kinds),
            Condition::AfterText { texts, .. } => watched_texts.extend_from_slice(texts),
            _ => {}
        }
    }
    let has_here_documents = rules.iter().any(|rule| rule.here_document.is_some());
    let declaration = grammar.plain.declaration.clone();
    Ok(Program {
        rules,
        modes,
        tags,
        misused,
        passes,
        byte_order_mark,
        eof,
        watched_kinds,
        watched_texts,
        has_here_documents,
        nfa,
        dfa,
        table,
        limits,
        declaration,
    })
}

fn verdict(ending: &Ending, tag_of: impl Fn(Option<&Arc<str>>) -> Tag) -> Verdict {
    match ending {
        Ending::Token => Verdict::Tag(tag_of(None)),
        Ending::Malformed(error) => Verdict::Tag(tag_of(Some(error))),
        Ending::Handover => Verdict::Handover,
    }
}

fn compile_rule(
    rule: &Rule<KindId>,
    index: u32,
    trivia: &[KindId],
    mode_ids: &FxHashMap<&str, u16>,
    tags: &mut TagTable,
    nfa: &mut NfaBuilder,
) -> Result<CompiledRule, String> {
    let (plain, pattern) = (&rule.plain, &rule.plain.pattern);
    let form = pattern.form()?;
    let bare =
        |kind| TagInfo { trivia: plain.trivia || trivia.contains(&kind), rule: Some(index), ..TagInfo::of_kind(kind) };
    let full = |kind| TagInfo { value: pattern.value_fn(), quote: pattern.quote().map(Arc::from), ..bare(kind) };
    let tag = tags.add(TagInfo { error: plain.error.as_deref().map(Arc::from), ..full(rule.kind) });
    let malformed: Vec<_> = form
        .errors()
        .map(|error| (error.clone(), tags.add(full(rule.malformed_kind.unwrap_or(rule.kind)).with_error(error))))
        .collect();
    let tag_of =
        |error: Option<&Arc<str>>| malformed.iter().find(|known| Some(&known.0) == error).map_or(tag, |known| known.1);
    nfa.rule(form, !rule.conditions.is_empty(), |ending| verdict(ending, tag_of));

    let (mut keywords, mut keyword_tags) = (FxHashMap::default(), FxHashMap::default());
    for keyword in &rule.keywords {
        let tag = *keyword_tags.entry(keyword.kind).or_insert_with(|| tags.add(bare(keyword.kind)));
        nfa.keyword(&keyword.word, plain.ignores_keyword_case, Verdict::Tag(tag));
        keywords
            .entry(if plain.ignores_keyword_case { fold_keyword(&keyword.word) } else { keyword.word.clone() })
            .or_insert(tag);
    }
    let mut refinements = Vec::new();
    for refinement in &rule.refinements {
        let hir = refinement.pattern.form()?.well_formed();
        let tag = tags.add(TagInfo { value: refinement.pattern.value_fn(), ..bare(refinement.kind) });
        // A refinement sees the token alone, but an assertion in the automaton would see its neighbours.
        let needs_text = refinement.needs_value || !hir.properties().look_set().is_empty();
        let seen = if hir.properties().look_set().is_empty() {
            hir.clone()
        } else {
            crate::pattern::parse_regex("(?s:.+)", false).map_err(|mistake| mistake.message)?
        };
        nfa.refinement(&seen, if needs_text { Verdict::Classify } else { Verdict::Tag(tag) });
        refinements.push(CompiledRefinement::new(hir, refinement.needs_value.then(|| refinement.pattern.clone()), tag));
    }

    let (mut before, mut ahead) = (Vec::new(), Vec::new());
    for condition in rule.conditions.iter().cloned() {
        match condition {
            Condition::FollowedBy { pattern, wanted } => ahead.push(Lookahead { pattern, wanted, entry: 0 }),
            other => before.push(other),
        }
    }
    let action = plain.action.as_ref().map(|action| match action {
        Action::Push(mode) => Action::Push(mode_ids[mode.as_str()]),
        Action::Switch(mode) => Action::Switch(mode_ids[mode.as_str()]),
        Action::Pop => Action::Pop,
    });
    let here_document = rule.here_document.as_ref().map(|document| CompiledHereDocument {
        settings: document.clone(),
        closed: tags.add(TagInfo::of_kind(document.kind)),
        unclosed: tags.add(
            TagInfo::of_kind(document.kind).with_error("unclosed here-document: no line holds just its closing word"),
        ),
    });
    let words = rule.keywords.iter().map(|keyword| keyword.word.clone()).collect();
    let ignores_keyword_case = plain.ignores_keyword_case;
    Ok(CompiledRule {
        pattern: pattern.clone(),
        tag,
        malformed,
        words,
        keywords,
        ignores_keyword_case,
        refinements,
        before,
        ahead,
        action,
        here_document,
    })
}

fn compile_modes(
    grammar: &Grammar<KindId>,
    names: &[&str],
    mode_ids: &FxHashMap<&str, u16>,
    tags: &mut TagTable,
) -> Vec<CompiledMode> {
    let error = |message: &str| TagInfo::of_kind(grammar.error).with_error(message);
    let no_rule = tags.add(TagInfo { foreign: true, ..error("no rule matches this text") });
    let compile = |name: &&str| {
        let settings = grammar.settings_of(name);
        CompiledMode {
            name: settings.name,
            rules: Vec::new(),
            first_wins: settings.matching == Some(Matching::First),
            // A token of the error kind always has an error.
            unmatched: settings.unmatched.filter(|&kind| kind != grammar.error).map_or(no_rule, |kind| {
                tags.add(TagInfo { trivia: grammar.trivia.contains(&kind), ..TagInfo::of_kind(kind) })
            }),
            unclosed: settings.unclosed.map(|message| tags.add(error(&message))),
        }
    };
    let mut modes: Vec<CompiledMode> = names.iter().map(compile).collect();
    for (index, rule) in (0..).zip(&grammar.rules) {
        rule.plain.modes.iter().for_each(|name| modes[mode_ids[name.as_str()] as usize].rules.push(index));
    }
    modes.iter_mut().for_each(|mode| mode.rules.dedup());
    modes
}

fn plan_modes(modes: &[CompiledMode], rules: &[CompiledRule], tags: &TagTable) -> Vec<ModePlan> {
    let plan = |mode: &CompiledMode| ModePlan {
        first_wins: mode.first_wins,
        unmatched: Some(mode.unmatched).filter(|&tag| tags[tag].error.is_none()),
        likely_parent: 0,
    };
    let mut plans: Vec<ModePlan> = modes.iter().map(plan).collect();
    for (parent, mode) in modes.iter().enumerate().rev() {
        for &rule in &mode.rules {
            if let Some(Action::Push(child)) = rules[rule as usize].action {
                plans[child as usize].likely_parent = parent as u16;
            }
        }
    }
    plans
}
