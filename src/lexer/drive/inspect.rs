//! What the compiled lexer can tell about its grammar, for the linter, snapshot tests, completion and searches.

use std::borrow::Cow;

use nomlex_compiler::automaton::questions::{sample, search};
use nomlex_runtime::ids::ModeId;

use super::lexer::Lexer;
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
        for &root in program.roots.all.iter().collect::<std::collections::BTreeSet<_>>() {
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
        sample(program.rules[rule].pattern.form(), program.limits.grammar_size, program.limits.automaton_states)
    }

    /// The rule that wins at the start of `text` in `mode`, and the length of its token.
    pub(crate) fn winner(&self, mode: &str, text: &str) -> Option<(usize, usize)> {
        let state = ScanState::at(Entry { mode: self.program().mode_named(mode)?, ..Entry::default() });
        let raw = Scanner::new(Place { at: 0, state }).step(&self.job(text)).ok()??;
        Some((self.program().tags[raw.tag()].rule? as usize, raw.end()))
    }

    /// The tokens of `text` before any pass has joined or renamed them.
    pub(crate) fn scanned<'a>(&'a self, text: &'a str) -> TokenList<'a, K> {
        let job = self.job(text);
        let mut scanner = Scanner::default();
        let tokens: Vec<_> = std::iter::from_fn(|| scanner.step(&job).ok()?).collect();
        TokenList::new(self.meanings(), Excerpt::whole(text), Cow::Owned(tokens.into()))
    }

    /// A function that gives the token of a mode, by its number, at any offset of `text`.
    pub(crate) fn prober<'a>(&'a self, text: &'a str) -> impl FnMut(u16, usize) -> Option<Token<'a, K>> {
        let job = self.job(text);
        let mut prober = Prober::new();
        move |mode, at| {
            if at < job.floor {
                return None;
            }
            let raw = prober.probe(&job, ModeId(mode), at)?;
            Some(Token::unpack(self.meanings(), text, 0, at, raw))
        }
    }

    /// The keywords of `mode`, each with whether it may be in any case.
    pub(crate) fn keywords_of(&self, mode: &str) -> impl Iterator<Item = (&str, bool)> {
        let program = self.program();
        let ids = program.mode_named(mode).into_iter().flat_map(|mode| &program.modes[mode.index()].rules);
        let rules = ids.map(|&id| &program.spec.rules[id as usize]);
        rules.flat_map(|rule| rule.keywords.iter().map(|(word, _)| (word.as_str(), rule.ignores_keyword_case)))
    }
}
