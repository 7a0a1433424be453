use std::cmp::Reverse;
use std::sync::Arc;

use nom::Parser;
use nom::character::complete::anychar;
use nom::combinator::peek;

use super::options::strings;
use crate::grammar::{Grammar, Matching, Rule};
use crate::pass::Pass;
use crate::pattern::{
    Escapes, Pattern, Quoted, class, class_where, delimited, line_comment, literal, literals, parser, quoted,
};
use crate::token::intern;

/// Code-like text of any language: comments, strings, delimiters, and the text between them.
pub fn code() -> Code {
    Code {
        delimiters: Chars::Listed("(){}[],;:".chars().collect()),
        quotes: Chars::Listed(vec!['"', '\'', '`']),
        whitespace: class(r" \t\r\n"),
        line_comments: strings(["//"]),
        block_comments: vec![("/*".to_owned(), "*/".to_owned())],
        multiline_strings: true,
    }
}

/// The builder of [`code`].
#[derive(Clone)]
pub struct Code {
    delimiters: Chars,
    quotes: Chars,
    whitespace: Pattern,
    line_comments: Vec<String>,
    block_comments: Vec<(String, String)>,
    multiline_strings: bool,
}

#[derive(Clone)]
enum Chars {
    Listed(Vec<char>),
    Where(Arc<dyn Fn(char, Option<char>) -> bool + Send + Sync>),
}

/// The kinds of [`code`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CodeKind {
    /// `// why`, with its line break. Trivia.
    LineComment,
    /// `/* why */`. Trivia.
    MultiComment,
    /// `/* why`. Trivia, with an error.
    UnclosedComment,
    /// `"a\"b"`. Its value is the unescaped content.
    String,
    /// `"a`, with an error.
    UnclosedString,
    /// A run of whitespace. Trivia.
    Space,
    /// Anything else.
    Text,
    /// One delimiter. Its name is the character itself.
    Delimiter(char),
    /// A delimiter beyond ASCII that a predicate chose, since kinds are fixed when the lexer is built.
    OtherDelimiter,
    /// Only rules and modes of your own can lead to this.
    Error,
}

impl CodeKind {
    /// The name that the kind has in the registry's `code`.
    pub fn name(self) -> &'static str {
        match self {
            CodeKind::Delimiter(c) => intern(c.encode_utf8(&mut [0; 4])),
            other => intern(&crate::token::kind_name(other)),
        }
    }
}

impl Code {
    /// The characters that are tokens by themselves. The default is `( ) { } [ ] , ; :`.
    pub fn delimiters(self, delimiters: impl IntoIterator<Item = char>) -> Self {
        Code { delimiters: Chars::Listed(delimiters.into_iter().collect()), ..self }
    }

    /// Chooses delimiters by a test of a character and the one before it. That is slower than a list.
    pub fn delimiters_where(self, test: impl Fn(char, Option<char>) -> bool + Send + Sync + 'static) -> Self {
        Code { delimiters: Chars::Where(Arc::new(test)), ..self }
    }

    /// The characters that open and close a string. The default is `"`, `'` and the backtick.
    pub fn quotes(self, quotes: impl IntoIterator<Item = char>) -> Self {
        Code { quotes: Chars::Listed(quotes.into_iter().collect()), ..self }
    }

    /// Chooses opening quotes by a test of a character and the one before it. That is slower than a list.
    pub fn quotes_where(self, test: impl Fn(char, Option<char>) -> bool + Send + Sync + 'static) -> Self {
        Code { quotes: Chars::Where(Arc::new(test)), ..self }
    }

    /// Chooses what is whitespace. The default is space, tab, CR and LF.
    pub fn whitespace_where(self, test: impl Fn(char) -> bool) -> Self {
        Code { whitespace: class_where(test), ..self }
    }

    /// What starts a line comment. The default is `//`.
    pub fn line_comments(self, starts: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Code { line_comments: strings(starts), ..self }
    }

    /// What opens and closes a block comment. The default is `/*` and `*/`.
    pub fn block_comments(self, pairs: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>) -> Self {
        Code { block_comments: pairs.into_iter().map(|(open, close)| (open.into(), close.into())).collect(), ..self }
    }

