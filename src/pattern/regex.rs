use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::OnceLock;

use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::meta::Regex;
use regex_automata::nfa::thompson::{self, NFA, WhichCaptures};
use regex_automata::util::captures::Captures;
use regex_automata::util::pool::Pool;
use regex_automata::{Anchored, Input, MatchKind};
use regex_syntax::hir::Hir;

use super::{Block, Ending, Form, Match, Pattern, Plain, Scan, Window, hir, parse_regex};
use crate::source::with_stack_for;

/// A regex, which means what it means in the `regex` crate, anchored at the token's start.
///
/// So `a|ab` matches `a`, and `/\*(?s:.*?)\*/` stops at the first `*/`. In a rule, `\b` and
/// `(?m)^` see the character before the token.
pub fn regex(source: &str) -> Pattern {
    match parse_regex(source, false) {
        Ok(hir) => written_regex(hir, Written { source: source.to_owned(), ignore_case: false }),
        Err(mistake) => Pattern::invalid(format!("invalid regex `{source}`: {}", mistake.message)),
    }
}

/// A regex as its author has it, for the linter.
pub(crate) struct Written {
    pub source: String,
    pub ignore_case: bool,
}

pub(crate) fn written_regex(hir: Hir, written: Written) -> Pattern {
    Pattern::new(Regular { written: Some(written), ..Regular::new(Form::regular(hir)) })
}

impl Pattern {
    /// The same regex taking its longest match, if it is one with no errors. It is only for a whole rule, as its horizon is not true.
    pub(crate) fn longest(&self) -> Option<Pattern> {
        let form =
            self.form().ok().filter(|form| matches!(&form.branches[..], [only] if only.ending == Ending::Token))?;
        Some(Pattern::new(Regular::new(Form { is_longest: true, ..form.clone() })).with_value_fn(self.value_fn()))
    }

    /// The regex with its groups.
    pub(crate) fn with_groups(&self) -> Option<LazyRegex> {
        let form = self.form().ok()?;
        Some(LazyRegex { is_longest: form.is_longest, ..LazyRegex::with_groups(vec![form.prefix()]) })
    }

    pub(crate) fn written(&self) -> Option<&Written> {
        self.block::<Regular>()?.written.as_ref()
    }
}

pub(crate) fn regex_of(hir: Hir) -> Pattern {
    Pattern::new(Regular::new(Form::regular(hir)))
}

/// A regex that is compiled on first use, as the automaton usually stands in for it.
pub(crate) struct LazyRegex {
    arms: Vec<Hir>,
    groups: WhichCaptures,
    is_longest: bool,
    compiled: OnceLock<Option<Regex>>,
    threads: OnceLock<Option<NFA>>,
    stepped: OnceLock<Option<Box<Stepped>>>,
}

/// An automaton that can be run a byte at a time, and so tells how far it has read.
struct Stepped {
    dfa: DFA,
    caches: Pool<Cache, Box<dyn Fn() -> Cache + Send + Sync + UnwindSafe + RefUnwindSafe>>,
}

impl Stepped {
    fn new(nfa: NFA) -> Option<Stepped> {
        let config = DFA::config().unicode_word_boundary(true).skip_cache_capacity_check(true);
        let dfa = DFA::builder().configure(config).build_from_nfa(nfa).ok()?;
        Some(Stepped { dfa: dfa.clone(), caches: Pool::new(Box::new(move || dfa.create_cache())) })
    }

    /// An offset that the match at `at` does not depend beyond, unless the text ends first, or `\b` meets more than ASCII.
    fn reach(&self, text: &str, at: usize) -> Option<usize> {
        let mut cache = self.caches.get();
        let mut state = self.dfa.start_state_forward(&mut cache, &anchored(text, at)).ok()?;
        for (offset, &byte) in (at..).zip(&text.as_bytes()[at..]) {
            state = self.dfa.next_state(&mut cache, state, byte).ok().filter(|state| !state.is_quit())?;
            if state.is_dead() {
                return Some(offset + 1);
            }
        }
        None
    }
}

impl LazyRegex {
    /// Matches the first of `arms` that can.
    pub fn new(arms: Vec<Hir>) -> Self {
        LazyRegex {
            arms,
            groups: WhichCaptures::Implicit,
            is_longest: false,
            compiled: OnceLock::new(),
            threads: OnceLock::new(),
            stepped: OnceLock::new(),
        }
    }

