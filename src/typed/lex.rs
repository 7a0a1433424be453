//! The trait of typed tokens, and their iterator.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;

use super::LexError;
use super::cell::{LexerCell, NO_VARIANT, build, fault, no_variant};
use crate::grammar::{Grammar, GrammarError};
use crate::lexer::{Lexer, State, SteerError, Tokens};
use crate::source::Diagnostic;
use crate::token::{Meaning, Token};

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
///
/// `E` is the error of the items, which `#[lex(error = Type)]` sets.
pub trait Lex<'a, E: From<LexError> = LexError>: Sized {
    /// What conversions share, such as an interner.
    type State;

    /// The kind of each variant in the [`grammar`](Self::grammar).
    const KINDS: &'static [&'static str];

    /// Whether [`convert`](Self::convert) gives `None` for a variant's token in order to pass over it.
    const SKIPS: bool = false;

    /// Whether [`pass_over`](Self::pass_over) is called.
    const SEES_TRIVIA: bool = false;

    /// The rules, to compose, register, lint or test like any others.
    fn grammar() -> Grammar;

    /// A `static` in which the lexer is kept once it is built.
    fn cell() -> &'static LexerCell;

    /// The variant with the index `variant` in [`KINDS`](Self::KINDS), from a token of its kind that has no error.
    ///
    /// It runs once for each token, in order. For an index past the last, give `None`.
    fn convert(variant: usize, token: Token<'a>, state: &mut Self::State) -> Option<Result<Self, E>>;

    /// Is shown trivia that has no error, in order among the conversions. An error becomes an item.
    #[inline(always)]
    #[allow(unused_variables)]
    fn pass_over(variant: usize, token: Token<'a>, state: &mut Self::State) -> Result<(), E> {
        Ok(())
    }

    /// The kind of this variant.
    fn kind_name(&self) -> &'static str;

    /// The tokens of `text` with their ranges, without trivia that has no error. Lexing goes on after an error.
    ///
    /// # Panics
    ///
    /// If the grammar has a mistake, which [`check`](Self::check) finds.
    #[inline(always)]
    fn lex(text: &'a str) -> TypedTokens<'a, Self, E>
    where
        Self::State: Default,
    {
        Self::lex_with(text, Self::State::default())
    }

    /// As [`lex`](Self::lex), with the conversions' state.
    #[inline(always)]
    fn lex_with(text: &'a str, state: Self::State) -> TypedTokens<'a, Self, E> {
        TypedTokens::new(Self::lexer().tokens(text), state)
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
        let grammar = Self::grammar();
        let mut orphans = BTreeSet::new();
        for Meaning { kind, info } in build(grammar.clone(), Self::KINDS)?.meanings() {
            let is_given = info.error.is_none() && !info.trivia && *kind != grammar.error;
            if is_given && info.variant == NO_VARIANT {
                orphans.insert(*kind);
            }
        }
        let findings =
            grammar.lint()?.into_iter().filter(|finding| !finding.is_note()).map(|finding| finding.diagnostic);
        GrammarError::check(
            orphans.into_iter().map(|kind| Diagnostic::unplaced(no_variant(kind))).chain(findings).collect(),
        )
    }
}

/// The iterator of [`Lex::lex`]. It borrows only the text, and is `Clone` if the enum, its error and its state are.
pub struct TypedTokens<'a, T: Lex<'a, E>, E: From<LexError> = LexError> {
    tokens: Tokens<'a>,
    state: T::State,
    span: Range<usize>,
    peeked: Option<Peeked<T, E>>,
}

/// The next item, whose own token is still in the iterator.
#[derive(Clone)]
struct Peeked<T, E> {
    item: Option<(Result<T, E>, Range<usize>)>,
    /// The place before the tokens that were passed over on the way to it, if there were any.
    back: Option<Box<(usize, State)>>,
}

impl<'a, T: Lex<'a, E>, E: From<LexError>> TypedTokens<'a, T, E> {
    #[inline(always)]
    fn new(tokens: Tokens<'a>, state: T::State) -> Self {
        let tokens = if T::SEES_TRIVIA { tokens } else { tokens.without_trivia() };
        TypedTokens { tokens, state, span: 0..0, peeked: None }
    }

    /// The range of the token that `next` last gave. Before the first it is `0..0`, and after the last it is empty at the end.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The text of that token.
    #[inline]
    pub fn slice(&self) -> &'a str {
        &self.source()[self.span()]
    }

    /// The whole text.
    #[inline]
    pub fn source(&self) -> &'a str {
        self.tokens.source()
    }

    /// The text that the tokens so far have not covered.
    #[inline]
    pub fn remainder(&self) -> &'a str {
        &self.source()[self.offset()..]
    }

    /// The offset at which [`remainder`](Self::remainder) starts.
    #[inline]
    pub fn offset(&self) -> usize {
        self.peeked.as_ref().and_then(|peeked| peeked.back.as_ref()).map_or(self.tokens.offset(), |back| back.0)
    }

    /// The next item, without taking it. Neither [`span`](Self::span) nor [`remainder`](Self::remainder) moves.
    ///
    /// Its conversion runs now, and not again when it is taken. After a change of mode or of enum, the text is read anew.
    #[inline]
    pub fn peek(&mut self) -> Option<&(Result<T, E>, Range<usize>)> {
        if self.peeked.is_none() {
            let mut back = None;
            let item = loop {
                let Some(token) = self.tokens.peek() else { break None };
                if let Some(item) = convert::<T, E>(token, &mut self.state) {
                    break Some((item, token.range()));
                }
                back = back.or_else(|| Some(Box::new((self.tokens.offset(), self.tokens.save()))));
                self.tokens.next();
            };
            self.peeked = Some(Peeked { item, back });
        }
        self.peeked.as_ref()?.item.as_ref()
    }

    /// Goes on from the same place with the enum `U`, in its first mode. The state goes along.
    pub fn morph<U: Lex<'a, E>>(self) -> TypedTokens<'a, U, E>
    where
        T::State: Into<U::State>,
    {
        self.morph_with(Into::into)
    }

    /// As [`morph`](Self::morph), for an enum with another type of state or of error. `state` makes the new state of this one.
    pub fn morph_with<U: Lex<'a, F>, F: From<LexError>>(
        self,
        state: impl FnOnce(T::State) -> U::State,
    ) -> TypedTokens<'a, U, F> {
        let tokens = self.tokens.hand_over(U::lexer(), self.offset());
        TypedTokens { span: self.span, ..TypedTokens::new(tokens, state(self.state)) }
    }

    /// The tokens as LALRPOP wants them.
    #[inline]
    pub fn spanned(self) -> impl Iterator<Item = Result<(usize, T, usize), E>> {
        self.map(|(token, range)| token.map(|token| (range.start, token, range.end)))
    }

    /// All the tokens, as the slice that winnow and chumsky take, and their ranges; or the first error.
    pub fn split(self) -> Result<(Vec<T>, Vec<Range<usize>>), E> {
        self.map(|(token, range)| Ok((token?, range))).collect()
    }

    /// The conversions' state.
    pub fn state(&mut self) -> &mut T::State {
        &mut self.state
    }

    /// Ends the iterator, and gives back the conversions' state.
    pub fn into_state(self) -> T::State {
        self.state
    }

    /// As [`Tokens::push_mode`].
    pub fn push_mode(&mut self, mode: &str) -> Result<(), SteerError> {
        self.forget_peeked()?;
        self.tokens.push_mode(mode)
    }

    /// As [`Tokens::pop_mode`].
    pub fn pop_mode(&mut self) -> Result<(), SteerError> {
        self.forget_peeked()?;
        self.tokens.pop_mode()
    }

    /// The lexer's state at [`offset`](Self::offset), for [`resume`](Self::resume). The conversions' state is no part of it.
    pub fn save(&mut self) -> State {
        match self.peeked.as_ref().and_then(|peeked| peeked.back.as_ref()) {
            Some(back) => back.1.clone(),
            None => self.tokens.save(),
        }
    }

    /// Goes on from `state` at `offset`, as [`Lexer::resume`] does.
    pub fn resume(&mut self, offset: usize, state: &State) -> Result<(), SteerError> {
        self.tokens.go_to(offset, state)?;
        self.span = offset..offset;
        self.peeked = None;
        Ok(())
    }

    fn forget_peeked(&mut self) -> Result<(), SteerError> {
        self.peeked.take().and_then(|peeked| peeked.back).map_or(Ok(()), |back| self.tokens.go_to(back.0, &back.1))
    }
}

