//! Gives each tag its meaning for a token's user: the compiler's facts, with the user's kind and the grammar's functions.

use std::sync::Arc;

use nomlex_compiler::program::{Decoding, TagFacts};
use rustc_hash::FxHashMap;

use crate::lexer::compiled::Program;
use crate::pattern::Pattern;
use crate::token::{Highlight, KindId, Meaning, TagInfo, TokenKind, ValueFn, value_fn};

/// `kinds` are by their numbers. Of the classes that are `stated` for one kind, the first counts.
pub(super) fn meanings<K: TokenKind>(
    program: &Program,
    kinds: &[K],
    stated: &[(KindId, Highlight)],
) -> Vec<Meaning<K>> {
    let stated: FxHashMap<KindId, Highlight> = stated.iter().rev().copied().collect();
    let highlight =
        |(id, name): (KindId, &String)| stated.get(&id).copied().unwrap_or_else(|| Highlight::of_kind(name));
    let highlights: Vec<Highlight> = (0..).zip(&program.spec.kinds).map(highlight).collect();
    let quotes: Vec<Option<Arc<str>>> =
        program.functions.iter().map(|rule| rule.pattern.quote().map(Arc::from)).collect();
    program.tags.map(|facts| {
        let quote = match facts.rule {
            Some(rule) if facts.is_of_pattern => quotes[rule as usize].clone(),
            _ => None,
        };
        let info = TagInfo { highlight: highlights[facts.kind as usize], quote, ..info_of(program, facts) };
        Meaning { kind: kinds[facts.kind as usize], info }
    })
}

fn info_of(program: &Program, facts: &TagFacts) -> TagInfo {
    let mut info = TagInfo {
        kind: facts.kind,
        trivia: facts.is_trivia,
        foreign: facts.is_foreign,
        is_eof: facts.is_eof,
        rule: facts.rule,
        error: facts.error.clone(),
        value: facts.decoding.as_ref().and_then(|decoding| decoder(program, facts, decoding)),
        ..TagInfo::default()
    };
    if let Some(rule) = facts.rule {
        let rule = &program.functions[rule as usize];
        info.rule_id = rule.id;
        if facts.is_malformed && rule.pattern.calls_user() {
            let pattern = rule.pattern.clone();
            info.cause = Some(Arc::new(move |text: &str| pattern.cause(text, 0)));
        }
    }
    info
}

/// The decoder of a token, which first takes off the text that passes may have joined to it.
fn decoder(program: &Program, facts: &TagFacts, decoding: &Decoding) -> Option<ValueFn> {
    let decode = program.decoder(decoding.decoder)?;
    if decoding.heads.is_none() && !decoding.has_tail {
        return Some(decode);
    }
    let pattern_of = |rule: u32| program.functions[rule as usize].pattern.clone();
    let heads: Vec<Pattern> = decoding.heads.iter().flat_map(|heads| heads.iter().copied()).map(pattern_of).collect();
    let own: Option<Pattern> = if decoding.has_tail { facts.rule.map(pattern_of) } else { None };
    Some(value_fn(move |text| {
        let text = without_heads(text, &heads);
        match &own {
            Some(own) => decode(&text[..own.scan(text, 0).found?.end]),
            None => decode(text),
        }
    }))
}

fn without_heads<'t>(text: &'t str, heads: &[Pattern]) -> &'t str {
    let mut start = 0;
    loop {
        let ends = heads.iter().filter_map(|head| head.scan(text, start).found).map(|found| found.end);
        match ends.filter(|&end| start < end && end < text.len()).max() {
            Some(end) => start = end,
            None => return &text[start..],
        }
    }
}
