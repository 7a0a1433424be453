//! From a grammar to a lexer.

use rustc_hash::{FxHashMap, FxHashSet};

use super::automaton::{
    CODES, Determinizer, Dfa, ModeId, ModePlan, Nfa, NfaBuilder, Plan, RulePlan, Standing, Table, TagPlan, build_table,
};
use super::build_rule::{compile_rule, verdict};
use super::callers::{Caller, Callers};
use super::handle::Lexer;
use super::program::{CompiledMode, CompiledRule, Effect, Hindsight, Program, Role};
use crate::grammar::{Action, Condition, Grammar, GrammarError, Limits, Matching};
use crate::pass::Binding;
use crate::pattern::Pattern;
use crate::source::{Diagnostic, Origin};
use crate::token::{Highlight, KindId, Meaning, Tag, TagInfo, TagTable, TokenKind, as_name, kind_name};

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
        let stated: FxHashMap<KindId, Highlight> = grammar.highlights.iter().rev().copied().collect();
        let highlight =
            |(id, &kind)| stated.get(&id).copied().unwrap_or_else(|| Highlight::of_kind(&kind_name::<K>(kind)));
        let highlights: Vec<Highlight> = (0..).zip(&kinds).map(highlight).collect();
        let meanings = program.tags.map(|info| Meaning {
            kind: kinds[info.kind as usize],
            info: TagInfo { highlight: highlights[info.kind as usize], ..info.clone() },
        });
        Ok(Lexer::new(program, meanings))
    }
}

fn compile(grammar: &Grammar<KindId>, mark: Option<KindId>) -> Result<Program, Diagnostic> {
    let names = grammar.mode_names();
    let mode_ids: FxHashMap<&str, ModeId> = names.iter().copied().zip((0..).map(ModeId::new)).collect();
    let limits = grammar.plain.limits.unwrap_or_default();
    let refusal = |message: String| Origin::report(grammar.plain.origin.as_ref(), message);
    let mut tags = TagTable { infos: vec![TagInfo::of_kind(grammar.error); CODES], overflowed: false };
    let mut nfa = NfaBuilder::default();

    let rules = (0..)
        .zip(&grammar.rules)
        .map(|(index, rule)| compile_rule(rule, index, &grammar.trivia, &mode_ids, &mut tags, &mut nfa));
    let mut rules: Vec<CompiledRule> = rules.collect::<Result<_, _>>().map_err(Diagnostic::unplaced)?;
    let mut modes = compile_modes(grammar, &names, &mut tags);
    modes.iter().for_each(|mode| _ = nfa.root(&mode.rules, mode.first_wins));
    for ahead in rules.iter_mut().flat_map(|rule| &mut rule.ahead) {
        let form = ahead.pattern.form().map_err(Diagnostic::unplaced)?;
        let rule = nfa.rule(form, Standing::default(), |ending| verdict(ending, |_| 0));
        ahead.root = nfa.root(&[rule], false);
    }
    let nfa = nfa.finish(limits.grammar_size).ok_or_else(|| refusal(limits.grammar_too_large()))?;
    let dfa = Determinizer::complete(&nfa, limits.automaton_states);
    let table = dfa.as_ref().and_then(|dfa| compile_table(dfa, &nfa, &modes, &rules, &mut tags, limits));
    let (table, tags_of_codes) = table.unzip();
    let tags_of_codes = tags_of_codes.unwrap_or_default();
    dfa.iter().for_each(|dfa| find_callers(dfa, &nfa, &mut modes, &rules));

    let trivia_kind = || grammar.rules.iter().find(|rule| rule.plain.trivia).map(|rule| rule.kind);
    let mark = mark.or_else(trivia_kind).or(grammar.unmatched).unwrap_or(grammar.error);
    let overworked = tags.add(TagInfo::of_kind(grammar.error).with_error(&limits.too_much_backtracking()));
    let misused = misused_tags(&mut tags, &tags_of_codes, &rules, limits);
    let patterns: Vec<Pattern> = rules.iter().map(|rule| rule.pattern.clone()).collect();
    let mut binding = Binding { tags: &mut tags, patterns: &patterns, error: grammar.error };
    let (pass_names, passes): (_, Vec<_>) = grammar.passes.iter().map(|pass| pass.bind(&mut binding)).unzip();
    let byte_order_mark = tags.add(TagInfo { trivia: true, ..TagInfo::of_kind(mark) });
    let eof = grammar.eof.map(|kind| tags.add(TagInfo { is_eof: true, ..TagInfo::of_kind(kind) }));
    if tags.overflowed {
        return Err(refusal(format!("a lexer can have at most {} sorts of token", Tag::MAX)));
    }

    let (watched_kinds, watched_texts) = watch(&mut rules);
    let watches_previous = !watched_kinds.is_empty() || !watched_texts.is_empty();
    let acts = |rule: &CompiledRule| rule.action.is_some() || rule.here_document.is_some() || rule.terminator.is_some();
    let of_passes = passes.iter().any(|pass| pass.looks_behind()).then_some(Hindsight::Character);
    let patterns_ahead = rules.iter().flat_map(|rule| &rule.ahead).map(|ahead| &ahead.pattern);
    let lacks_promise =
        patterns_ahead.chain(&patterns).any(|pattern| pattern.form().is_ok_and(|form| form.lacks_promise));
    Ok(Program {
        effects: effects(&tags, &rules, &modes, &misused, &watched_kinds),
        tags_of_codes,
        is_shown: tags.map(|info| !info.trivia || info.error.is_some()),
        is_stateless: !watches_previous && !rules.iter().any(acts),
        lacks_promise,
        has_callers: modes.iter().any(|mode| !mode.callers.is_empty()),
        hindsight: rules.iter().map(hindsight).chain(of_passes).max().unwrap_or(Hindsight::Nothing),
        declaration: grammar.declaration(),
        rules,
        modes,
        tags,
        misused,
        passes,
        pass_names,
        byte_order_mark,
        eof,
        overworked,
        watched_texts,
        watches_previous,
        nfa,
        dfa,
        table,
        limits,
    })
}