impl<'a, T: Lex<'a, E>, E: From<LexError>> Iterator for TypedTokens<'a, T, E> {
    type Item = (Result<T, E>, Range<usize>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let Some(token) = self.tokens.next() else {
                self.span = self.source().len()..self.source().len();
                self.peeked.take();
                return None;
            };
            let item = match self.peeked.take() {
                Some(peeked) => peeked.item.map(|(item, _)| item),
                None => convert::<T, E>(token, &mut self.state),
            };
            if let Some(item) = item {
                self.span = token.range();
                return Some((item, token.range()));
            }
        }
    }
}

impl<'a, T: Lex<'a, E>, E: From<LexError>> std::iter::FusedIterator for TypedTokens<'a, T, E> {}

impl<'a, T: Lex<'a, E, State: Clone> + Clone, E: From<LexError> + Clone> Clone for TypedTokens<'a, T, E> {
    fn clone(&self) -> Self {
        TypedTokens {
            tokens: self.tokens.clone(),
            state: self.state.clone(),
            span: self.span(),
            peeked: self.peeked.clone(),
        }
    }
}

impl<'a, T: Lex<'a, E>, E: From<LexError>> fmt::Debug for TypedTokens<'a, T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TypedTokens").field("offset", &self.offset()).finish_non_exhaustive()
    }
}

/// The variant of a token from `T`'s lexer, unless it is passed over. One jump tells the variants and errors apart.
#[inline(always)]
pub(crate) fn convert<'a, T: Lex<'a, E>, E: From<LexError>>(
    token: Token<'a>,
    state: &mut T::State,
) -> Option<Result<T, E>> {
    let variant = usize::from(token.info().variant);
    if T::SEES_TRIVIA && token.is_trivia() && token.error().is_none() {
        return T::pass_over(variant, token, state).err().map(Err);
    }
    match T::convert(variant, token, state) {
        None if T::SKIPS && variant < T::KINDS.len() => None,
        converted => Some(converted.unwrap_or_else(|| Err(fault(token).into()))),
    }
}
