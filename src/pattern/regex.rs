use std::ops::Range;
use std::sync::OnceLock;

use regex_automata::meta::Regex;
use regex_automata::nfa::thompson::WhichCaptures;
use regex_automata::util::captures::Captures;
use regex_automata::{Anchored, Input};
use regex_syntax::hir::Hir;

use super::{Block, Ending, Form, Match, Pattern, Scan};

/// A regex, which means what it means in the `regex` crate, anchored at the token's start.
///
/// So `a|ab` matches `a`, and `/\*(?s:.*?)\*/` stops at the first `*/`. In a rule, `\b` and
/// `(?m)^` see the character before the token.
pub fn regex(source: &str) -> Pattern {
    parse_regex(source, false)
        .map_or_else(|mistake| Pattern::invalid(format!("invalid regex `{source}`: {}", mistake.message)), regex_of)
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
}

impl LazyRegex {
    /// Matches the first of `arms` that can.
    pub fn new(arms: Vec<Hir>) -> Self {
        LazyRegex { arms, groups: WhichCaptures::Implicit, compiled: OnceLock::new() }
    }

    pub fn with_groups(hir: Hir) -> Self {
        LazyRegex { groups: WhichCaptures::All, ..LazyRegex::new(vec![hir]) }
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
}

impl Regular {
    pub fn new(form: Form) -> Self {
        let (arms, endings) = form.branches.into_iter().map(|branch| (branch.hir, branch.ending)).unzip();
        Regular { endings, regex: LazyRegex::new(arms) }
    }
}

impl Block for Regular {
    fn scan(&self, text: &str, at: usize) -> Scan<'_> {
        let found = self.regex.find(text, at).map(|(arm, end)| {
            let error = if let Ending::Malformed(error) = &self.endings[arm] { Some(&**error) } else { None };
            Match { end, error }
        });
        Scan { found, horizon: found.map_or(at, |found| found.end) }
    }

    fn form(&self) -> Result<Form, String> {
        Ok(Form::of(self.regex.arms.iter().cloned().zip(self.endings.iter().cloned())))
    }
}