fn compile_modes(grammar: &Grammar<KindId>, names: &[&str], tags: &mut TagTable) -> Vec<CompiledMode> {
    let error = |message: &str| TagInfo::of_kind(grammar.error).with_error(message);
    let no_rule = tags.add(TagInfo { foreign: true, ..error("no rule matches this text") });
    let compile = |(name, rules): (&&str, Vec<usize>)| {
        let settings = grammar.settings_of(name);
        let rules: Vec<u32> = rules.into_iter().map(|rule| rule as u32).collect();
        CompiledMode {
            name: settings.name,
            ranks: (!rules.is_sorted()).then(|| rules.iter().copied().zip(0..).collect()),
            rules,
            first_wins: settings.matching == Some(Matching::First),
            inherits: !settings.inherits.is_empty(),
            // A token of the error kind always has an error.
            unmatched: settings.unmatched.filter(|&kind| kind != grammar.error).map_or(no_rule, |kind| {
                tags.add(TagInfo { trivia: grammar.trivia.contains(&kind), ..TagInfo::of_kind(kind) })
            }),
            unclosed: settings.unclosed.map(|message| tags.add(error(&message))),
            callers: Callers::default(),
        }
    };
    names.iter().zip(grammar.rules_by_mode()).map(compile).collect()
}

/// The table, and the tag that each code stands for. The first tags become copies of those.
fn compile_table(
    dfa: &Dfa,
    nfa: &Nfa,
    modes: &[CompiledMode],
    rules: &[CompiledRule],
    tags: &mut TagTable,
    limits: Limits,
) -> Option<(Table, Vec<Tag>)> {
    let of_tag = |tag: Tag| match tags[tag].rule.map(|rule| &rules[rule as usize]) {
        Some(rule) if rule.here_document.is_some() || rule.terminator.is_some() => TagPlan::More,
        rule => rule.and_then(|rule| rule.action).map_or(TagPlan::Nothing, TagPlan::Mode),
    };
    let of_rule = |rule: &CompiledRule| RulePlan {
        is_preferred: rule.is_preferred,
        looks_back: !rule.before.is_empty(),
        ahead: rule.ahead.iter().map(|ahead| (ahead.root, ahead.wanted)).collect(),
    };
    let plan =
        Plan { modes: plan_modes(modes, rules, tags), rules: rules.iter().map(of_rule).collect(), of_tag: &of_tag };
    let (table, codes) = build_table(dfa, &nfa.alphabet, &plan, limits.automaton_states)?;
    let mut tags_of_codes = vec![0; CODES];
    for (code, tag) in codes {
        (tags.infos[code.index()], tags_of_codes[code.index()]) = (tags[tag].clone(), tag);
    }
    Some((table, tags_of_codes))
}

fn plan_modes(modes: &[CompiledMode], rules: &[CompiledRule], tags: &TagTable) -> Vec<ModePlan> {
    let plan = |mode: &CompiledMode| ModePlan {
        first_wins: mode.first_wins,
        inherits: mode.inherits,
        unmatched: Some(mode.unmatched).filter(|&tag| tags[tag].error.is_none()),
        likely_parent: ModeId::MAIN,
    };
    let mut plans: Vec<ModePlan> = modes.iter().map(plan).collect();
    for (parent, mode) in modes.iter().enumerate().rev() {
        for action in mode.rules.iter().filter_map(|&rule| rules[rule as usize].action) {
            if let Action::Push(child) = action {
                plans[child.index()].likely_parent = ModeId::new(parent);
            }
        }
    }
    // Most that is ever popped in `main` was pushed there.
    plans[0].likely_parent = ModeId::MAIN;
    plans
}

