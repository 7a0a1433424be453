//! What the compiled lexer can tell about its grammar, for the linter, snapshot tests, completion and searches.

use std::borrow::Cow;

use super::lexer::Lexer;
use crate::lexer::automaton::questions::search;
use crate::lexer::automaton::{Determinizer, ModeId, NfaBuilder, Standing, Verdict};
use crate::lexer::scan::{Place, Prober, ScanState, Scanner};
use crate::lexer::table::Entry;
use crate::token::{Excerpt, Token, TokenKind, TokenList};

impl<K: TokenKind> Lexer<K> {
    /// Whether the whole automaton was small enough to build.
    pub(crate) fn is_compiled(&self) -> bool {
        self.program().table.is_some()
    }

    pub(crate) fn declaration(&self) -> Option<crate::source::Declaration> {
        self.program().declaration.clone()
    }

    /// For each rule, whether some text makes it win, or may if its conditions or its parser agree.
    pub(crate) fn possible_winners(&self) -> Option<Vec<bool>> {
        let program = self.program();
        let dfa = program.dfa.as_ref()?;
        let mut wins = vec![false; program.rules.len()];
        for &root in program.starts.roots.iter().collect::<std::collections::BTreeSet<_>>() {
            search(dfa, &program.nfa, root, |hit| {
                wins[hit.rule as usize] = true;
                false
            });
        }
        Some(wins)
    }

    /// A shortest text that the pattern of `rule` matches, or starts with.
    pub(crate) fn sample_of(&self, rule: usize) -> Option<String> {
        let program = self.program();
        let mut nfa = NfaBuilder::default();
        // The verdict only tells well-formed tokens from the rest, which make worse samples.
        let verdict = |ending: &_| {
            if let crate::pattern::Ending::Malformed(_) = ending { Verdict::Classify } else { Verdict::Tag(0) }
        };
        let rule = nfa.rule(program.rules[rule].pattern.form().ok()?, Standing::default(), verdict);
        let root = nfa.root(&[rule], false);
        let nfa = nfa.finish(program.limits.grammar_size)?;
        search(&Determinizer::complete(&nfa, program.limits.automaton_states)?, &nfa, root, |hit| {
            hit.verdict != Verdict::Classify
        })
    }

    /// The rule that wins at the start of `text` in `mode`, and the length of its token.
    pub(crate) fn winner(&self, mode: &str, text: &str) -> Option<(usize, usize)> {
        let state = ScanState::at(Entry { mode: self.program().mode_named(mode)?, ..Entry::default() });
        let raw = Scanner::new(Place { at: 0, state }).step(&self.job(text)).ok()??;
        Some((self.program().tags[raw.tag()].rule? as usize, raw.end()))
    }

    /// The tokens of `text` before any pass has joined or renamed them.
    pub(crate) fn scanned<'a>(&'a self, text: &'a str) -> TokenList<'a, K> {
        let (job, mut scanner) = (self.job(text), Scanner::default());
        let tokens: Vec<_> = std::iter::from_fn(|| scanner.step(&job).ok()?).collect();
        TokenList::new(self.meanings(), Excerpt::whole(text), Cow::Owned(tokens.into()))
    }

    /// A function that gives the token of a mode, by its number, at any offset of `text`.
    pub(crate) fn prober<'a>(&'a self, text: &'a str) -> impl FnMut(u16, usize) -> Option<Token<'a, K>> {
        let (job, mut prober) = (self.job(text), Prober::new());
        move |mode, at| {
            Some(Token::unpack(
                self.meanings(),
                text,
                0,
                at,
                (at >= job.floor).then(|| prober.probe(&job, ModeId::new(mode.into()), at))??,
            ))
        }
    }

    /// The keywords of `mode`, each with whether it may be in any case.
    pub(crate) fn keywords_of(&self, mode: &str) -> impl Iterator<Item = (&str, bool)> {
        let program = self.program();
        let rules = program.mode_named(mode).into_iter().flat_map(|mode| &program.modes[mode.index()].rules);
        rules
            .map(|&rule| &program.rules[rule as usize])
            .flat_map(|rule| rule.words.iter().map(|word| (word.as_str(), rule.ignores_keyword_case)))
    }
}