    pub fn with_groups(arms: Vec<Hir>) -> Self {
        LazyRegex { groups: WhichCaptures::All, ..LazyRegex::new(arms) }
    }

    pub fn arms(&self) -> &[Hir] {
        &self.arms
    }

    /// The arm that matches at `at`, and its end.
    pub fn find(&self, text: &str, at: usize) -> Option<(usize, usize)> {
        let found = self.get()?.search_half(&anchored(text, at))?;
        Some((found.pattern().as_usize(), found.offset()))
    }

    pub fn captures(&self, text: &str, at: usize) -> Option<Captures> {
        let regex = self.get()?;
        let mut captures = regex.create_captures();
        regex.search_captures(&anchored(text, at), &mut captures);
        captures.is_match().then_some(captures)
    }

    /// The text of `group` in a match that is known to be just `token`.
    pub fn group<'t>(&self, text: &'t str, token: Range<usize>, group: u32) -> Option<&'t str> {
        let regex = self.get()?;
        let mut captures = regex.create_captures();
        regex.search_captures(&Input::new(text).range(token).anchored(Anchored::Yes), &mut captures);
        Some(&text[captures.get_group(group as usize)?.range()])
    }

    /// What it takes to find the match at `at`, without the match.
    pub fn effort(&self, text: &str, at: usize) -> Scan<'static> {
        let config = || thompson::Config::new().which_captures(WhichCaptures::None);
        let build = || NFA::compiler().configure(config()).build_many_from_hir(&self.arms).ok();
        let nfa = self.threads.get_or_init(|| with_stack_for(&self.arms, build));
        let stepped = self.stepped.get_or_init(|| Stepped::new(nfa.clone()?).map(Box::new));
        let horizon = stepped.as_ref().and_then(|stepped| stepped.reach(text, at));
        let horizon = horizon.or_else(|| Some(super::reach::reach(nfa.as_ref()?, text, at))).unwrap_or(usize::MAX);
        Scan { found: None, horizon, work: horizon.min(text.len()) - at }
    }

    fn get(&self) -> Option<&Regex> {
        let config = || {
            Regex::config()
                .match_kind(if self.is_longest { MatchKind::All } else { MatchKind::LeftmostFirst })
                .which_captures(self.groups)
                .nfa_size_limit(Some(1 << 30))
                .auto_prefilter(false)
                .dfa(false)
        };
        let build = || Regex::builder().configure(config()).build_many_from_hir(&self.arms).ok();
        self.compiled.get_or_init(|| with_stack_for(&self.arms, build)).as_ref()
    }
}

fn anchored(text: &str, at: usize) -> Input<'_> {
    Input::new(text).range(at..).anchored(Anchored::Yes)
}

/// A pattern whose meaning is its regular form.
pub(super) struct Regular {
    plain: Plain,
    regex: OnceLock<LazyRegex>,
    written: Option<Written>,
}

impl Regular {
    pub fn new(form: Form) -> Self {
        Regular { plain: form.into(), regex: OnceLock::new(), written: None }
    }

    fn arms(&self) -> impl Iterator<Item = &Hir> {
        self.plain.form().branches.iter().map(|branch| &branch.hir)
    }
}

impl Block for Regular {
    fn scan(&self, Window { text, .. }: Window, at: usize) -> Scan<'_> {
        let form = self.plain.form();
        let regex = || LazyRegex { is_longest: form.is_longest, ..LazyRegex::new(self.arms().cloned().collect()) };
        let regex = self.regex.get_or_init(regex);
        let error_of = |arm: usize| form.branches[arm].ending.error().map(|error| &**error);
        let found = regex.find(text, at).map(|(arm, end)| Match { end, error: error_of(arm) });
        Scan { found, ..regex.effort(text, at) }
    }

    fn in_any_case(&self) -> Option<Pattern> {
        let arms: Vec<Hir> = match &self.written {
            Some(written) => vec![parse_regex(&written.source, true).ok()?],
            None => self.arms().map(hir::in_any_case).collect(),
        };
        if self.arms().eq(&arms) {
            return None;
        }
        let written =
            self.written.as_ref().map(|written| Written { source: written.source.clone(), ignore_case: true });
        let endings = self.plain.form().branches.iter().map(|branch| branch.ending.clone());
        Some(Pattern::new(Regular { written, ..Regular::new(Form::of(arms.into_iter().zip(endings))) }))
    }

    fn describe(&self) -> Result<Plain, String> {
        Ok(self.plain.clone())
    }
}
