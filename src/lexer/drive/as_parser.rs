//! A lexer inside a nom parser.

use nom::error::{Error, ErrorKind};
use nom::{IResult, Input, OutputMode, PResult, Parser};

use super::lexer::Lexer;
use crate::pattern::malformed;
use crate::source::Span;
use crate::token::{Token, TokenKind};

impl<K: TokenKind> Lexer<K> {
    /// A nom parser that gives tokens, trivia included, up to where `stop` matches between two of
    /// them outside any other mode, or to text that the grammar has no place for, or to the end.
    ///
    /// `stop` is not consumed. A malformed token is a `Failure` at its end. For a single token, `&Lexer` is itself a parser.
    ///
    /// ```
    /// use nom::{Parser, bytes::complete::tag, sequence::delimited};
    /// use nomlex::{Span, tokenizers::expr};
    ///
    /// let lexer = expr().build()?;
    /// let mut field = delimited(tag("{"), lexer.until(tag("}")), tag("}"));
    /// let (rest, tokens) = field.parse(Span::new("{f('}')} rest")).unwrap();
    /// assert_eq!((tokens.len(), tokens[2].range(), *rest.fragment()), (4, 3..6, " rest"));
    /// # Ok::<(), nomlex::GrammarError>(())
    /// ```
    pub fn until<'a>(
        &'a self,
        mut stop: impl Parser<Span<'a>, Error = Error<Span<'a>>>,
    ) -> impl Parser<Span<'a>, Output = Vec<Token<'a, K>>, Error = Error<Span<'a>>> {
        move |input: Span<'a>| {
            let mut tokens = self.stepped(input.fragment()).base_offset(input.location_offset());
            let mut rest = input;
            let mut taken: Vec<Token<K>> = Vec::new();
            // At the end of the text only markers are left, which belong to the tokens before them.
            while rest.is_empty() || !tokens.is_at_top_level() || stop.parse(rest).is_err() {
                let Some(token) = tokens.next() else { break };
                if token.info().foreign {
                    break;
                }
                rest = past(rest, &token)?;
                taken.push(token);
            }
            Ok((rest, taken))
        }
    }

    fn first_token<'a>(&'a self, input: Span<'a>) -> IResult<Span<'a>, Token<'a, K>> {
        let mut tokens = self.stepped(input.fragment()).base_offset(input.location_offset());
        match tokens.find(|token| !token.text().is_empty()) {
            Some(token) if !token.info().foreign => Ok((past(input, &token)?, token)),
            _ => Err(nom::Err::Error(Error::new(input, ErrorKind::Fail))),
        }
    }
}

/// The input after `token`, or a failure there if the token is malformed.
fn past<'a, K: TokenKind>(input: Span<'a>, token: &Token<'a, K>) -> Result<Span<'a>, nom::Err<Error<Span<'a>>>> {
    let rest = input.take_from(token.text().len());
    if token.error().is_some() { Err(malformed(rest)) } else { Ok(rest) }
}

/// Gives one token, which may be trivia, from the mode `main`. Unmatched text is an `Error`, and a malformed token a `Failure`.
impl<'a, K: TokenKind> Parser<Span<'a>> for &'a Lexer<K> {
    type Output = Token<'a, K>;
    type Error = Error<Span<'a>>;

    fn process<OM: OutputMode>(&mut self, input: Span<'a>) -> PResult<OM, Span<'a>, Self::Output, Self::Error> {
        let lexer = *self;
        (|input| lexer.first_token(input)).process::<OM>(input)
    }
}
