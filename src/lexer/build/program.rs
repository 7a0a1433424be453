//! Puts a program together: the rules' tags first, then the automaton and its table, and last what follows from those.

use rustc_hash::FxHashMap;

use super::modes::{classify, compile_modes, find_callers, may_cut_tokens, roots};
use super::rule::{compile_rule, verdict};
use crate::grammar::{Condition, Grammar, GrammarError, Limits};
use crate::lexer::automaton::{Determinizer, ModeId, NfaBuilder, Standing};
use crate::lexer::compiled::{CompiledRule, Effect, Hindsight, Program, Role};
use crate::lexer::drive::Lexer;
use crate::lexer::table::{CODES, build_table};
use crate::pass::{Binding, BoundPasses, Paddings};
use crate::pattern::{Form, Pattern, Spellings};
use crate::source::{Diagnostic, Origin};
use crate::token::{Highlight, KindId, Meaning, Spelling, Tag, TagInfo, TagTable, TokenKind, as_name, kind_name};

impl<K: TokenKind> Grammar<K> {
    /// Checks the grammar and compiles it, which for a real language takes some milliseconds.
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
    let mut program = compile_rules(grammar, mark)?;
    add_table(&mut program);
    program.misused = misused_tags(&mut program);
    let patterns: Vec<Pattern> = program.rules.iter().map(|rule| rule.pattern.clone()).collect();
    let Program { tags, spellings, .. } = &mut program;
    let paddings = &mut Paddings::default();
    let mut binding = Binding { tags, spellings, patterns: &patterns, paddings, error: grammar.error };
    program.passes = BoundPasses::new(&grammar.passes, &mut binding);
    if program.tags.overflowed {
        return Err(refusal(grammar, format!("a lexer can have at most {} sorts of token", Tag::MAX)));
    }
    program.effects = effects(&program);
    program.is_shown = program.tags.map(|info| !info.trivia || info.error.is_some());
    let of_passes = program.passes.looks_behind.then_some(Hindsight::Character);
    program.hindsight = program.rules.iter().map(hindsight).chain(of_passes).max().unwrap_or(Hindsight::Nothing);
    Ok(program)
}

fn refusal(grammar: &Grammar<KindId>, message: String) -> Diagnostic {
    Origin::report(grammar.plain.origin.as_ref(), message)
}