fn find_callers(dfa: &Dfa, nfa: &Nfa, modes: &mut [CompiledMode], rules: &[CompiledRule]) {
    /// Searching takes time, and a later mode is only slower without it.
    const MOST_MODES: usize = 64;
    let is_caller = |rule: u32| {
        Some(&rules[rule as usize])
            .is_some_and(|rule| rule.parser.is_some() && rule.before.is_empty() && rule.ahead.is_empty())
    };
    let with_callers = modes.iter_mut().enumerate().filter(|(_, mode)| mode.rules.iter().any(|&rule| is_caller(rule)));
    for (index, mode) in with_callers.take(MOST_MODES) {
        mode.callers = Callers::new(dfa, nfa, ModeId::new(index), |index| {
            let (rule, rank) = (&rules[index as usize], mode.rank(index));
            let is_plain = rule.keywords.is_empty() && rule.refinements.is_empty();
            let (tag, wins_at_once) = (is_plain.then_some(rule.tag), mode.first_wins || rule.is_preferred);
            let parser = rule.parser.clone().filter(|_| is_caller(index))?;
            Some((rank, Caller::new(parser, index, tag, wins_at_once)))
        });
    }
}

fn misused_tags(tags: &mut TagTable, tags_of_codes: &[Tag], rules: &[CompiledRule], limits: Limits) -> Vec<Tag> {
    let too_deep = format!("modes are nested past the limit `mode_depth` of {}", limits.mode_depth);
    let mut misused = tags.variants(|info| match rules[info.rule? as usize].action? {
        Action::Push(_) | Action::PushCurrent => Some(info.clone().with_error(&too_deep)),
        Action::Pop => Some(info.clone().with_error("there is nothing open for this to close")),
        Action::Switch(_) | Action::PopIfPushed => None,
    });
    // The tag must not tell which scanner found the token, as saved states are compared by it.
    tags_of_codes.iter().enumerate().for_each(|(code, &tag)| misused[code] = misused[tag as usize]);
    // A token that is taken again is misused again.
    misused.extend((misused.len()..tags.infos.len()).map(|tag| tag as Tag));
    misused
}

/// The kinds and the texts that conditions ask about. The conditions learn the numbers of their texts.
fn watch(rules: &mut [CompiledRule]) -> (FxHashSet<KindId>, FxHashMap<Box<str>, u32>) {
    let (mut watched_kinds, mut watched_texts) = (FxHashSet::default(), FxHashMap::default());
    for behind in rules.iter_mut().flat_map(|rule| &mut rule.before) {
        match &behind.condition {
            Condition::AfterKind { kinds, .. } => watched_kinds.extend(kinds),
            Condition::AfterText { texts, .. } => {
                for text in texts {
                    let count = watched_texts.len() as u32;
                    behind.texts.push(*watched_texts.entry(text.as_str().into()).or_insert(count));
                }
                behind.texts.sort_unstable();
            }
            _ => {}
        }
    }
    (watched_kinds, watched_texts)
}

fn effects(
    tags: &TagTable,
    rules: &[CompiledRule],
    modes: &[CompiledMode],
    misused: &[Tag],
    watched: &FxHashSet<KindId>,
) -> Vec<Effect> {
    let mut effects = tags.map(|info| {
        let rule = info.rule.map(|rule| &rules[rule as usize]);
        let role = match rule.filter(|_| info.error.is_none()) {
            Some(rule) if rule.here_document.is_some() => Role::Announces,
            Some(rule) if rule.terminator.is_some() => Role::SetsTerminator,
            _ if info.is_eof => Role::Ends,
            _ => Role::None,
        };
        let kind = rule.and_then(|rule| rule.counts_as).unwrap_or(info.kind);
        let watched_kind = watched.contains(&kind).then_some(kind);
        Effect { action: rule.and_then(|rule| rule.action), watched_kind, is_trivia: info.trivia, role }
    });
    let bodies = rules.iter().flat_map(|rule| &rule.here_document).flat_map(|body| [body.closed, body.unclosed]);
    bodies.for_each(|tag| effects[tag as usize].role = Role::Body);
    modes.iter().flat_map(|mode| mode.unclosed).for_each(|tag| effects[tag as usize].role = Role::Closes);
    misused.iter().enumerate().for_each(|(tag, &variant)| effects[variant as usize] = effects[tag]);
    effects
}

fn hindsight(rule: &CompiledRule) -> Hindsight {
    let of_conditions = rule.before.iter().map(|behind| match behind.condition {
        Condition::LineStart => Hindsight::Lines,
        Condition::StartsWhere(_) => Hindsight::Character,
        _ => Hindsight::Nothing,
    });
    let looks_behind = rule.pattern.form().is_ok_and(|form| form.looks_behind());
    of_conditions.fold(if looks_behind { Hindsight::Context } else { Hindsight::Nothing }, Hindsight::max)
}
