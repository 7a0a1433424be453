use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::LexError;
use crate::grammar::{Grammar, GrammarError};
use crate::lexer::{Lexer, SteerError, Tokens};
use crate::source::Diagnostic;
use crate::token::{Meaning, TagInfo, Token};

const NO_VARIANT: u16 = u16::MAX;

/// An enum of tokens with payloads. Derive it with `nomlex_derive::Lex`, or write its required items by hand.
///
/// ```
/// use nomlex::{Lex, pattern::*};
/// use nomlex_derive::Lex;
///
/// #[derive(Lex, Debug, PartialEq)]
/// #[lex(trivia = whitespace())]
/// enum Token<'a> {
///     #[token("=")]
///     Assign,
///     #[pattern(identifier())]
///     Name(&'a str),
///     #[regex("[0-9]+")]
///     Byte(u8),
/// }
///
/// let tokens: Vec<_> = Token::lex("x = 300").collect();
/// assert_eq!(tokens[..2], [(Ok(Token::Name("x")), 0..1), (Ok(Token::Assign), 2..3)]);
/// assert_eq!(tokens[2].0.as_ref().unwrap_err().message(), "number too large to fit in target type");
/// ```
pub trait Lex<'a>: Sized {
    /// What conversions share, such as an interner.
    type State;

    /// The kind of each variant in the [`grammar`](Self::grammar).
    const KINDS: &'static [&'static str];

    /// The rules, to compose, register, lint or test like any others.
    fn grammar() -> Grammar;

    /// A `static` in which the lexer is kept once it is built.
    fn cell() -> &'static LexerCell;

    /// The variant with the index `variant` in [`KINDS`](Self::KINDS), from a token of its kind that has no error.
    ///
    /// It runs once for each token, in order. For an index past the last, give `None`.
    fn convert(variant: usize, token: Token<'a>, state: &mut Self::State) -> Option<Result<Self, LexError>>;

    /// The kind of this variant.
    fn kind_name(&self) -> &'static str;

    /// The tokens of `text` with their ranges, without trivia that has no error. Lexing goes on after an error.
    ///
    /// # Panics
    ///
    /// If the grammar has a mistake, which [`check`](Self::check) finds.
    #[inline(always)]
    fn lex(text: &'a str) -> TypedTokens<'a, Self>
    where
        Self::State: Default,
    {
        Self::lex_with(text, Self::State::default())
    }

    /// The same, with the conversions' state.
    #[inline(always)]
    fn lex_with(text: &'a str, state: Self::State) -> TypedTokens<'a, Self> {
        TypedTokens { tokens: Self::lexer().tokens(text).without_trivia(), state }
    }

    /// The lexer beneath, which is built on first use. It gives trivia too, and kinds by name.
    ///
    /// # Panics
    ///
    /// As [`lex`](Self::lex) does.
    #[inline]
    fn lexer() -> &'static Lexer {
        let cell = &Self::cell().0;
        cell.get().unwrap_or_else(|| {
            cell.get_or_init(|| build(Self::grammar(), Self::KINDS).unwrap_or_else(|error| panic!("{error}")))
        })
    }

    /// Finds what the compiler cannot: a grammar that does not build, a kind with no variant, and what
    /// [`Grammar::lint`] reports. Call it from a test.
    fn check() -> Result<(), GrammarError> {
        let (grammar, mut orphans) = (Self::grammar(), BTreeSet::new());
        for Meaning { kind, info } in build(grammar.clone(), Self::KINDS)?.meanings() {
            let is_given = info.error.is_none() && !info.trivia && *kind != grammar.error;
            orphans.extend((is_given && info.variant == NO_VARIANT).then_some(*kind));
        }
        let findings =
            grammar.lint()?.into_iter().filter(|finding| !finding.is_note()).map(|finding| finding.diagnostic);
        GrammarError::check(
            orphans.into_iter().map(|kind| Diagnostic::unplaced(no_variant(kind))).chain(findings).collect(),
        )
    }
}

/// Where a [`Lex`] keeps its lexer.
#[derive(Debug, Default)]
pub struct LexerCell(OnceLock<Lexer>);

impl LexerCell {
    /// An empty one, for a `static`.
    pub const fn new() -> Self {
        LexerCell(OnceLock::new())
    }
}

/// The iterator of [`Lex::lex`]. It borrows only the text.
pub struct TypedTokens<'a, T: Lex<'a>> {
    tokens: Tokens<'a>,
    state: T::State,
}

impl<'a, T: Lex<'a>> TypedTokens<'a, T> {
    /// The tokens as LALRPOP wants them.
    #[inline]
    pub fn spanned(self) -> impl Iterator<Item = Result<(usize, T, usize), LexError>> {
        self.map(|(token, range)| token.map(|token| (range.start, token, range.end)))
    }

    /// All the tokens, as the slice that winnow and chumsky take, and their ranges; or the first error.
    pub fn split(self) -> Result<(Vec<T>, Vec<Range<usize>>), LexError> {
        self.map(|(token, range)| Ok((token?, range))).collect()
    }

    /// The conversions' state.
    pub fn state(&mut self) -> &mut T::State {
        &mut self.state
    }

    /// The same, for good.
    pub fn into_state(self) -> T::State {
        self.state
    }

    /// As [`Tokens::remainder`].
    pub fn remainder(&self) -> &'a str {
        self.tokens.remainder()
    }

    /// As [`Tokens::push_mode`].
    pub fn push_mode(&mut self, mode: &str) -> Result<(), SteerError> {
        self.tokens.push_mode(mode)
    }

    /// As [`Tokens::pop_mode`].
    pub fn pop_mode(&mut self) -> Result<(), SteerError> {
        self.tokens.pop_mode()
    }
}

impl<'a, T: Lex<'a>> Iterator for TypedTokens<'a, T> {
    type Item = (Result<T, LexError>, Range<usize>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let token = self.tokens.next()?;
        Some((convert(token, &mut self.state), token.range()))
    }
}

impl<'a, T: Lex<'a>> std::iter::FusedIterator for TypedTokens<'a, T> {}

impl<'a, T: Lex<'a>> fmt::Debug for TypedTokens<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TypedTokens").field("offset", &self.tokens.offset()).finish_non_exhaustive()
    }
}

/// The variant of a token from `T`'s lexer. One jump tells the variants and errors apart.
#[inline(always)]
pub(crate) fn convert<'a, T: Lex<'a>>(token: Token<'a>, state: &mut T::State) -> Result<T, LexError> {
    T::convert(token.info().variant.into(), token, state).unwrap_or_else(|| Err(fault(token)))
}

#[cold]
fn fault(token: Token<'_>) -> LexError {
    LexError::of(token).unwrap_or_else(|| LexError::new(token, no_variant(token.kind())))
}

fn no_variant(kind: &str) -> String {
    format!("the kind `{kind}` has no variant")
}

#[cold]
fn build(grammar: Grammar, kinds: &[&str]) -> Result<Lexer, GrammarError> {
    let variants: FxHashMap<&str, u16> = kinds.iter().copied().zip(0..NO_VARIANT).collect();
    Ok(grammar.build()?.map_meanings(|Meaning { kind, info }| {
        let variant = variants.get(kind).filter(|_| info.error.is_none()).map_or(NO_VARIANT, |&variant| variant);
        Meaning { kind: *kind, info: TagInfo { variant, ..info.clone() } }
    }))
}
