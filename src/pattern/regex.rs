use std::ops::Range;
use std::sync::OnceLock;

use regex_automata::meta::Regex;
use regex_automata::nfa::thompson::{self, NFA, WhichCaptures};
use regex_automata::util::captures::Captures;
use regex_automata::{Anchored, Input};
use regex_syntax::hir::Hir;

use super::{Block, Ending, Form, Match, Pattern, Scan, Window};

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
    pub(crate) fn written(&self) -> Option<&Written> {
        self.block::<Regular>()?.written.as_ref()
    }
}

pub(crate) fn regex_of(hir: Hir) -> Pattern {
    Pattern::new(Regular::new(Form::regular(hir)))
}

pub(crate) struct RegexMistake {
    pub message: String,
    /// The bytes of the regex at fault.
    pub range: Range<usize>,
}

pub(crate) fn parse_regex(source: &str, ignore_case: bool) -> Result<Hir, RegexMistake> {
    regex_syntax::ParserBuilder::new().case_insensitive(ignore_case).build().parse(source).map_err(|error| {
        let (message, span) = match &error {
            regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(error.span())),
            regex_syntax::Error::Translate(error) => (error.kind().to_string(), Some(error.span())),
            other => (other.to_string(), None),
        };
        RegexMistake { message, range: span.map_or(0..source.len(), |span| span.start.offset..span.end.offset) }
    })
}

/// A regex that is compiled on first use, as the automaton usually stands in for it.
pub(crate) struct LazyRegex {
    arms: Vec<Hir>,
    groups: WhichCaptures,
    compiled: OnceLock<Option<Regex>>,
    threads: OnceLock<Option<NFA>>,
}

impl LazyRegex {
    /// Matches the first of `arms` that can.
    pub fn new(arms: Vec<Hir>) -> Self {
        LazyRegex { arms, groups: WhichCaptures::Implicit, compiled: OnceLock::new(), threads: OnceLock::new() }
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

    /// The offset up to which text can change the match at `at`.
    pub fn reach(&self, text: &str, at: usize) -> usize {
        let config = thompson::Config::new().which_captures(WhichCaptures::None);
        let nfa = self.threads.get_or_init(|| NFA::compiler().configure(config).build_many_from_hir(&self.arms).ok());
        nfa.as_ref().map_or(usize::MAX, |nfa| super::reach::reach(nfa, text, at))
    }

    fn get(&self) -> Option<&Regex> {
        let config = || {
            Regex::config().which_captures(self.groups).nfa_size_limit(Some(1 << 30)).auto_prefilter(false).dfa(false)
        };
        self.compiled.get_or_init(|| Regex::builder().configure(config()).build_many_from_hir(&self.arms).ok()).as_ref()
    }
}

fn anchored(text: &str, at: usize) -> Input<'_> {
    Input::new(text).range(at..).anchored(Anchored::Yes)
}

/// A pattern whose meaning is its regular form.
pub(super) struct Regular {
    endings: Vec<Ending>,
    regex: LazyRegex,
    written: Option<Written>,
}

impl Regular {
    pub fn new(form: Form) -> Self {
        let (arms, endings) = form.branches.into_iter().map(|branch| (branch.hir, branch.ending)).unzip();
        Regular { endings, regex: LazyRegex::new(arms), written: None }
    }
}

impl Block for Regular {
    fn scan(&self, text: &str, at: usize) -> Scan<'_> {
        let found = self.regex.find(text, at).map(|(arm, end)| Match { end, error: self.endings[arm].error() });
        Scan { found, horizon: usize::MAX }
    }

    fn scan_window(&self, window: Window, at: usize) -> Scan<'_> {
        Scan { horizon: self.regex.reach(window.text, at), ..self.scan(window.text, at) }
    }

    fn form(&self) -> Result<Form, String> {
        Ok(Form::of(self.regex.arms.iter().cloned().zip(self.endings.iter().cloned())))
    }
}