    /// On by default. When off, an unclosed string ends before the line break, and lexing recovers there.
    pub fn multiline_strings(self, multiline_strings: bool) -> Self {
        Code { multiline_strings, ..self }
    }

    /// The tokenizer as a grammar.
    pub fn grammar(&self) -> Grammar<CodeKind> {
        let rules = self.comments().into_iter().chain(self.strings()).chain(self.delimiter_rules());
        let grammar = rules
            .fold(Grammar::new(CodeKind::Error).matching(Matching::First).unmatched(CodeKind::Text), Grammar::rule);
        let space = |pattern| Rule::new(CodeKind::Space, pattern).trivia();
        if !self.whitespace.form().is_ok_and(|form| form.can_match()) {
            grammar
        } else if self.may_start_in_whitespace() {
            // The other rules get their turn at every character of a run.
            grammar.rule(space(self.whitespace.clone())).pass(Pass::merge(CodeKind::Space))
        } else {
            grammar.rule(space(self.whitespace.clone().many1()))
        }
        .into_base()
    }

    /// The longest opener comes first, so that `--[[` is not taken for `--`.
    fn comments(&self) -> Vec<Rule<CodeKind>> {
        let line = |start: &str| {
            Rule::new(CodeKind::LineComment, line_comment(start).then(literals(["\r\n", "\n", "\r"]).optional()))
        };
        let block = |open, close| {
            Rule::new(CodeKind::MultiComment, delimited(open, close)).malformed_kind(CodeKind::UnclosedComment)
        };
        let blocks = self.block_comments.iter().map(|(open, close)| (open.len(), block(open, close)));
        let mut rules: Vec<_> =
            blocks.chain(self.line_comments.iter().map(|start| (start.len(), line(start)))).collect();
        rules.sort_by_key(|rule| Reverse(rule.0));
        rules.into_iter().map(|(_, rule)| rule.trivia()).collect()
    }

    fn strings(&self) -> Vec<Rule<CodeKind>> {
        let multiline = self.multiline_strings;
        let string =
            move |quote: char| -> Quoted { quoted(quote).escape('\\').escapes(Escapes::Literal).multiline(multiline) };
        let rule = |pattern: Pattern| Rule::new(CodeKind::String, pattern).malformed_kind(CodeKind::UnclosedString);
        match self.quotes.clone() {
            Chars::Listed(quotes) => quotes.into_iter().map(|quote| rule(Pattern::from(string(quote)))).collect(),
            Chars::Where(test) => {
                let any_string = parser(move |input| peek(anychar).flat_map(string).parse(input))
                    .counted()
                    .lookahead(1)
                    .on_failure("unclosed string");
                let any_string = any_string.value(move |text| Pattern::from(string(text.chars().next()?)).decode(text));
                vec![rule(any_string).starts_where(move |c, before| test(c, before))]
            }
        }
    }

    fn delimiter_rules(&self) -> Vec<Rule<CodeKind>> {
        let rule = |c: char| Rule::new(CodeKind::Delimiter(c), literal(c));
        match &self.delimiters {
            Chars::Listed(delimiters) => delimiters.iter().copied().map(rule).collect(),
            Chars::Where(test) => {
                let all = ('\0'..='\x7f').map(rule).chain([Rule::new(CodeKind::OtherDelimiter, class("[:^ascii:]"))]);
                all.zip(std::iter::repeat(test.clone()))
                    .map(|(rule, test)| rule.starts_where(move |c, before| test(c, before)))
                    .collect()
            }
        }
    }

    fn may_start_in_whitespace(&self) -> bool {
        let (Chars::Listed(delimiters), Chars::Listed(quotes)) = (&self.delimiters, &self.quotes) else { return true };
        let openers = self
            .line_comments
            .iter()
            .chain(self.block_comments.iter().map(|pair| &pair.0))
            .filter_map(|opener| opener.chars().next());
        openers
            .chain(delimiters.iter().chain(quotes).copied())
            .any(|c| self.whitespace.scan(&c.to_string(), 0).found.is_some())
    }
}

buildable!(Code, CodeKind);

impl std::fmt::Debug for Code {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Code").finish_non_exhaustive()
    }
}