/// A program that has no table and no passes yet.
fn compile_rules(grammar: &Grammar<KindId>, mark: Option<KindId>) -> Result<Program, Diagnostic> {
    let (names, limits) = (grammar.mode_names(), grammar.plain.limits.unwrap_or_default());
    let mode_ids: FxHashMap<&str, ModeId> = names.iter().copied().zip((0..).map(ModeId::new)).collect();
    let mut tags = TagTable::new(vec![TagInfo::of_kind(grammar.error); CODES]);
    let mut modes = compile_modes(grammar, &names, &mut tags);

    // Each class repeats the starts of all modes.
    let starts_of = |&rule: &u32| 1 + grammar.rules[rule as usize].keywords.len();
    let size: usize = modes.iter().flat_map(|mode| &mode.rules).map(starts_of).sum();
    let most_classes = (limits.grammar_size / size.max(1)).min(limits.automaton_states);
    let pass_texts =
        grammar.passes.iter().flat_map(|pass| pass.texts()).map(|texts| (&texts[..], false)).collect::<Vec<_>>();
    let sets_of_passes = pass_texts.len();
    let (spellings, classes, questions) = classify(grammar, pass_texts, most_classes);
    u32::try_from(classes.pairs()).map_err(|_| refusal(grammar, limits.grammar_too_large()))?;

    let mut nfa = NfaBuilder::default();
    let compile = |(index, rule)| {
        compile_rule(rule, index, classes.count().is_some(), &grammar.trivia, &mode_ids, &mut tags, &mut nfa)
    };
    let rules: Result<Vec<CompiledRule>, String> =
        (0..).zip(grammar.rules.iter().zip(questions)).map(compile).collect();
    let mut rules = rules.map_err(Diagnostic::unplaced)?;
    for ahead in rules.iter_mut().flat_map(|rule| &mut rule.ahead) {
        let form = ahead.pattern.form().map_err(Diagnostic::unplaced)?;
        let rule = nfa.rule(form, Standing::default(), |ending| verdict(ending, |_| 0));
        ahead.root = nfa.root(&[rule], false);
    }
    if classes.count().is_some() {
        nfa.spellings(&spellings.texts);
    }
    for rule in &rules {
        let refinements = rule.refinements.iter().flat_map(|refinement| refinement.whole.arms());
        let looks = refinements.fold(rule.pattern.looks(), |looks, arm| looks.union(arm.properties().look_set()));
        nfa.tell_apart(looks);
    }
    let starts = roots(&modes, &rules, &classes, &mut nfa);
    let nfa = nfa.finish(limits.grammar_size).ok_or_else(|| refusal(grammar, limits.grammar_too_large()))?;
    let dfa = Determinizer::complete(&nfa, limits.automaton_states);
    dfa.iter().for_each(|dfa| find_callers(dfa, &nfa, &starts, &mut modes, &rules));

    let trivia_kind = || grammar.rules.iter().find(|rule| rule.plain.trivia).map(|rule| rule.kind);
    let mark = mark.or_else(trivia_kind).or(grammar.unmatched).unwrap_or(grammar.error);
    let patterns = rules.iter().flat_map(|rule| rule.ahead.iter().map(|ahead| &ahead.pattern).chain([&rule.pattern]));
    let lacks_promise = patterns.flat_map(Pattern::form).any(|form| form.lacks_promise);
    let watches_previous = rules.iter().any(|rule| !rule.questions.is_empty());
    Ok(Program {
        spelled: spelled_tags(&mut tags, &rules, &spellings, sets_of_passes, may_cut_tokens(grammar)),
        overworked: tags.add(TagInfo::of_kind(grammar.error).with_error(&limits.too_much_backtracking())),
        reads_mark: grammar.plain.reads_mark,
        byte_order_mark: tags.add(TagInfo { trivia: true, ..TagInfo::of_kind(mark) }),
        eof: grammar.eof.map(|kind| tags.add(TagInfo { is_eof: true, ..TagInfo::of_kind(kind) })),
        is_stateless: !watches_previous && !rules.iter().any(|rule| rule.action.is_some() || rule.remembers()),
        has_callers: modes.iter().any(|mode| !mode.callers.is_empty()),
        declaration: grammar.declaration(),
        effects: Vec::new(),
        tags_of_codes: Vec::new(),
        is_shown: Vec::new(),
        misused: Vec::new(),
        passes: BoundPasses::default(),
        hindsight: Hindsight::Nothing,
        table: None,
        rules,
        modes,
        tags,
        spellings,
        classes,
        starts,
        lacks_promise,
        nfa,
        dfa,
        limits,
    })
}

/// Gives a regular rule a tag for each text that passes ask about and that it might match, so that they need not look.
fn spelled_tags(
    tags: &mut TagTable,
    rules: &[CompiledRule],
    spellings: &Spellings,
    sets: usize,
    may_be_cut: bool,
) -> FxHashMap<(Tag, Spelling), Tag> {
    let is_asked = |spelling: &Spelling| (0..sets).any(|set| spellings.members(set).contains(spelling));
    let asked: Vec<_> = spellings.texts.iter().filter(|(_, spelling)| is_asked(spelling)).collect();
    let mut spelled = FxHashMap::default();
    for tag in (0..tags.infos.len() as Tag).filter(|_| sets > 0) {
        let pattern = tags[tag].rule.map(|rule| &rules[rule as usize].pattern);
        let Some(pattern) = pattern.filter(|pattern| pattern.form().is_ok_and(Form::is_regular)) else { continue };
        tags.infos[tag as usize].spelling = Some(Spelling::OTHER);
        for (_, spelling) in asked.iter().filter(|(text, _)| may_be_cut || pattern.may_match(text)) {
            spelled
                .entry((tag, *spelling))
                .or_insert_with(|| tags.add(TagInfo { spelling: Some(*spelling), ..tags[tag].clone() }));
        }
    }
    spelled
}

/// The first tags become copies of those that the table's codes stand for.
fn add_table(program: &mut Program) {
    program.effects = effects(program);
    let dfa = program.dfa.as_ref().filter(|_| program.classes.count().is_some() && !program.tags.overflowed);
    let built =
        dfa.and_then(|dfa| build_table(&program.plan(dfa), &program.nfa.alphabet, program.limits.automaton_states));
    let Some((table, codes)) = built else { return };
    (program.table, program.tags_of_codes) = (Some(table), vec![0; CODES]);
    for (code, tag) in codes {
        (program.tags.infos[code.index()], program.tags_of_codes[code.index()]) = (program.tags[tag].clone(), tag);
    }
}

fn misused_tags(Program { tags, rules, limits, .. }: &mut Program) -> Vec<Tag> {
    let Limits { mode_depth, .. } = limits;
    let too_deep = format!("modes are nested past the limit `mode_depth` of {mode_depth}");
    let mut misused: Vec<Tag> = Vec::new();
    for tag in 0..tags.infos.len() as Tag {
        let error = match tags[tag].rule.and_then(|rule| rules[rule as usize].action) {
            Some(change) if change.pops > 0 && !change.is_lenient => Some("there is nothing open for this to close"),
            Some(change) if change.push.is_some() => Some(too_deep.as_str()),
            _ => None,
        };
        // Each gets a tag of its own, as that keeps the effect of the one that it was made of.
        misused.push(error.map_or(tag, |error| tags.add(tags[tag].clone().with_error(error))));
    }
    // A token that is taken again is misused again.
    misused.extend((misused.len()..tags.infos.len()).map(|tag| tag as Tag));
    misused
}

fn effects(Program { tags, rules, modes, misused, classes, .. }: &Program) -> Vec<Effect> {
    let mut effects = tags.map(|info| {
        let rule = info.rule.map(|rule| &rules[rule as usize]);
        let role = match rule {
            Some(rule) if rule.here_document.is_some() && info.error.is_none() => Role::Announces,
            Some(rule) if rule.terminator.is_some() && info.error.is_none() => Role::SetsTerminator,
            Some(rule) if rule.capture.is_some() => Role::Captures,
            _ if info.is_eof => Role::Ends,
            _ => Role::None,
        };
        let group = classes.group_of(rule.and_then(|rule| rule.counts_as).unwrap_or(info.kind));
        Effect {
            action: rule.and_then(|rule| rule.action),
            group,
            is_match: rule.is_some(),
            is_unseen: info.trivia && !rule.is_some_and(|rule| rule.is_seen),
            role,
        }
    });
    let bodies = rules.iter().flat_map(|rule| &rule.here_document).flat_map(|body| [body.closed, body.unclosed]);
    bodies.for_each(|tag| effects[tag as usize].role = Role::Body);
    modes.iter().flat_map(|mode| mode.unclosed).for_each(|tag| effects[tag as usize].role = Role::Closes);
    misused.iter().enumerate().for_each(|(tag, &variant)| effects[variant as usize] = effects[tag]);
    effects
}

fn hindsight(rule: &CompiledRule) -> Hindsight {
    let of_conditions = rule.before.iter().map(|condition| match condition {
        Condition::LineStart => Hindsight::Lines,
        _ => Hindsight::Character,
    });
    let looks_behind = rule.pattern.form().is_ok_and(|form| form.looks_behind());
    of_conditions.fold(if looks_behind { Hindsight::Context } else { Hindsight::Nothing }, Hindsight::max)
}
